(** * The statement for weights that are functions of the size

    No algorithm stands behind them, so this bounds the weight of one bin and is no competitive ratio. *)
Require Import Statement.
Import List Arith QArith.
Import ListNotations.

(* No bin with items up to [largest] weighs more than [R]. *)
Definition light (k : option nat) (largest R : Q) (weight : Q -> Q) : Prop :=
  forall items, Forall (fun z => 0 < z <= largest) items -> fold_right Qplus 0 items <= 1 ->
    match k with Some k => (length items <= k)%nat | None => True end ->
    fold_right Qplus 0 (map weight items) <= R.

(* A lower end, a slope and a constant. The first piece whose lower end is below the size counts. *)
Definition piece : Type := Q * Q * Q.

Fixpoint piecewise (pieces : list piece) (sand_rate z : Q) : Q :=
  match pieces with
  | [] => sand_rate * z
  | (lower, slope, constant) :: rest => if Qle_bool z lower then piecewise rest sand_rate z else slope * z + constant
  end.
