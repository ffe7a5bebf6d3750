(** * Facts about any packing and any online algorithm *)
Require Import Statement Sums.

Definition within (k : option nat) (items : list Q) : Prop :=
  match k with Some k => (length items <= k)%nat | None => True end.

Lemma run_length A sizes : forall seen, length (run A seen sizes) = length sizes.
Proof. induction sizes; simpl; auto. Qed.

Lemma run_app A first : forall seen second,
  run A seen (first ++ second) = run A seen first ++ run A (seen ++ first) second.
Proof.
  induction first as [|z first IH]; intros; simpl; [now rewrite app_nil_r|]. now rewrite IH, <- app_assoc.
Qed.

Lemma contents_snoc sizes : forall bins z n b, length bins = length sizes ->
  contents (sizes ++ [z]) (bins ++ [n]) b = contents sizes bins b ++ if (n =? b)%nat then [z] else [].
Proof.
  unfold contents. induction sizes as [|y sizes IH]; intros [|m bins] z n b H; try discriminate; simpl.
  - now destruct (n =? b)%nat.
  - destruct (m =? b)%nat; simpl; rewrite IH; auto.
Qed.

(** What the algorithm has put into a bin. *)
Definition filling (A : online) (sizes : list Q) (b : nat) : list Q := contents sizes (run A [] sizes) b.

Lemma filling_snoc A sizes z b :
  filling A (sizes ++ [z]) b = filling A sizes b ++ if (A sizes z =? b)%nat then [z] else [].
Proof. unfold filling. rewrite run_app. apply contents_snoc, run_length. Qed.

Lemma contents_incl sizes bins b : incl (contents sizes bins b) sizes.
Proof.
  intros z H. apply in_map_iff in H as ([y n] & <- & H). apply filter_In in H as [H _]. exact (in_combine_l _ _ _ _ H).
Qed.

Lemma contents_used sizes bins b z : In z (contents sizes bins b) -> In b bins.
Proof.
  intros H. apply in_map_iff in H as ([y n] & _ & H). apply filter_In in H as [H E].
  apply Nat.eqb_eq in E. subst b. exact (in_combine_r _ _ _ _ H).
Qed.

Lemma contents_cover sizes : forall bins, length bins = length sizes ->
  (forall z, In z sizes -> exists b, In b bins /\ In z (contents sizes bins b)) /\
  (forall b, In b bins -> exists z, In z (contents sizes bins b)).
Proof.
  unfold contents. induction sizes as [|y sizes IH]; intros [|m bins] H; try discriminate; [split; intros ? []|].
  destruct (IH bins) as [H1 H2]; auto. split.
  - intros z [<-|Hz]; [exists m; simpl; rewrite Nat.eqb_refl; simpl; auto|].
    destruct (H1 z Hz) as (b & ? & ?). exists b. simpl. destruct (m =? b)%nat; simpl; auto.
  - intros b Hb. simpl. destruct (Nat.eqb_spec m b); [exists y; simpl; auto|]. destruct Hb; [easy|auto].
Qed.

Lemma total_size l : fold_right Qplus 0 l = sumf (fun z => z) l.
Proof. induction l; simpl; congruence. Qed.

(** A sum over the items is a sum over any list of bins that has each used bin once. *)
Lemma sum_by_bins f sizes bins all : length bins = length sizes -> NoDup all -> incl bins all ->
  sumf f sizes == sumf (fun b => sumf f (contents sizes bins b)) all.
Proof.
  intros H Hall. revert bins H. unfold contents.
  induction sizes as [|z sizes IH]; intros [|m bins] H Hi; try discriminate; simpl; [rewrite sumf_const; lra|].
  apply incl_cons_inv in Hi as [Hm Hi]. rewrite (IH bins) by auto.
  rewrite <- (sumf_pick (fun _ => f z) (Nat.eqb m) all m), <- sumf_plus; auto.
  - apply sumf_eq. intros b _. destruct (m =? b)%nat; simpl; lra.
  - intros b _. rewrite Nat.eqb_eq. split; congruence.
Qed.

Lemma sum_over_optimum f limit sizes bins : length bins = length sizes ->
  (forall b, sumf f (contents sizes bins b) <= limit b) -> sumf f sizes <= sumf limit (nodup Nat.eq_dec bins).
Proof.
  intros H Hb. rewrite (sum_by_bins f sizes bins (nodup Nat.eq_dec bins)); auto using NoDup_nodup, sumf_le.
  intros b. apply nodup_In.
Qed.

Lemma item_within_bin sizes bins b z : Forall (fun z => 0 < z) sizes -> In z (contents sizes bins b) ->
  z <= sumf (fun z => z) (contents sizes bins b).
Proof.
  rewrite Forall_forall. intros H. apply (sumf_term (fun z => z)). intros y Hy.
  apply Qlt_le_weak, H, (contents_incl _ _ _ _ Hy).
Qed.

Lemma packed_sizes k sizes bins : Forall (fun z => 0 < z) sizes -> packs k sizes bins ->
  Forall (fun z => 0 < z <= 1) sizes.
Proof.
  intros Hp [Hl Hb]. apply Forall_forall. intros z Hz.
  destruct (proj1 (contents_cover sizes bins Hl) z Hz) as (b & _ & H).
  apply item_within_bin in H; auto. destruct (Hb b) as [Hs _]. rewrite total_size in Hs.
  rewrite Forall_forall in Hp. specialize (Hp z Hz). lra.
Qed.

Lemma cost_below bins n : (forall b, In b bins -> (b < n)%nat) -> cost bins <= of_nat n.
Proof.
  intros H. apply of_nat_le. rewrite <- (length_of_seq n 0). apply NoDup_incl_length; [apply NoDup_nodup|].
  intros b Hb. apply nodup_In, H in Hb. apply in_seq. lia.
Qed.
