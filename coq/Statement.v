(** * The statement

    These definitions are all that a reader has to trust, besides Coq's kernel. Sizes are rational. *)
From Coq Require Import List Arith QArith.
Import ListNotations.

(* [bins] has a bin's number for each item of [sizes]. *)
Definition contents (sizes : list Q) (bins : list nat) (b : nat) : list Q :=
  map fst (filter (fun p => Nat.eqb (snd p) b) (combine sizes bins)).

Definition packs (k : option nat) (sizes : list Q) (bins : list nat) : Prop :=
  length bins = length sizes /\
  forall b, fold_right Qplus 0 (contents sizes bins b) <= 1 /\
    match k with Some k => (length (contents sizes bins b) <= k)%nat | None => True end.

Definition cost (bins : list nat) : Q := inject_Z (Z.of_nat (length (nodup Nat.eq_dec bins))).

(* From the items so far and the new item, the new item's bin. *)
Definition online := list Q -> Q -> nat.

Fixpoint run (A : online) (seen sizes : list Q) : list nat :=
  match sizes with [] => [] | z :: rest => A seen z :: run A (seen ++ [z]) rest end.

Definition competitive (k : option nat) (A : online) (R C : Q) : Prop :=
  forall sizes best, Forall (fun z => 0 < z) sizes -> packs k sizes best ->
    packs k sizes (run A [] sizes) /\ cost (run A [] sizes) <= R * cost best + C.
