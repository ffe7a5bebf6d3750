(** * Finite sums of rationals *)
From Coq Require Export Bool List NArith ZArith QArith Qround Lia Lqa.
From Coq Require FMapPositive String.
Export ListNotations.

(* Rocq 9 prefers the keyword Abbreviation, which Coq 8.16 lacks. *)
Global Set Warnings "-notation-for-abbreviation".

(** The standard library has these under one name in Coq 8.16 and under another in Rocq 9. *)
Lemma length_of_app (A : Type) (l l' : list A) : length (l ++ l') = (length l + length l')%nat.
Proof. induction l; simpl; auto. Qed.

Lemma length_of_map (A B : Type) (f : A -> B) l : length (map f l) = length l.
Proof. induction l; simpl; auto. Qed.

Lemma length_of_rev (A : Type) (l : list A) : length (rev l) = length l.
Proof. induction l; simpl; [|rewrite length_of_app; simpl]; lia. Qed.

Lemma length_of_seq n start : length (seq start n) = n.
Proof. revert start. induction n; simpl; auto. Qed.

Arguments Qplus : simpl never.
Arguments Qmult : simpl never.
Arguments Qminus : simpl never.
Arguments Qred : simpl never.

Fixpoint sumf {A : Type} (f : A -> Q) (l : list A) : Q :=
  match l with [] => 0 | a :: rest => f a + sumf f rest end.

(** 1 for true, and 0 for false. *)
Definition ind (b : bool) : Q := if b then 1 else 0.

Definition of_nat (n : nat) : Q := inject_Z (Z.of_nat n).

Definition Qlt_bool (a b : Q) : bool := negb (Qle_bool b a).

(** Conjunction and disjunction that [vm_compute] evaluates lazily. *)
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity).

Lemma Qle_boolP a b : reflect (a <= b) (Qle_bool a b).
Proof. apply iff_reflect. symmetry. apply Qle_bool_iff. Qed.

Lemma Qlt_bool_iff a b : Qlt_bool a b = true <-> a < b.
Proof. unfold Qlt_bool. destruct (Qle_boolP b a); simpl; split; intros; try discriminate; auto; lra. Qed.

Lemma Qlt_bool_false a b : Qlt_bool a b = false <-> b <= a.
Proof. unfold Qlt_bool. rewrite negb_false_iff. apply Qle_bool_iff. Qed.

Lemma both (a b : bool) : a &&& b = true <-> a = true /\ b = true.
Proof. apply andb_true_iff. Qed.

(** Turns the Boolean tests among the hypotheses into what they say. *)
Ltac decode := repeat match goal with
  | H : _ &&& _ = true |- _ => apply both in H; destruct H
  | H : _ && _ = true |- _ => apply andb_true_iff in H; destruct H
  | H : Qle_bool _ _ = true |- _ => apply Qle_bool_iff in H
  | H : Qeq_bool _ _ = true |- _ => apply Qeq_bool_iff in H
  | H : Qlt_bool _ _ = true |- _ => apply Qlt_bool_iff in H
  | H : Qlt_bool _ _ = false |- _ => apply Qlt_bool_false in H
  | H : negb _ = true |- _ => apply negb_true_iff in H
  | H : forallb _ _ = true |- _ => rewrite forallb_forall in H
  end.

Lemma ind_range b : 0 <= ind b <= 1.
Proof. destruct b; simpl; lra. Qed.

Lemma of_nat_S n : of_nat (S n) == of_nat n + 1.
Proof. unfold of_nat. rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. reflexivity. Qed.

Lemma of_nat_le a b : (a <= b)%nat <-> of_nat a <= of_nat b.
Proof. unfold of_nat. rewrite <- Zle_Qle. lia. Qed.

Lemma of_nat_nonneg n : 0 <= of_nat n.
Proof. apply (of_nat_le 0). lia. Qed.

Definition larger (a b : Q) : Q := if Qle_bool a b then b else a.

Lemma larger_spec a b : a <= larger a b /\ b <= larger a b /\ (larger a b = a \/ larger a b = b).
Proof. unfold larger. destruct (Qle_boolP a b); repeat split; auto; lra. Qed.

Lemma scale_le a x y : 0 <= a -> x <= y -> a * x <= a * y.
Proof. nra. Qed.

