//! Turns a sketch into a certificate: exact counts, duals under which no bin gains, and exact packings.

use itertools::Itertools;
use num_traits::{Signed, Zero};

use super::game::Game;
use super::offline::{Offline, Pattern};
use super::sketch::Sketch;
use super::tuning::{COST_GRID, GRID, LOSS, RATIO_GRID};
use crate::certificate::lower::{Adversary, Packing, Plan, Proof, Stop};
use crate::checker::{LowerTheorem, accept_lower, proved_ratio};
use crate::decimal::approximate;
use crate::error::{Error, Result};
use crate::number::{Rational, common_denominator, frac, int, scale};
use crate::prove::simplex::{Row, Simplex};
use crate::search::simplest::simplest_between;

/// The certificate with the shortest numbers that loses next to nothing of the sketch's ratio.
pub fn certified(game: &Game, sketch: &Sketch, ratio: f64) -> Result<LowerTheorem> {
    let best = [Some(1e-3), Some(1e-5), Some(1e-7), None].into_iter().find_map(|play| {
        let mut rounder = Rounder { game, offline: game.offline(ratio.max(1.05)), play };
        let plan = rounder.plan(sketch, vec![vec![int(0); game.phases.types.len()]]).ok()?;
        let proved = proved_ratio(&game.phases, &plan, &int(0)).ok()?;
        let is_enough = approximate(&proved) > ratio - LOSS && *proved.denom() <= RATIO_GRID.into();
        (is_enough || play.is_none()).then_some((proved, plan))
    });
    let (mut ratio, plan) =
        best.ok_or_else(|| Error::limit("the search found no plan that proves a bound"))?;
    if *ratio.denom() > RATIO_GRID.into() {
        ratio = frac((ratio * int(RATIO_GRID)).floor().to_integer(), RATIO_GRID);
    }
    accept_lower(Adversary { phases: game.phases.clone(), ratio, plan })
}

struct Rounder<'a> {
    game: &'a Game,
    offline: Vec<Offline<'a>>,
    /// How far a number may move, in parts of itself, to become a short fraction. Without it, the grid is used.
    play: Option<f64>,
}

