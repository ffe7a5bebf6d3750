//! The one file that talks to the LP solver. Its answers are proposals, and it may have none.

use std::panic::{AssertUnwindSafe, catch_unwind};

use good_lp::{Expression, ProblemVariables, Solution, SolverModel, microlp, variable};

/// An affine function: `constant + sum(coefficient * x[variable])`.
#[derive(Clone, Debug)]
pub struct Affine {
    pub constant: f64,
    pub terms: Vec<(usize, f64)>,
}

impl Affine {
    pub fn at(&self, x: &[f64]) -> f64 {
        self.constant
            + self.terms.iter().map(|&(variable, coefficient)| coefficient * x[variable]).sum::<f64>()
    }
}

/// The point of `[0, 1]^variables` at which the largest of the functions is least.
pub fn minimise_largest<'a>(
    variables: usize,
    functions: impl Iterator<Item = &'a Affine>,
) -> Option<Vec<f64>> {
    let mut problem = ProblemVariables::new();
    let largest = problem.add(variable().min(0));
    let x = problem.add_vector(variable().clamp(0, 1), variables);
    let mut model = problem.minimise(largest).using(microlp);
    for Affine { constant, terms } in functions {
        let sum: Expression = terms.iter().map(|&(variable, coefficient)| coefficient * x[variable]).sum();
        model.add_constraint((sum + *constant).leq(largest));
    }
    let solution = catch_unwind(AssertUnwindSafe(|| model.solve())).ok()?.ok()?;
    x.iter()
        .map(|&x| {
            Some(solution.value(x)).filter(|value| value.is_finite()).map(|value| value.clamp(0.0, 1.0))
        })
        .collect()
}
