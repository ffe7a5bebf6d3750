//! Whether the ratio is the best that the family proves.
//!
//! For family epstein, every alpha's ratio is at least the weight of each pattern, so at least any
//! mix of them. A mix is affine in alpha, and is least on [0, 1]^(k-1) where alpha is 1 exactly at
//! its negative slopes. For family pairing, the limit is a theorem of `docs/pairing.md`.

use num_traits::{One, Signed};

use super::listed;
use super::work::Work;
use crate::certificate::{Certificate, LowerBound};
use crate::error::{Rejection, Result, ensure};
use crate::model::epstein::Epstein;
use crate::model::pairing::Pairing;
use crate::model::{Case, Scheme};
use crate::number::{common_denominator, int, total};

pub fn check_optimality(certificate: &Certificate, cases: &[Case], work: &mut Work) -> Result<()> {
    let least = match (certificate.algorithm.as_epstein(), &certificate.lower_bound) {
        (Some(epstein), Some(bound)) => {
            check_lower_bound(epstein, cases, bound, work)?;
            Some(bound.value.clone())
        }
        (_, Some(_)) => {
            return Err(Rejection::Optimality.fails("only family epstein has a lower bound".to_owned()));
        }
        (_, None) => certificate.algorithm.as_pairing().and_then(Pairing::limit),
    };
    let ratio = &certificate.ratio;
    if let Some(least) = &least {
        ensure!(least <= ratio, Optimality, "the ratio {ratio} is below the family's lower bound {least}");
    }
    let optimal = least.as_ref() == Some(ratio);
    ensure!(
        certificate.optimal.is_none_or(|stated| stated == optimal),
        Optimality,
        "`optimal` is stated as {}, but the ratio is {ratio} and the family's lower bound is {}",
        !optimal,
        super::shown(&least)
    );
    Ok(())
}

fn check_lower_bound(epstein: &Epstein, cases: &[Case], bound: &LowerBound, work: &mut Work) -> Result<()> {
    let classes = epstein.classes();
    let knapsack = cases[0].knapsack(classes)?;
    let multipliers = || bound.rows.iter().map(|row| &row.multiplier);
    let bits = common_denominator(multipliers())?.bits() + knapsack.size_unit.bits();
    let sum = total(&vec![1; bound.rows.len()], multipliers())?;
    ensure!(sum.is_one(), Optimality, "the multipliers sum to {sum}, not 1");

    let mut least = int(0);
    let mut slopes = vec![int(0); classes.len()];
    for (row, i) in bound.rows.iter().zip(1..) {
        ensure!(
            !row.multiplier.is_negative(),
            Optimality,
            "row {i} has the negative multiplier {}",
            row.multiplier
        );
        ensure!(
            knapsack.fits(&row.pattern),
            Optimality,
            "row {i}'s pattern {} does not fit a bin",
            listed(&row.pattern)
        );
        let Some(case) = cases.iter().position(|case| case.name == row.case) else {
            return Err(Rejection::Optimality.fails(format!("row {i} names the unknown case {:?}", row.case)));
        };
        for (class, &count) in row.pattern.iter().enumerate().filter(|(_, count)| **count > 0) {
            work.fractions(4, bits)?;
            let (constant, slope) = epstein.affine_weight(case, class);
            let mass = &row.multiplier * int(count);
            least += &mass * constant;
            slopes[class] += mass * slope;
        }
    }
    for slope in slopes.iter().filter(|slope| slope.is_negative()) {
        least += slope;
    }
    ensure!(
        least == bound.value,
        Optimality,
        "the lower bound is stated as {}, but its rows give {least}",
        bound.value
    );
    Ok(())
}