(** [x] times [unit], rounded up. Long division is slow, and often not needed. *)
Definition up (unit : positive) (x : Q) : Z := if (Qden x =? unit)%positive then Qnum x else Qceiling (x * (Zpos unit # 1)).

Lemma up_ge unit x : x * (Zpos unit # 1) <= inject_Z (up unit x).
Proof. unfold up. destruct (Pos.eqb_spec (Qden x) unit) as [<-|]; [unfold Qle, Qmult; simpl; lia|apply Qle_ceiling]. Qed.

Section AboutSums.
Context {A : Type}.
Implicit Types (f g : A -> Q) (l : list A).

Lemma sumf_app f l l' : sumf f (l ++ l') == sumf f l + sumf f l'.
Proof. induction l; simpl; lra. Qed.

Lemma sumf_le f g l : (forall a, In a l -> f a <= g a) -> sumf f l <= sumf g l.
Proof. induction l; simpl; intros H; [lra|]. apply Qplus_le_compat; auto. Qed.

Lemma sumf_eq f g l : (forall a, In a l -> f a == g a) -> sumf f l == sumf g l.
Proof. intros H. apply Qle_antisym; apply sumf_le; intros a Ha; specialize (H a Ha); lra. Qed.

Lemma sumf_plus f g l : sumf (fun a => f a + g a) l == sumf f l + sumf g l.
Proof. induction l; simpl; lra. Qed.

Lemma sumf_scale c f l : sumf (fun a => c * f a) l == c * sumf f l.
Proof. induction l; simpl; lra. Qed.

Lemma sumf_const c l : sumf (fun _ => c) l == c * of_nat (length l).
Proof. induction l; simpl; [unfold of_nat; simpl; ring|]. rewrite of_nat_S. lra. Qed.

Lemma sumf_zero f l : (forall a, In a l -> f a == 0) -> sumf f l == 0.
Proof. intros H. rewrite (sumf_eq _ _ _ H), sumf_const. lra. Qed.

Lemma sumf_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sumf f l.
Proof. intros H. apply sumf_le in H. rewrite sumf_const in H. lra. Qed.

Lemma sumf_term f l a : (forall a, In a l -> 0 <= f a) -> In a l -> f a <= sumf f l.
Proof.
  intros H Ha. apply in_split in Ha as (l1 & l2 & ->). rewrite sumf_app. simpl.
  assert (0 <= sumf f l1 /\ 0 <= sumf f l2); [|lra].
  split; apply sumf_nonneg; auto with datatypes.
Qed.

Lemma sumf_filter f p l : sumf f (filter p l) == sumf (fun a => ind (p a) * f a) l.
Proof. induction l as [|a l]; simpl; [lra|]. destruct (p a); simpl; lra. Qed.

(** Of entries without repeats, a test for one of them picks just its term. *)
Lemma sumf_pick f (same : A -> bool) l a : NoDup l -> In a l ->
  (forall x, In x l -> same x = true <-> x = a) -> sumf (fun x => ind (same x) * f x) l == f a.
Proof.
  intros Hl Ha H. apply in_split in Ha as (l1 & l2 & ->). apply NoDup_remove_2 in Hl.
  assert (Hz : sumf (fun x => ind (same x) * f x) (l1 ++ l2) == 0).
  { apply sumf_zero. intros x Hx. destruct (same x) eqn:E; simpl; [|lra].
    apply H in E; [congruence|]. apply in_app_or in Hx as []; auto with datatypes. }
  rewrite sumf_app in *. simpl. rewrite (proj2 (H a (in_elt _ _ _)) eq_refl). simpl. lra.
Qed.

Lemma sumf_incl f l l' : NoDup l -> incl l l' -> (forall a, In a l' -> 0 <= f a) -> sumf f l <= sumf f l'.
Proof.
  intros Hl. revert l'. induction Hl as [|a l Ha Hl IH]; intros l' Hi Hf; [now apply sumf_nonneg|].
  apply incl_cons_inv in Hi as [Hin Hi]. apply in_split in Hin as (l1 & l2 & ->).
  assert (sumf f l <= sumf f (l1 ++ l2)); [apply IH|rewrite sumf_app in *; simpl; lra].
  - intros x Hx. destruct (in_elt_inv _ _ _ _ (Hi x Hx)); [congruence|assumption].
  - intros x Hx. apply Hf. apply in_app_or in Hx as []; auto with datatypes.
Qed.

(** An upper bound with the denominator [unit], which keeps the numbers short. *)
Definition sum_up (unit : positive) f l : Q := fold_right (fun a s => up unit (f a) + s)%Z 0%Z l # unit.

Lemma sum_up_ge unit f l : sumf f l <= sum_up unit f l.
Proof.
  unfold sum_up. rewrite Qmake_Qdiv. apply Qle_shift_div_l; [reflexivity|].
  induction l as [|a l IH]; simpl; [change (inject_Z 0) with 0; lra|]. rewrite inject_Z_plus.
  pose proof (up_ge unit (f a)). change (inject_Z (Zpos unit)) with (Zpos unit # 1) in *. lra.
Qed.
End AboutSums.

Lemma sumf_map {A B} (f : B -> Q) (g : A -> B) l : sumf f (map g l) = sumf (fun a => f (g a)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma sumf_flat_map {A B} (f : B -> Q) (g : A -> list B) l :
  sumf f (flat_map g l) == sumf (fun a => sumf f (g a)) l.
Proof. induction l; simpl; [lra|]. rewrite sumf_app. lra. Qed.

Lemma sumf_swap {A B} (f : A -> B -> Q) la lb :
  sumf (fun a => sumf (f a) lb) la == sumf (fun b => sumf (fun a => f a b) la) lb.
Proof. induction la; simpl; [rewrite sumf_const|rewrite sumf_plus]; lra. Qed.

Lemma in_paired {A B} (l : list A) : forall (l' : list B) a, length l = length l' -> In a l -> exists b, In (a, b) (combine l l').
Proof.
  induction l as [|x l IH]; intros [|y l'] a H Ha; try easy. destruct Ha as [->|Ha]; [exists y; now left|].
  destruct (IH l' a) as [b ?]; auto. exists b. now right.
Qed.
