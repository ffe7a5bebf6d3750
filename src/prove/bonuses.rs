//! The best prices and bonuses for one case with the additions and without a balance, in exact arithmetic.

use itertools::Itertools;

use super::program::{Program, cutting};
use crate::error::Result;
use crate::knapsack::{self, Effort, propose};
use crate::model::{Case, Scheme};
use crate::number::{Rational, common_denominator, frac, int};

/// A solution with a longer denominator is rounded to multiples of one over this.
const GRID: u32 = 1_000_000_000;
/// Rows never repeat, but there is no small bound on their number.
const ROUNDS: usize = 2_000;

pub fn best_case(program: &Program, index: usize, effort: Effort) -> Result<Vec<Case>> {
    let (pairing, mut simplex, mut rounds) = (program.pairing, program.simplex(), 0);
    loop {
        let exact = (0..program.variables()).map(|variable| simplex.value(variable)).collect_vec();
        let is_short = common_denominator(&exact[1..]).is_ok_and(|unit| unit <= GRID.into());
        let rounded = |value: &Rational| frac((value * int(GRID)).round().to_integer(), GRID);
        let point = if is_short { exact.clone() } else { exact.iter().map(rounded).collect() };
        let functions = pairing.weigh(index, program.pricing(&point));
        let mut rows = Vec::new();
        // Doubles propose patterns while they find any, and the exact engine has the last word.
        for thorough in [false, true] {
            for (level, function) in functions.iter().enumerate() {
                let knapsack = function.knapsack(pairing.classes())?;
                let pattern = if thorough {
                    knapsack::maximise(&knapsack, effort).0
                } else {
                    propose::heavy(&knapsack)
                };
                rows.extend(cutting(program.piece(&pattern, level, &point, Rational::clone)?, &exact)?);
            }
            if !rows.is_empty() {
                break;
            }
        }
        let is_best = rows.is_empty();
        for row in rows {
            simplex.add_row(row);
        }
        rounds += 1;
        if is_best || rounds == ROUNDS || !simplex.solve(effort.stop) {
            return Ok(functions);
        }
    }
}
