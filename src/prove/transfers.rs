//! Prices, bonuses and transfers for an algorithm with a balance, to within 1e-6 of the best.
//!
//! There are twice the cases and twice the variables, so doubles propose the rows. Whatever they propose is
//! valid, and the weights and the ratio then follow exactly.

use itertools::Itertools;

use super::program::{BOUND, Program, cutting};
use crate::decimal::approximate;
use crate::error::Result;
use crate::knapsack::Effort;
use crate::knapsack::propose::{Query, Sparse, heavier_patterns};
use crate::model::weighing::Terms;
use crate::model::{Pricing, Scheme, most_that_fit};
use crate::number::{Rational, frac, int, power_of_ten};

/// The program is solved once no bin is this much above its bound.
const GAP: f64 = 1e-10;
/// Weights that differ by less are equal.
const TIE: f64 = 1e-12;
/// A row's numbers are multiples of one over this, which keeps the simplex method's integers short.
const ROW_GRID: i64 = 1 << 44;
/// The decimal places of a variable. The fewest that leave a case below the ratio keep the file short.
const PLACES: [usize; 6] = [2, 3, 4, 6, 8, 10];
/// The last of them is not used where the one before loses at most this.
const LOSS: f64 = 5e-8;
const ROUNDS: usize = 1_000;
const NODES: u64 = 5_000_000;

pub struct Choice<'a> {
    program: Program<'a>,
    lowers: Vec<f64>,
    point: Vec<Rational>,
    /// About what the heaviest bin weighs there.
    pub weight: f64,
}

impl<'a> Choice<'a> {
    pub fn best(program: Program<'a>, effort: Effort) -> Result<Self> {
        let lowers = program.pairing.classes().iter().map(|class| approximate(&class.lower)).collect();
        let (mut simplex, point) = (program.simplex(), vec![int(0); program.variables()]);
        let (mut choice, mut known) = (Self { program, lowers, point, weight: f64::INFINITY }, Vec::new());
        for _ in 0..ROUNDS {
            let exact = (0..choice.point.len()).map(|variable| simplex.value(variable)).collect_vec();
            let point = exact.iter().map(approximate).collect_vec();
            let heaviest = choice.heaviest(&point, &mut known);
            let weight = heaviest.iter().map(|own| own.0).fold(0.0, f64::max);
            let mut is_cut = false;
            for (level, (_, pattern)) in
                heaviest.iter().enumerate().filter(|(_, own)| own.0 > point[BOUND] + GAP)
            {
                let on_grid = |value: &f64| frac((value * ROW_GRID as f64).round() as i128, ROW_GRID);
                let piece =
                    choice.program.piece(&pattern.counts(choice.lowers.len()), level, &point, on_grid)?;
                is_cut |= cutting(piece, &exact)?.map(|row| simplex.add_row(row)).is_some();
            }
            if weight < choice.weight {
                (choice.point, choice.weight) = (exact, weight);
            }
            if !is_cut || choice.weight < point[BOUND] + GAP || !simplex.solve(effort.stop) {
                break;
            }
        }
        Ok(choice)
    }

    /// The heaviest pattern under the high and under the low function. `known` are those found so far.
    fn heaviest(&self, point: &[f64], known: &mut Vec<Sparse>) -> Vec<(f64, Sparse)> {
        let pairing = self.program.pairing;
        let weights = |terms: &Terms<f64>| {
            (0..=self.lowers.len()).map(|class| pairing.weights(terms, class)).collect_vec()
        };
        let weights = self.program.with_terms(point, weights);
        let (slots, sand) =
            (pairing.k().or(pairing.sand().map(most_that_fit)).unwrap_or(1), weights[self.lowers.len()][0]);
        let levels = if weights.iter().all(|[high, low]| high == low) { 1 } else { 2 };
        let heaviest = |level: usize| {
            let credits = weights
                .iter()
                .zip(&self.lowers)
                .map(|(weight, lower)| weight[level] - sand * lower)
                .collect_vec();
            let weighed = known.iter().map(|pattern| (pattern.total(&credits), pattern.clone()));
            let best = weighed.chain([(0.0, Sparse::from_counts(&[]))]).max_by(|a, b| a.0.total_cmp(&b.0));
            let (above, best) = best.unwrap_or((0.0, Sparse::from_counts(&[])));
            let query = Query { slots, above: above + TIE, gain: TIE, nodes: NODES };
            let found = heavier_patterns(&self.lowers, &credits, query).0.pop();
            known.extend(found.clone());
            let pattern = found.unwrap_or(best);
            (sand + pattern.total(&credits), pattern)
        };
        (0..levels).map(heaviest).collect()
    }

    /// With the shortest decimals that keep the case within the ratio.
    pub fn pricing(&self, ratio: f64) -> Pricing {
        let rounded = |places: usize| {
            let unit = int(power_of_ten(places));
            self.point.iter().map(|value| (value * &unit).round() / &unit).collect_vec()
        };
        let mut known = Vec::new();
        let serves = |&places: &usize| {
            let point = rounded(places).iter().map(approximate).collect_vec();
            let allowed = ratio + if places >= PLACES[PLACES.len() - 2] { LOSS } else { TIE };
            self.heaviest(&point, &mut known).iter().all(|own| own.0 <= allowed)
        };
        self.program.pricing(&rounded(PLACES.into_iter().find(serves).unwrap_or(PLACES[PLACES.len() - 1])))
    }
}
