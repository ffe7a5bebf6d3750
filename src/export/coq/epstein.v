(** * Epstein's algorithm: classes A, B, C2 to C(k-1), E1 to E(k-1) *)

Definition uppers (k : Z) : list Q :=
  [1; 1 - / inject_Z k] ++ map Qinv (range 2 (k - 1)) ++
  map (fun i => / (inject_Z k * i)) (range 1 (k - 1)).

(** [big] is what a B item pays, and [red] what a batch of red items pays. *)
Definition epstein_case (k : Z) (alpha : list Q) (big red : Q) : case :=
  unit_bin k (make_table (uppers k) 0
    ([1; big] ++ map Qinv (range 2 (k - 1)) ++
     map (fun '(i, a) => (1 - a) / inject_Z k + red * a / i) (combine (range 1 (k - 1)) alpha))).

(** The paper's w1 and w2. *)
Definition epstein_cases (k : Z) (alpha : list Q) : list case :=
  [epstein_case k alpha 1 0; epstein_case k alpha 0 1].
