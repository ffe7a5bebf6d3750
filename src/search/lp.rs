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

/// The point at which the largest of the functions is least, where the variables and the conditions are at least 0.
pub fn minimise_largest<'a>(
    variables: usize,
    functions: impl Iterator<Item = &'a Affine>,
    conditions: &[Affine],
) -> Option<Vec<f64>> {
    let mut problem = ProblemVariables::new();
    let largest = problem.add(variable().min(0));
    let x = problem.add_vector(variable().min(0), variables);
    let mut model = problem.minimise(largest).using(microlp);
    let expression = |Affine { constant, terms }: &Affine| {
        terms.iter().map(|&(variable, coefficient)| coefficient * x[variable]).sum::<Expression>() + *constant
    };
    for function in functions {
        model.add_constraint(expression(function).leq(largest));
    }
    for condition in conditions {
        model.add_constraint(expression(condition).geq(0));
    }
    let solution = catch_unwind(AssertUnwindSafe(|| model.solve())).ok()?.ok()?;
    x.iter()
        .map(|&x| Some(solution.value(x)).filter(|value| value.is_finite()).map(|value| value.max(0.0)))
        .collect()
}
