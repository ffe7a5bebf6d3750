//! The best prices and bonuses for one case of a pairing algorithm with the additions.
//!
//! Red groups cost y and white ones 1 - y. Every weight is convex in y and the bonuses, so the best
//! ones solve a small linear program, whose rows are heavy patterns on the linear pieces of their weights.

use itertools::Itertools;
use num_bigint::BigInt;

use super::simplex::{Row, Simplex};
use crate::error::Result;
use crate::knapsack::{self, Effort, propose};
use crate::model::pairing::Pairing;
use crate::model::{Case, Color, Pricing, Scheme, Side};
use crate::number::{Rational, common_denominator, frac, int, scale, total};

/// The variables: the case's bound, y, and a bonus for each class that gains from one.
const BOUND: usize = 0;
const Y: usize = 1;
/// A solution with a longer denominator is rounded to multiples of one over this.
const GRID: u32 = 1_000_000_000;
/// Rows never repeat, but there is no small bound on their number.
const ROUNDS: usize = 2_000;

struct Program<'a> {
    pairing: &'a Pairing,
    lonely: Vec<usize>,
    /// The classes whose exact group is lonely and may share a bin with a lonely big class.
    gaining: Vec<usize>,
}

pub fn best_case(pairing: &Pairing, index: usize, lonely: Vec<usize>, effort: Effort) -> Result<Vec<Case>> {
    let gains = |&&group: &&usize| {
        pairing.groups()[group].exact && lonely.iter().any(|&big| pairing.sharers()[group].contains(big))
    };
    let gaining = lonely.iter().filter(gains).map(|&group| pairing.groups()[group].class).collect_vec();
    let variables = 2 + gaining.len();
    let (program, mut simplex) = (Program { pairing, lonely, gaining }, Simplex::new(variables));
    for variable in Y..variables {
        simplex.add_row(Row { terms: vec![(variable, 1.into())], bound: 1.into() });
    }
    let mut rounds = 0;
    loop {
        let exact = (0..variables).map(|variable| simplex.value(variable)).collect_vec();
        let is_short = common_denominator(&exact[Y..]).is_ok_and(|unit| unit <= GRID.into());
        let rounded = |value: &Rational| frac((value * int(GRID)).round().to_integer(), GRID);
        let point = if is_short { exact.clone() } else { exact.iter().map(rounded).collect() };
        let functions = pairing.weigh(index, program.pricing(&point));
        let mut rows = Vec::new();
        // Doubles propose patterns while they find any, and the exact engine has the last word.
        for thorough in [false, true] {
            for function in &functions {
                let knapsack = function.knapsack(pairing.classes())?;
                let pattern = if thorough {
                    knapsack::maximise(&knapsack, effort).0
                } else {
                    propose::heavy(&knapsack)
                };
                let slopes = program.slopes(function, &pattern, &point)?;
                let along = |at: &[Rational]| {
                    slopes.iter().zip(at).map(|(slope, value)| slope * value).sum::<Rational>()
                };
                let start = knapsack.weigh(&pattern) - along(&point);
                if &start + along(&exact) > exact[BOUND] {
                    rows.push(row(slopes, &start)?);
                }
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

/// `start + slopes * variables <= bound`, in integers.
fn row(mut slopes: Vec<Rational>, start: &Rational) -> Result<Row> {
    slopes[BOUND] = int(-1);
    let unit: BigInt = common_denominator(slopes.iter().chain([start]))?;
    Ok(Row {
        terms: slopes.iter().map(|slope| scale(slope, &unit)).enumerate().collect(),
        bound: -scale(start, &unit),
    })
}

impl Program<'_> {
    fn is_lonely(&self, group: usize) -> bool {
        self.lonely.binary_search(&group).is_ok()
    }

    /// A group's price m as `(start, slope)` in y. Without a bonus, nothing is gained by m below P.
    fn price(&self, group: usize) -> (i32, i32) {
        match self.pairing.groups()[group].color {
            _ if self.gaining.is_empty() && self.is_lonely(group) => (1, 0),
            _ if self.pairing.sharers()[group].is_clear() => (0, 0),
            Color::Red => (0, 1),
            Color::White => (1, -1),
        }
    }

    fn pricing(&self, point: &[Rational]) -> Pricing {
        let (lines, values) =
            ([(1, 0), (0, 0), (0, 1), (1, -1)], [int(1), int(0), point[Y].clone(), int(1) - &point[Y]]);
        let value =
            |line| lines.iter().zip(&values).find(|(own, _)| **own == line).map(|(_, value)| value.clone());
        let prices = (0..self.pairing.groups().len()).filter_map(|group| value(self.price(group))).collect();
        let mut bonuses = vec![int(0); self.pairing.classes().len()];
        self.gaining.iter().zip(&point[Y + 1..]).for_each(|(&class, bonus)| bonuses[class] = bonus.clone());
        let bonuses = bonuses.iter().any(|bonus| *bonus != int(0)).then_some(bonuses);
        Pricing { lonely: self.lonely.clone(), prices, bonuses }
    }

    /// How a pattern's weight changes with each variable, on the piece that holds the point.
    fn slopes(&self, function: &Case, pattern: &[u32], point: &[Rational]) -> Result<Vec<Rational>> {
        let (pairing, low) = (self.pairing, function.side == Some(Side::Low));
        let room = int(1) - total(pattern, pairing.classes().iter().map(|class| &class.lower))?;
        let amounts = pattern.iter().map(|&count| int(count)).chain([room]).enumerate();
        let mut slopes = vec![int(0); point.len()];
        for (class, amount) in amounts.filter(|(_, amount)| *amount != int(0)) {
            let variable = self.gaining.iter().position(|&own| own == class).map(|place| Y + 1 + place);
            let bonus = variable.map_or(int(0), |variable| point[variable].clone());
            let shared = |group: usize| {
                let (start, slope) = self.price(group);
                [int(start) + int(slope) * &point[Y], int(slope), int(0)]
            };
            let full =
                |group: usize| if self.is_lonely(group) { [int(1), int(0), int(0)] } else { shared(group) };
            // A weight, its slope in y and its slope in the bonus.
            let cost = |price: &dyn Fn(usize) -> [Rational; 3]| {
                pairing.used_groups(class).fold([int(0), int(0), int(0)], |sum, group| {
                    let (batches, price) =
                        (&pairing.groups()[group].share / pairing.held(group), price(group));
                    std::array::from_fn(|i| &sum[i] + &batches * &price[i])
                })
            };
            let [_, by_y, by_bonus] = match variable {
                Some(_) => {
                    let early = cost(&|group| {
                        if pairing.groups()[group].exact { shared(group) } else { full(group) }
                    });
                    let reduced = |group| {
                        if self.is_lonely(group) {
                            shared(group).max([int(1) - &bonus, int(0), int(-1)])
                        } else {
                            shared(group)
                        }
                    };
                    early.max(cost(&reduced))
                }
                None if low && pairing.is_big(class) => cost(&shared),
                None => cost(&full),
            };
            slopes[Y] += &amount * by_y;
            variable.inspect(|&variable| slopes[variable] += &amount * (by_bonus + int(u32::from(low))));
        }
        Ok(slopes)
    }
}
