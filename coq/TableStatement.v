(** * The statement for a table of weights

    No algorithm stands behind a table, so this bounds the weight of one bin and is no competitive ratio. *)
Require Import Statement.
Import List Arith QArith.
Import ListNotations.

(* The intervals (lower, upper] lead from [top] down to [floor], with no gap and no overlap. *)
Fixpoint partitions (intervals : list (Q * Q)) (top floor : Q) : Prop :=
  match intervals with
  | [] => top == floor
  | (lower, upper) :: rest => upper == top /\ lower < upper /\ partitions rest lower floor
  end.

(* An item below all the intervals is sand, and weighs [rate] times its size. *)
Fixpoint weight (table : list (Q * Q * Q)) (rate z : Q) : Q :=
  match table with
  | [] => rate * z
  | (lower, _, w) :: rest => if Qle_bool z lower then weight rest rate z else w
  end.

(* A case is a weight for each interval, and a rate. *)
Definition light_table (k : option nat) (floor : Q) (intervals : list (Q * Q)) (cases : list (list Q * Q)) (R : Q) : Prop :=
  partitions intervals 1 floor /\
  forall weights rate, In (weights, rate) cases -> length weights = length intervals /\
    forall items, Forall (fun z => 0 < z) items -> fold_right Qplus 0 items <= 1 ->
      match k with Some k => (length items <= k)%nat | None => True end ->
      fold_right Qplus 0 (map (weight (combine intervals weights) rate) items) <= R.
