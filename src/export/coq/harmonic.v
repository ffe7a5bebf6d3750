(** * CCH: an item of the class that ends at 1/i weighs 1/i. The optimum's bins have size 1/b. *)

Definition harmonic_cases (k : Z) (b : Q) : list case :=
  let ends := map Qinv (range 1 k) in
  [{| table := make_table ends 0 ends; sand := 0; capacity := / b; cardinality := Some k; cost := 1 |}].
