(** * CCVH: the classes end at the critical sizes, and an item weighs its class's upper end *)

(** Into a falling list without repeats. *)
Fixpoint insert (x : Q) (l : list Q) : list Q :=
  match l with
  | [] => [x]
  | y :: rest => match x ?= y with Gt => x :: l | Eq => l | Lt => y :: insert x rest end
  end.

(** From each bin's size and cardinality. A bin costs its size. *)
Definition variable_cases (bins : list (Q * Z)) : list case :=
  let ends := fold_right insert [] (flat_map (fun '(size, k) => map (Qdiv size) (range 1 k)) bins) in
  map (fun '(size, k) =>
    {| table := make_table ends 0 ends; sand := 0; capacity := size; cardinality := Some k; cost := size |}) bins.
