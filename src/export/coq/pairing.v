(** * Pairing algorithms *)

Inductive color := White | Red.

(** A share of the items of the class that ends at [upper], in batches of [batch]. *)
Record group := { upper : Q; batch : Z; hue : color; share : Q }.

Definition load (g : group) : Q := inject_Z (batch g) * upper g.
Definition used (g : group) : bool := negb (Qle_bool (share g) 0).
Definition within (k : option Z) (items : Z) : bool :=
  match k with Some k => (items <=? k)%Z | None => true end.

(** Every batch fits a bin, and each class's shares are a distribution. *)
Definition well_formed (k : option Z) (uppers : list Q) (groups : list group) : bool :=
  forallb (fun g => (1 <=? batch g)%Z && within k (batch g) && Qle_bool (load g) 1 &&
                    Qle_bool 0 (share g) && existsb (Qeq_bool (upper g)) uppers) groups &&
  forallb (fun u => Qeq_bool (sum (map share (filter (fun g => Qeq_bool (upper g) u) groups))) 1) uppers.

(** A class weighs the sum of [share * price / batch] over its groups. *)
Definition class_weight (groups : list group) (prices : list Q) (u : Q) : Q :=
  sum (map (fun '(g, price) => share g * price / inject_Z (batch g))
           (filter (fun '(g, _) => Qeq_bool (upper g) u) (combine groups prices))).

Section Counting.
Variable k : option Z.
Variable groups : list group.

(** Groups go by their position in the list. *)
Definition group_at (i : nat) : group := nth i groups (Build_group 1 1 White 0).

(** The groups of one color that get items. *)
Definition colored (c : color) : list nat :=
  filter (fun i => used (group_at i) &&
                   match hue (group_at i), c with White, White | Red, Red => true | _, _ => false end)
         (seq 0 (length groups)).

Definition compatible (w r : nat) : bool :=
  within k (batch (group_at w) + batch (group_at r)) &&
  Qle_bool (load (group_at w) + load (group_at r)) 1.

(** A bin holds one batch, or a white and a red batch that are compatible. *)
Inductive bin := Single (g : nat) | Paired (w r : nat).

Definition possible (b : bin) : Prop :=
  match b with
  | Single g => In g (colored White) \/ In g (colored Red)
  | Paired w r => In w (colored White) /\ In r (colored Red) /\ compatible w r = true
  end.

Definition no_lonely_pair (bins : list bin) : Prop :=
  forall w r, In w (colored White) -> In r (colored Red) ->
    In (Single w) bins -> In (Single r) bins -> compatible w r = false.

Definition bin_price (prices : list Q) (b : bin) : Q :=
  match b with
  | Single g => nth g prices 0
  | Paired w r => nth w prices 0 + nth r prices 0
  end.

(** Whatever bins a run ends with, some case has no negative price and prices each bin at 1 or more. *)
Definition always_paid (price_lists : list (list Q)) : Prop :=
  forall bins, Forall possible bins -> no_lonely_pair bins ->
    exists prices, In prices price_lists /\ Forall (Qle 0) prices /\
                   Forall (fun b => 1 <= bin_price prices b) bins.

(** ** A checker for that, proved sound. A reader may skip this part.

    Sets of groups are bit masks. The checker forms every set of red groups that
    removing the partners of some white groups leaves, and finds a case for each. *)

Definition has (set : N) (i : nat) : Prop := N.testbit set (N.of_nat i) = true.
Definition mask : list nat -> N := fold_right (fun i set => N.setbit set (N.of_nat i)) 0%N.

Lemma has_mask l i : has (mask l) i <-> In i l.
Proof.
  unfold has. induction l as [|j l IH]; simpl; [easy|].
  rewrite N.setbit_iff, IH. intuition lia.
Qed.

Lemma has_ldiff a b i : has (N.ldiff a b) i <-> has a i /\ ~ has b i.
Proof. unfold has. now rewrite N.ldiff_spec, andb_true_iff, negb_true_iff, not_true_iff_false. Qed.

Lemma subset_spec a b i : N.eqb (N.ldiff a b) 0 = true -> has a i -> has b i.
Proof.
  intros H Ha. apply N.eqb_eq in H. apply not_false_is_true. intros Hb.
  assert (Hd : has (N.ldiff a b) i) by (apply has_ldiff; unfold has in *; split; congruence).
  now rewrite H in Hd.
Qed.

Definition partners (w : nat) : list nat := filter (compatible w) (colored Red).

Fixpoint remainders (all : N) (removals : list N) : list N :=
  match removals with
  | [] => [all]
  | gone :: later =>
      let sets := remainders all later in
      nodup N.eq_dec (map (fun set => N.ldiff set gone) sets ++ sets)
  end.

Lemma remainders_complete all (gone : nat -> N) (chosen : nat -> Prop) ws :
  (forall w, chosen w \/ ~ chosen w) ->
  exists set, In set (remainders all (map gone ws)) /\
    forall r, has set r <-> has all r /\ forall w, In w ws -> chosen w -> ~ has (gone w) r.
Proof.
  intros Hdec. induction ws as [|w ws (set & Hin & Hset)]; [exists all; simpl; intuition|].
  destruct (Hdec w); [exists (N.ldiff set (gone w))|exists set];
    cbn [map remainders]; rewrite nodup_In, in_app_iff.
  - split; [left; now apply (in_map (fun s => N.ldiff s (gone w)))|].
    intros r. rewrite has_ldiff, Hset. simpl. intuition (subst; eauto).
  - split; [now right|]. intros r. rewrite Hset. simpl. intuition (subst; eauto).
Qed.

(** The groups whose price is at least 1. *)
Definition paid_alone (prices : list Q) : N :=
  mask (filter (fun g => Qle_bool 1 (nth g prices 0)) (seq 0 (length groups))).

Definition check_prices (price_lists : list (list Q)) : bool :=
  let whites := map (fun w => (w, partners w)) (colored White) in
  let masks := map (fun w => (w, mask (partners w))) (colored White) in
  let paid := map paid_alone price_lists in
  forallb (fun prices =>
    forallb (Qle_bool 0) prices &&
    forallb (fun '(w, reds) =>
      let need := 1 - nth w prices 0 in
      forallb (fun r => Qle_bool need (nth r prices 0)) reds) whites) price_lists &&
  forallb (fun reds =>
    let free := mask (map fst (filter (fun '(_, own) => N.eqb (N.land reds own) 0) masks)) in
    existsb (fun full => N.eqb (N.ldiff reds full) 0 && N.eqb (N.ldiff free full) 0) paid)
    (remainders (mask (colored Red)) (map (fun w => mask (partners w)) (colored White))).

Theorem check_prices_sound price_lists : check_prices price_lists = true -> always_paid price_lists.
Proof.
  unfold check_prices. rewrite andb_true_iff, !forallb_forall. intros [Hpairs Hsets] bins Hbins Hlonely.
  destruct (remainders_complete (mask (colored Red)) (fun w => mask (partners w))
              (fun w => In (Single w) bins) (colored White)) as (reds & Hin & Hreds).
  { intros w. edestruct (@in_dec bin); eauto. repeat decide equality. }
  apply Hsets, existsb_exists in Hin as (full & Hfull & Hcovers).
  apply in_map_iff in Hfull as (prices & <- & Hprices). apply andb_true_iff in Hcovers as [Hred Hwhite].
  specialize (Hpairs _ Hprices). rewrite andb_true_iff, !forallb_forall in Hpairs.
  destruct Hpairs as [Hnonneg Hpairs]. exists prices. rewrite !Forall_forall in *.
  repeat split; auto. { intros p Hp. now apply Qle_bool_iff, Hnonneg. }
  assert (Hpaid : forall g, has (paid_alone prices) g -> 1 <= nth g prices 0).
  { intros g Hg. now apply has_mask, filter_In, proj2, Qle_bool_iff in Hg. }
  intros [g|w r] Hb; specialize (Hbins _ Hb); simpl in *.
  - apply Hpaid. destruct Hbins as [Hg|Hg].
    + apply (subset_spec _ _ _ Hwhite), has_mask, in_map_iff. exists (g, mask (partners g)).
      split; auto. apply filter_In. split; [now apply (in_map (fun w => (w, mask (partners w))))|].
      apply N.eqb_eq, N.bits_inj_0. intros n. rewrite N.land_spec, <- (N2Nat.id n).
      apply not_true_is_false. rewrite andb_true_iff. intros [Hr Hp].
      apply Hreds in Hr as [_ Hr]. exact (Hr g Hg Hb Hp).
    + apply (subset_spec _ _ _ Hred), Hreds. split; [now apply has_mask|].
      intros w Hw Hsingle Hp. apply has_mask, filter_In in Hp as [_ Hp].
      rewrite Hlonely in Hp; easy.
  - destruct Hbins as (Hw & Hr & Hcompatible).
    specialize (Hpairs _ (in_map (fun w => (w, partners w)) _ _ Hw)). simpl in Hpairs.
    rewrite forallb_forall in Hpairs.
    assert (1 - nth w prices 0 <= nth r prices 0); [|lra].
    now apply Qle_bool_iff, Hpairs, filter_In.
Qed.

End Counting.
