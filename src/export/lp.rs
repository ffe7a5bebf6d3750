//! CPLEX LP format: one integer program whose optimum is the ratio.
//!
//! A binary variable picks a case, and only that case's knapsack gets room and slots.

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::{put, view};
use crate::checker::Theorem;
use crate::error::Result;
use crate::number::with_decimal;

/// Solvers take a value within 1e-5 of an integer for one, which hides a whole unit of a row with
/// coefficients of this size.
const TRUSTED: u32 = 100_000;

/// The program for all cases or the named one, and a warning if a solver should not be trusted on it.
pub fn export(theorem: &Theorem, only: Option<&str>) -> Result<(String, Option<String>)> {
    let classes = theorem.classes();
    let all = theorem.cases().collect_vec();
    let cases = view::named(&all, only, |(case, _)| case)?;
    let (mut rows, mut largest) = (String::new(), BigInt::zero());
    for ((case, _), c) in cases.iter().zip(1..) {
        let (knapsack, cost) = (case.knapsack(classes)?, &case.bin.cost);
        let mut row = |name: &str, counts: Vec<BigInt>, others: Vec<(BigInt, &str)>, relation: &str| {
            let counts =
                counts.into_iter().zip(1..).map(|(coefficient, i)| (coefficient, format!("n_{c}_{i}")));
            let terms = counts
                .chain(others.into_iter().map(|(coefficient, name)| (coefficient, format!("{name}_{c}"))));
            let terms =
                terms.filter(|(coefficient, _)| !coefficient.is_zero()).map(|(coefficient, variable)| {
                    largest = coefficient.abs().max(std::mem::take(&mut largest));
                    format!(
                        "{} {} {variable}",
                        if coefficient.is_negative() { '-' } else { '+' },
                        coefficient.abs()
                    )
                });
            let terms = wrapped(terms);
            if terms.is_empty() { String::new() } else { format!(" {name}_{c}: {terms} {relation} 0\n") }
        };
        put!(
            rows,
            "\\ Case {c} is {}: sizes times {}, weights times {}",
            view::label(case),
            knapsack.size_unit,
            &knapsack.weight_unit * cost.denom()
        );
        rows +=
            &row("slots", vec![1.into(); classes.len()], vec![(-BigInt::from(knapsack.slots), "pick")], "<=");
        rows += &row("size", knapsack.sizes, vec![(-knapsack.room, "pick")], "<=");
        let weights = knapsack.weights.iter().map(|weight| weight * cost.denom()).collect();
        rows += &row(
            "weight",
            weights,
            vec![(knapsack.base * cost.denom(), "pick"), (-knapsack.weight_unit * cost.numer(), "ratio")],
            ">=",
        );
    }
    let warning = (largest >= TRUSTED.into()).then(|| {
        format!(
            "coefficients have up to {} digits, too large for a floating-point solver to be trusted: it may return a pattern that does not fit",
            largest.to_string().len()
        )
    });

    let bound =
        cases.iter().map(|(case, stated)| &stated.heaviest.max / &case.bin.cost).max().unwrap_or_default();
    let each = |prefix: &str| wrapped((1..=cases.len()).map(|c| format!("{prefix}_{c}")));
    let mut text = format!(
        "\\ {}.\n\\ The certificate bounds the optimum by {}\n",
        theorem.subject(),
        with_decimal(&bound)
    );
    put!(
        text,
        "\\ n_C_I counts the items of class I in case C. Sizes are lower ends, and sum to less than the capacity."
    );
    if let Some(warning) = &warning {
        put!(text, "\\ Warning: {warning}.");
    }
    for (class, i) in classes.iter().zip(1..) {
        put!(text, "\\ Class {i} is {}, {}", class.name, view::interval(class));
    }
    put!(text, "Maximize\n ratio: {}\nSubject To\n one_case: {} = 1", each("+ ratio"), each("+ pick"));
    let counts = itertools::iproduct!(1..=cases.len(), 1..=classes.len()).map(|(c, i)| format!("n_{c}_{i}"));
    put!(text, "{rows}General\n {}\nBinary\n {}\nEnd", wrapped(counts), each("pick"));
    Ok((text, warning))
}

/// Readers of the format limit the length of a line.
fn wrapped(terms: impl Iterator<Item = String>) -> String {
    terms.chunks(4).into_iter().map(|mut line| line.join(" ")).join("\n   ")
}