impl Rounder<'_> {
    fn number(&self, value: f64) -> Rational {
        let Some(play) = self.play else { return int((value * GRID).round() as i64) };
        let margin = play * (value.abs() + 1e-3);
        let short = simplest_between((value.abs() - margin).max(0.0), value.abs() + margin);
        frac(value.signum() as i64 * short.numer(), *short.denom())
    }

    fn plan(&mut self, sketch: &Sketch, corners: Vec<Vec<Rational>>) -> Result<Plan> {
        let (phase, ends, cases) = match sketch {
            Sketch::Step { phase, ends, cases } => (*phase, ends, cases),
            Sketch::Leaf { duals, .. } => return self.proof(duals, &corners),
        };
        let ends = ends
            .iter()
            .map(|end| end.iter().map(|pair| pair.map(|count| self.number(count))).collect_vec())
            .collect_vec();
        let own = self.game.phases.phases[phase].types.clone();
        let extend = |(corner, pair): (&Vec<Rational>, &[Rational; 2])| {
            [&corner[..own.start], &pair[..own.len()], &corner[own.end..]].concat()
        };
        let extended = ends.iter().map(|end| corners.iter().zip(end).map(extend).collect_vec()).collect_vec();
        let cases = cases
            .iter()
            .zip(extended.windows(own.len()))
            .map(|(case, corners)| self.plan(case, corners.concat()));
        let mut cases: Vec<_> = cases.collect::<Result<_>>()?;
        Ok(match own.len() {
            1 => Plan::Plain {
                phase,
                counts: ends[0].iter().map(|[count, _]| count.clone()).collect(),
                next: Box::new(cases.swap_remove(0)),
            },
            _ => Plan::Adaptive { phase, ends, cases },
        })
    }

    /// The steps of the last phases that have a stop, and then the proof.
    fn proof(&mut self, duals: &[f64], corners: &[Vec<Rational>]) -> Result<Plan> {
        let Game { phases, states, is_last, most } = self.game;
        let top = duals[phases.types.len()..].iter().copied().fold(1e-9, f64::max);
        let mut weights = duals
            .iter()
            .map(|dual| if dual.abs() < 1e-10 { int(0) } else { self.number(dual / top) })
            .collect_vec();
        let multipliers = weights.split_off(phases.types.len());
        for phase in is_last.iter().positions(|is_last| *is_last) {
            weights[phases.phases[phase].types.start] = &multipliers[phase] / int(most[phase] as u64);
        }
        // A bin that gains holds an item, so this much off every weight leaves it no gain.
        let (_, gain) = states.gains(phases, &weights, &multipliers);
        if gain.is_positive() {
            weights.iter_mut().for_each(|weight| *weight -= &gain);
        }
        let mut stops = Vec::new();
        for (phase, multiplier) in
            multipliers.into_iter().enumerate().filter(|(_, multiplier)| multiplier.is_positive())
        {
            let packings = corners.iter().map(|corner| self.packing(phase, corner)).collect::<Result<_>>()?;
            stops.push(Stop { phase, multiplier, packings });
        }
        let counts = |stop: &Stop| {
            let kind = phases.phases[stop.phase].types.start;
            let held = |(amount, pattern): &(Rational, Pattern)| {
                amount * int(pattern.iter().find(|own| own.0 == kind).map_or(0, |own| own.1))
            };
            (stop.phase, stop.packings.iter().map(|packing| packing.iter().map(held).sum()).collect())
        };
        let steps = stops.iter().filter(|stop| is_last[stop.phase]).map(counts).collect_vec();
        let plan = Plan::Proof(Proof { weights, stops });
        Ok(steps.into_iter().rfold(plan, |next, (phase, counts)| Plan::Plain {
            phase,
            counts,
            next: Box::new(next),
        }))
    }

    /// The best exact packing by the patterns that doubles propose, as the multipliers of its dual program.
    fn packing(&mut self, phase: usize, corner: &[Rational]) -> Result<Packing> {
        let total = approximate(&corner.iter().sum()).max(1e-9);
        let offline = &mut self.offline[phase];
        let (_, basis) = offline.cost(&corner.iter().map(|count| approximate(count) / total).collect_vec());
        let singles = offline.rows.iter().map(|&kind| vec![(kind, 1)]);
        let patterns =
            offline.bases[basis].patterns.iter().flatten().cloned().chain(singles).unique().collect_vec();
        let counts = offline.rows.iter().map(|&kind| &corner[kind]).collect_vec();
        let unit = common_denominator(counts.iter().copied())?;
        let counts = counts.iter().map(|count| scale(count, &unit)).collect_vec();
        // Variable 0 is what the prices fall short of the sum of the counts, which a bin for each item would cost.
        let mut simplex = Simplex::new(1 + counts.len());
        let terms =
            [(0, (-1).into())].into_iter().chain((1..).zip(counts.iter().map(|count| -count))).collect();
        let objective = simplex
            .add_row(Row { terms, bound: -(counts.iter().sum::<num_bigint::BigInt>() + 1u8) * COST_GRID });
        for pattern in &patterns {
            let terms = pattern.iter().filter_map(|&(kind, count)| {
                Some((1 + offline.rows.iter().position(|&own| own == kind)?, count.into()))
            });
            simplex.add_row(Row::new(
                terms.collect(),
                ((offline.cost_of(pattern) * f64::from(COST_GRID)) as i64).into(),
            ));
        }
        simplex
            .solve(|| false)
            .then_some(())
            .ok_or_else(|| Error::limit("a packing's linear program has no solution"))?;
        let used = simplex.multipliers().filter(|(row, amount)| *row > objective && !amount.is_zero());
        Ok(used
            .sorted()
            .map(|(row, amount)| (amount / int(unit.clone()), patterns[row - objective - 1].clone()))
            .collect())
    }
}
