//! The linear program for alpha in exact arithmetic, and its dual solution.
//!
//! Of the optimal alphas it takes the one nearest to a given centre. So the classes that do not
//! decide the ratio keep the centre's short fractions.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::certificate::{DualRow, LowerBound};
use crate::error::Result;
use crate::model::Knapsack;
use crate::model::epstein::{CASES, Epstein};
use crate::number::{Rational, common_denominator, frac, int, scale};
use crate::prove::simplex::{Row, Simplex};

/// Variable 0 is `k * ratio`. With variables `2i - 1` and `2i`, alpha_i rises and falls from the
/// centre in steps of i, which makes every coefficient a small integer. All are scaled by `unit`.
pub struct Program {
    centre: Epstein,
    knapsacks: Vec<Knapsack>,
    unit: BigInt,
    simplex: Simplex,
    /// Each pattern row's number, case and pattern.
    rows: Vec<(usize, usize, Vec<u32>)>,
}

impl Program {
    pub fn new(centre: Epstein) -> Result<Self> {
        let knapsacks = centre.knapsacks()?;
        let steps =
            centre.alpha().iter().zip(1..).map(|(alpha, i)| [(int(1) - alpha) / int(i), alpha / int(i)]);
        let steps: Vec<_> = steps.flatten().collect();
        let weight_units: Vec<_> =
            knapsacks.iter().map(|knapsack| frac(1, knapsack.weight_unit.clone())).collect();
        let unit = common_denominator(steps.iter().chain(&weight_units))?;
        let mut simplex = Simplex::new(steps.len() + 1);
        for (most, variable) in steps.iter().zip(1..) {
            simplex.add_row(Row::new(vec![(variable, 1)], scale(most, &unit)));
        }
        Ok(Self { centre, knapsacks, unit, simplex, rows: Vec::new() })
    }

    /// Requires the ratio to be at least the pattern's weight, if the pattern really fits.
    pub fn add(&mut self, case: usize, pattern: Vec<u32>) {
        let (k, knapsack) = (self.centre.k(), &self.knapsacks[case]);
        if !knapsack.fits(&pattern) {
            return;
        }
        let mut terms = vec![(0, -1)];
        for (class, &count) in pattern.iter().enumerate().filter(|(_, count)| **count > 0) {
            if let Some(i) = self.centre.small_index(class) {
                let rate = scale(&self.centre.affine_weight(case, class).1, &BigInt::from(k * i)) * count;
                let rate = rate.to_i64().expect("a rate is at most k squared");
                terms.extend([(2 * i as usize - 1, rate), (2 * i as usize, -rate)]);
            }
        }
        let bound = -scale(&knapsack.weigh(&pattern), &self.unit) * k;
        self.rows.push((self.simplex.add_row(Row::new(terms, bound)), case, pattern));
    }

    /// The best alpha for the rows so far, unless `stop` ends the work first.
    pub fn solve(&mut self, stop: impl Fn() -> bool) -> Result<Option<Epstein>> {
        if !self.simplex.solve(stop) {
            return Ok(None);
        }
        let moved = |(centre, i): (&Rational, usize)| {
            centre + (self.simplex.value(2 * i - 1) - self.simplex.value(2 * i)) * frac(i, self.unit.clone())
        };
        Epstein::new(self.centre.k(), self.centre.alpha().iter().zip(1..).map(moved).collect()).map(Some)
    }

    /// What the rows so far prove about every alpha, once they have been solved.
    pub fn lower_bound(&self) -> LowerBound {
        let mut rows: Vec<_> = (self.simplex.multipliers())
            .filter_map(|(number, multiplier)| {
                let (_, case, pattern) = self.rows.iter().find(|row| row.0 == number)?;
                Some(DualRow { case: CASES[*case].to_owned(), pattern: pattern.clone(), multiplier })
            })
            .collect();
        rows.sort_by(|a, b| (&a.case, &b.pattern).cmp(&(&b.case, &a.pattern)));
        LowerBound { value: self.simplex.value(0) / int(&self.unit * self.centre.k()), rows }
    }
}
