From Coq Require Import String.
From Coq Require Import Bool List NArith ZArith QArith Qround Lia Lqa.
Import ListNotations.

(** * The statement *)

(** A weight function on one kind of bin. [table] has each class's lower end
    and weight, from the largest class down. An item below all the classes is
    sand, and weighs [sand] times its size. *)
Record case := {
  table : list (Q * Q);
  sand : Q;
  capacity : Q;
  cardinality : option Z;
  cost : Q
}.

Fixpoint weight (classes : list (Q * Q)) (rate size : Q) : Q :=
  match classes with
  | [] => rate * size
  | (lower, w) :: smaller =>
      if Qle_bool size lower then weight smaller rate size else w
  end.

Definition sum : list Q -> Q := fold_right Qplus 0.

Definition fits (c : case) (items : list Q) : Prop :=
  Forall (fun size => 0 < size <= 1) items /\
  sum items <= capacity c /\
  match cardinality c with
  | Some k => (Z.of_nat (length items) <= k)%Z
  | None => True
  end.

(** No list of items that fits the bin weighs more than the ratio allows. *)
Definition light (ratio : Q) (c : case) : Prop :=
  forall items, fits c items ->
    sum (map (weight (table c) (sand c)) items) <= ratio * cost c.

(** From the classes' upper ends, the lower end of the last, and the weights. *)
Definition make_table (uppers : list Q) (floor : Q) (weights : list Q) :=
  combine (tl uppers ++ [floor]) weights.

Definition unit_bin (k : Z) (t : list (Q * Q)) : case :=
  {| table := t; sand := 0; capacity := 1; cardinality := Some k; cost := 1 |}.

(** [first], [first + 1], ..., [last]. *)
Definition range (first last : Z) : list Q :=
  map (fun i => inject_Z (first + Z.of_nat i)) (seq 0 (Z.to_nat (last - first + 1))).

(** * A checker for branch trees, proved sound. A reader may skip this part. *)

Module Knapsack.
Local Open Scope Z_scope.

(** A size and a weight. *)
Definition entry : Type := Z * Z.
Definition total (f : entry -> Z) : list entry -> Z := fold_right (fun e s => f e + s) 0.
Definition count : list entry -> Z := total (fun _ => 1).
Definition sized (es : list entry) : Prop := forall e, In e es -> 0 <= fst e.

Definition bounded (es : list entry) (room slots limit : Z) : Prop :=
  forall picks, incl picks es -> total fst picks <= room -> count picks <= slots ->
    total snd picks <= limit.

Lemma total_cons f e l : total f (e :: l) = f e + total f l.
Proof. reflexivity. Qed.

Lemma total_nonneg f l : (forall e, In e l -> 0 <= f e) -> 0 <= total f l.
Proof.
  induction l as [|e l IH]; intros H; [reflexivity|]. rewrite total_cons.
  apply Z.add_nonneg_nonneg; [|apply IH; intros]; apply H; simpl; auto.
Qed.

Lemma count_nonneg l : 0 <= count l.
Proof. apply total_nonneg. lia. Qed.

Lemma take_or_skip e es picks : incl picks (e :: es) ->
  incl picks es \/
  exists rest, incl rest (e :: es) /\ forall f, total f picks = f e + total f rest.
Proof.
  induction picks as [|p picks IH]; intros H; [left; apply incl_nil_l|].
  apply incl_cons_inv in H as [[<-|Hp] H]; [right; now exists picks|].
  destruct (IH H) as [Hskip|(rest & Hrest & Htotal)]; [left; now apply incl_cons|].
  right. exists (p :: rest). split; [apply incl_cons; simpl; auto|].
  intros f. rewrite !total_cons, Htotal. lia.
Qed.

Lemma bounded_split e es room slots limit :
  bounded (e :: es) (room - fst e) (slots - 1) (limit - snd e) ->
  bounded es room slots limit -> bounded (e :: es) room slots limit.
Proof.
  unfold bounded, count. intros Htake Hskip picks H.
  destruct (take_or_skip _ _ _ H) as [Hes|(rest & Hrest & Htotal)]; [auto|].
  rewrite !Htotal. specialize (Htake rest Hrest). lia.
Qed.

Lemma bounded_overfull es room slots limit :
  sized es -> room < 0 \/ slots < 0 -> bounded es room slots limit.
Proof.
  intros Hs Hneg picks H. pose proof (count_nonneg picks).
  assert (0 <= total fst picks) by (apply total_nonneg; auto). lia.
Qed.

(** The line [run * weight <= rise * size + height], as [(rise, height, run)]. *)
Definition line : Type := Z * Z * Z.
Definition above (es : list entry) (l : line) : Prop :=
  let '(rise, height, run) := l in
  0 <= rise /\ 0 <= height /\ 0 < run /\
  forall e, In e es -> run * snd e <= rise * fst e + height.

Lemma bounded_line es rise height run room slots limit :
  above es (rise, height, run) -> rise * room + height * slots <= run * limit ->
  bounded es room slots limit.
Proof.
  intros (Hrise & Hheight & Hrun & Habove) Hleaf picks H Hroom Hslots.
  assert (run * total snd picks <= rise * total fst picks + height * count picks).
  { clear Hroom Hslots. unfold count. induction picks as [|p picks IH]; [simpl; lia|].
    apply incl_cons_inv in H as [Hp H]. rewrite !total_cons.
    specialize (IH H). specialize (Habove p Hp). lia. }
  nia.
Qed.

(** Each entry with the lines that lie above it and all later entries. *)
Definition ladder : Type := list (entry * list line).

Fixpoint valid (t : ladder) : Prop :=
  match t with
  | [] => True
  | (_, lines) :: rest => Forall (above (map fst t)) lines /\ sized (map fst t) /\ valid rest
  end.

Definition raise (e : entry) (l : line) : line :=
  let '(rise, height, run) := l in (rise, Z.max height (run * snd e - rise * fst e), run).

Definition lines_of (flat : list line) (t : ladder) : list line :=
  match t with [] => flat | (_, lines) :: _ => lines end.

Fixpoint annotate (flat : list line) (es : list entry) : ladder :=
  match es with
  | [] => []
  | e :: rest => let t := annotate flat rest in (e, map (raise e) (lines_of flat t)) :: t
  end.

Lemma annotate_entries flat es : map fst (annotate flat es) = es.
Proof. induction es; simpl; congruence. Qed.

Lemma annotate_valid flat es : Forall (above []) flat -> sized es -> valid (annotate flat es).
Proof.
  intros Hflat. induction es as [|e es IH]; intros Hs; [exact I|].
  assert (Hrest : valid (annotate flat es)) by (apply IH; intros f Hf; apply Hs; now right).
  assert (Hlines : Forall (above es) (lines_of flat (annotate flat es))).
  { destruct es; [exact Hflat|]. destruct Hrest as [H _]. simpl in H.
    now rewrite annotate_entries in H. }
  simpl. rewrite annotate_entries. repeat split; auto.
  rewrite Forall_map. revert Hlines. apply Forall_impl.
  intros [[rise height] run] (? & ? & ? & H2). repeat split; try lia.
  intros f [<-|Hf]; [|specialize (H2 f Hf)]; lia.
Qed.

(** The entries that may still be taken, the room, the slots and the weight allowed. *)
Definition state : Type := ladder * Z * Z * Z.
Definition holds (s : state) : Prop :=
  let '(t, room, slots, limit) := s in bounded (map fst t) room slots limit.
Definition sound (s : state) : Prop := let '(t, _, _, _) := s in valid t.

(** Passes over the entries that do not fit, and settles a state with none left. *)
Fixpoint push (t : ladder) (room slots limit : Z) (open : list state) : option (list state) :=
  match t with
  | [] => if 0 <=? limit then Some open else None
  | (e, _) :: rest =>
      if (room <? fst e) || (slots <? 1) then push rest room slots limit open
      else Some ((t, room, slots, limit) :: open)
  end.

Lemma push_sound t room slots limit open next :
  push t room slots limit open = Some next -> valid t -> Forall sound open ->
  Forall sound next /\
  (Forall holds next -> bounded (map fst t) room slots limit /\ Forall holds open).
Proof.
  induction t as [|[e lines] t IH]; intros H Hvalid Hopen; simpl in H.
  - destruct (Z.leb_spec 0 limit); inversion H; subst. repeat split; auto.
    intros picks Hp _ _. now rewrite (incl_l_nil Hp).
  - destruct ((room <? fst e) || (slots <? 1)) eqn:E.
    + destruct Hvalid as (_ & Hs & Hvalid). destruct (IH H Hvalid Hopen) as [? Hnext].
      split; auto. intros Hh. destruct (Hnext Hh). split; auto.
      apply bounded_split; auto. apply bounded_overfull; auto. simpl.
      rewrite orb_true_iff, !Z.ltb_lt in E. lia.
    + inversion H; subst. split; [now constructor|]. intros Hh. now inversion Hh.
Qed.

(** The nodes in preorder: 0 is a split, and [i + 1] a leaf closed by line [i]. *)
Fixpoint walk (nodes : list N) (open : list state) : bool :=
  match nodes, open with
  | [], [] => true
  | node :: later, (((e, lines) :: rest) as t, room, slots, limit) :: others =>
      match node with
      | N0 =>
          match push rest room slots limit others with
          | Some skipped =>
              match push t (room - fst e) (slots - 1) (limit - snd e) skipped with
              | Some taken => walk later taken
              | None => false
              end
          | None => false
          end
      | Npos i =>
          match nth_error lines (Nat.pred (Pos.to_nat i)) with
          | Some (rise, height, run) =>
              if rise * room + height * slots <=? run * limit then walk later others else false
          | None => false
          end
      end
  | _, _ => false
  end.

Lemma walk_sound nodes : forall open, walk nodes open = true -> Forall sound open -> Forall holds open.
Proof.
  induction nodes as [|node later IH]; intros [|[[[[|[e lines] rest] room] slots] limit] others] H Hsound;
    try discriminate; [constructor|].
  inversion Hsound as [|? ? Hvalid Hothers]; subst. pose proof Hvalid as (Hlines & _ & Hrest).
  cbn [walk] in H. destruct node.
  - destruct (push rest _ _ _ _) as [skipped|] eqn:Hskip; [|discriminate].
    destruct (push (_ :: _) _ _ _ _) as [taken|] eqn:Htake; [|discriminate].
    apply push_sound in Hskip as [? Hskip]; auto. apply push_sound in Htake as [? Htake]; auto.
    destruct Htake; auto. destruct Hskip; auto. constructor; auto. now apply bounded_split.
  - destruct (nth_error _ _) as [[[rise height] run]|] eqn:Hline; [|discriminate].
    destruct (_ <=? _) eqn:Hleaf; [|discriminate]. apply Z.leb_le in Hleaf.
    constructor; auto. apply nth_error_In in Hline. rewrite Forall_forall in Hlines.
    eapply bounded_line; eauto.
Qed.

(** Drops each entry that weighs nothing, or no more than a smaller one. *)
Fixpoint useful (es : list entry) : list entry :=
  match es with
  | [] => []
  | e :: rest =>
      let kept := useful rest in
      let rival := hd (0, 0) kept in
      if (fst rival <=? fst e) && (snd e <=? snd rival) then kept else e :: kept
  end.

Lemma useful_incl es : incl (useful es) es.
Proof.
  induction es as [|e es IH]; simpl; [apply incl_refl|].
  destruct (_ && _); [|apply incl_cons; [now left|]]; now apply incl_tl.
Qed.

Lemma useful_covers es e : In e es ->
  exists f, In f ((0, 0) :: useful es) /\ fst f <= fst e /\ snd e <= snd f.
Proof.
  induction es as [|g es IH]; [easy|]. cbn [useful]. intros [->|H]; destruct (_ && _) eqn:E; auto.
  - rewrite andb_true_iff, !Z.leb_le in E. eexists. split; [|exact E].
    destruct (useful es); simpl; auto.
  - exists e. simpl. split; [auto|lia].
  - destruct (IH H) as (f & Hf & ?). exists f. simpl in *. tauto.
Qed.

Lemma bounded_useful es room slots limit :
  bounded (useful es) room slots limit -> bounded es room slots limit.
Proof.
  intros Hb picks H.
  assert (exists better, incl better (useful es) /\ total fst better <= total fst picks /\
            count better <= count picks /\ total snd picks <= total snd better) as (better & Hi & ?).
  { unfold count. induction picks as [|p picks IH]; [exists []; split; [apply incl_nil_l|lia]|].
    apply incl_cons_inv in H as [Hp H]. destruct (IH H) as (better & Hi & ?).
    destruct (useful_covers _ _ Hp) as (f & [<-|Hf] & Hbetter).
    - exists better. rewrite !total_cons. simpl in Hbetter. split; [auto|lia].
    - exists (f :: better). rewrite !total_cons. split; [now apply incl_cons|lia]. }
  specialize (Hb better Hi). lia.
Qed.

(** A slope is [(rise, run)]. *)
Definition check (es : list entry) (room slots limit : Z) (slopes : list (Z * Z)) (nodes : list N) :=
  forallb (fun e => 0 <=? fst e) es &&
  forallb (fun s => (0 <=? fst s) && (0 <? snd s)) slopes &&
  match push (annotate (map (fun s => (fst s, 0, snd s)) slopes) (useful es)) room slots limit [] with
  | Some open => walk nodes open
  | None => false
  end.

Theorem check_sound es room slots limit slopes nodes :
  check es room slots limit slopes nodes = true -> bounded es room slots limit.
Proof.
  unfold check. rewrite !andb_true_iff, !forallb_forall. intros [[Hsizes Hslopes] H].
  destruct (push _ _ _ _ _) as [open|] eqn:Hpush; [|discriminate].
  apply push_sound in Hpush as [Hsound Hpush]; auto.
  - rewrite annotate_entries in Hpush. apply bounded_useful, Hpush. eapply walk_sound; eauto.
  - apply annotate_valid.
    + rewrite Forall_map, Forall_forall. intros s Hs. apply Hslopes in Hs.
      rewrite andb_true_iff, Z.leb_le, Z.ltb_lt in Hs. simpl. intuition lia.
    + intros e He. now apply Z.leb_le, Hsizes, useful_incl.
Qed.

End Knapsack.
Import Knapsack.

(** What the certificate offers for one case. None of it is trusted. *)
Record hints := {
  size_unit : positive;
  weight_unit : positive;
  slots : Z;
  slopes : list (Z * Z);
  nodes : list (list N)
}.

(** A class in integers, rounded to the safe side. It weighs less the sand that it displaces. *)
Definition scaled (rate D E : Q) (class : Q * Q) : entry :=
  (Qfloor (fst class * D), Qceiling ((snd class - rate * fst class) * E)).

Lemma weight_cases t rate size :
  weight t rate size = rate * size \/
  exists class, In class t /\ fst class < size /\ weight t rate size = snd class.
Proof.
  induction t as [|[lower w] t IH]; simpl; auto. destruct (Qle_bool size lower) eqn:E.
  - destruct IH as [|(class & ? & ?)]; eauto.
  - right. exists (lower, w). repeat split; auto. apply Qnot_le_lt.
    rewrite <- Qle_bool_iff. simpl. congruence.
Qed.

Lemma items_as_picks t rate D E items :
  0 <= rate -> 0 < D -> 0 < E -> Forall (fun size => 0 < size <= 1) items ->
  exists picks, incl picks (map (scaled rate D E) t) /\
    (count picks <= Z.of_nat (length items))%Z /\
    inject_Z (total fst picks) <= sum items * D /\
    (picks = [] \/ inject_Z (total fst picks) < sum items * D) /\
    (sum (map (weight t rate) items) - rate * sum items) * E <= inject_Z (total snd picks).
Proof.
  intros Hrate HD HE. induction 1 as [|size items Hsize _ (picks & Hi & Hn & Hle & _ & Hw)].
  - exists []. simpl. change (inject_Z 0) with 0. repeat split; auto using incl_nil_l; (lia || lra).
  - cbn [map sum fold_right length]. fold sum. rewrite Nat2Z.inj_succ.
    destruct (weight_cases t rate size) as [->|(class & Hin & Hlower & ->)].
    + exists picks. repeat split; auto; try right; (lia || nra).
    + exists (scaled rate D E class :: picks). unfold count in *. rewrite !total_cons, !inject_Z_plus.
      cbn [scaled fst snd]. pose proof (Qfloor_le (fst class * D)).
      pose proof (Qle_ceiling ((snd class - rate * fst class) * E)).
      assert (0 <= rate * E * (size - fst class)) by (repeat apply Qmult_le_0_compat; lra).
      assert (fst class * D < size * D) by nra.
      repeat split; try right; try (lia || lra). apply incl_cons; auto using in_map.
Qed.

Definition check_case (ratio : Q) (c : case) (h : hints) : bool :=
  let D := Zpos (size_unit h) # 1 in
  let E := Zpos (weight_unit h) # 1 in
  let es := map (scaled (sand c) D E) (table c) in
  let room := (Qceiling (capacity c * D) - 1)%Z in
  let limit := Qfloor ((ratio * cost c - sand c * capacity c) * E) in
  Qle_bool 0 (sand c) && (0 <=? room)%Z && (0 <=? slots h)%Z &&
  match cardinality c with
  | Some k => (k <=? slots h)%Z
  | None => forallb (fun e => (room <? (slots h + 1) * fst e)%Z) es
  end &&
  check es room (slots h) limit (slopes h) (concat (nodes h)).

Lemma few_fit picks room n : (0 <= room -> 0 <= n ->
  (forall e, In e picks -> room < (n + 1) * fst e) -> total fst picks <= room -> count picks <= n)%Z.
Proof.
  intros Hroom Hn H Hfit.
  assert (count picks * (room + 1) <= (n + 1) * total fst picks)%Z; [|nia].
  clear Hfit. unfold count. induction picks as [|p picks IH]; [simpl; lia|]. rewrite !total_cons.
  pose proof (H p (in_eq _ _)). specialize (IH (fun e He => H e (in_cons _ _ _ He))). lia.
Qed.

Theorem check_case_sound ratio c h : check_case ratio c h = true -> light ratio c.
Proof.
  unfold check_case. set (D := _ (size_unit h) # 1). set (E := _ (weight_unit h) # 1).
  assert (HD : 0 < D) by reflexivity. assert (HE : 0 < E) by reflexivity. clearbody D E.
  rewrite !andb_true_iff, Qle_bool_iff, !Z.leb_le.
  intros [[[[Hrate Hroom] Hslots] Hfew] Hcheck] items (Hsizes & Hsum & Hk).
  destruct (items_as_picks (table c) (sand c) D E items) as (picks & Hi & Hn & _ & Hlt & Hw); auto.
  assert (Hfit : (total fst picks <= Qceiling (capacity c * D) - 1)%Z).
  { destruct Hlt as [->|Hlt]; [exact Hroom|]. apply Z.lt_le_pred. rewrite Zlt_Qlt.
    pose proof (Qle_ceiling (capacity c * D)). nra. }
  assert (Hcount : (count picks <= slots h)%Z).
  { destruct (cardinality c); [apply Z.leb_le in Hfew; lia|]. rewrite forallb_forall in Hfew.
    eapply few_fit; [exact Hroom|auto..]. intros e He. now apply Z.ltb_lt, Hfew, Hi. }
  pose proof (check_sound _ _ _ _ _ _ Hcheck picks Hi Hfit Hcount) as Hlimit. rewrite Zle_Qle in Hlimit.
  pose proof (Qfloor_le ((ratio * cost c - sand c * capacity c) * E)).
  assert (0 <= sand c * E * (capacity c - sum items)) by (repeat apply Qmult_le_0_compat; lra).
  apply (Qmult_le_r _ _ E HE). lra.
Qed.

Fixpoint check_cases (ratio : Q) (cs : list case) (hs : list hints) : bool :=
  match cs, hs with
  | [], _ => true
  | c :: cs, h :: hs => if check_case ratio c h then check_cases ratio cs hs else false
  | _, [] => false
  end.

Theorem check_cases_sound ratio cs : forall hs, check_cases ratio cs hs = true -> Forall (light ratio) cs.
Proof.
  induction cs as [|c cs IH]; intros [|h hs] H; auto; try discriminate. simpl in H.
  destruct (check_case ratio c h) eqn:E; [|discriminate]. eauto using check_case_sound.
Qed.
