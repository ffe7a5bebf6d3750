//! Lowers the ratio of a fixed set of classes and groups, by sequential linear programs.
//!
//! A pattern's weight is bilinear in the shares and its case's prices. A step linearises the known
//! patterns at the present point and projects onto them; the knapsack then judges the new shares.

use super::case::{Case, PRECISION};
use super::design::Design;
use super::state::{State, Tight, settle};
use super::tuning::{PASSES, REACH, ROWS_A_PASS};
use super::weights::{Batches, Lines, Piece, Prices, value};
use crate::knapsack::propose::Sparse;
use crate::search::projection::Projection;

/// The variable for the change in the ratio. One for each free share and each price follow.
const RATIO: usize = 0;

/// The shares of a class. The largest takes up the others' changes, so it has no variable.
struct Shares {
    first_group: usize,
    largest: usize,
    /// Each other group, with its variable.
    free: Vec<(usize, usize)>,
}

/// The linear model around a state.
struct Model {
    projection: Projection,
    shares: Vec<Shares>,
    /// For each case with a row, the variable of its y. Those of its bonuses follow.
    y: Vec<Option<usize>>,
    batches: Batches,
    /// For each case, the weights from its full prices.
    lines: Vec<Lines>,
    /// Each pattern row's number, case, piece and pattern.
    rows: Vec<(usize, usize, Piece, Sparse)>,
}

impl Model {
    fn new(state: &State) -> Self {
        let (mut variables, mut first_group) = (RATIO + 1, 0);
        let mut shares = Vec::new();
        for class in &state.design.classes {
            let groups = 0..class.groups.len();
            let largest = groups
                .clone()
                .max_by(|&a, &b| class.groups[a].share.total_cmp(&class.groups[b].share))
                .unwrap_or(0);
            let free: Vec<_> =
                groups.filter(|&group| group != largest && !class.fixed).zip(variables..).collect();
            variables += free.len();
            shares.push(Shares { first_group, largest, free });
            first_group += class.groups.len();
        }
        let mut far = vec![0.0; variables];
        far[RATIO] = -state.reach;
        let mut projection = Projection::of(far);
        for (class, Shares { largest, free, .. }) in
            state.design.classes.iter().zip(&shares).filter(|(_, s)| !s.free.is_empty())
        {
            for &(group, variable) in free {
                projection.add_row(vec![(variable, -1.0)], class.groups[group].share);
            }
            projection.add_row(
                free.iter().map(|&(_, variable)| (variable, 1.0)).collect(),
                class.groups[*largest].share,
            );
        }
        let batches = Batches::of(&state.design);
        let lines = state.cases.iter().map(|case| batches.full(&case.lonely)).collect();
        Self { projection, shares, y: vec![None; state.cases.len()], batches, lines, rows: Vec::new() }
    }

    /// A case's prices at the projected point.
    fn prices(&self, state: &State, case: usize) -> Prices {
        let prices = &state.cases[case].prices;
        self.y[case].map_or(prices.clone(), |y| prices.moved(&self.projection.point()[y..]))
    }

    fn add_pattern(&mut self, state: &State, index: usize, piece: Piece, pattern: &Sparse) {
        let Case { lonely, prices, .. } = &state.cases[index];
        let lines = self.batches.on(lonely, &piece, self.lines[index].clone());
        let y = *self.y[index].get_or_insert_with(|| {
            prices.values().map(|value| self.projection.add_bounded_variable(value)).collect::<Vec<_>>()[0]
        });
        let mut terms: Vec<_> =
            [(RATIO, -1.0)].into_iter().chain((y..).zip(lines.slopes(pattern, prices))).collect();
        for (class, amount) in state.amounts(pattern) {
            let Shares { first_group, largest, free } = &self.shares[class];
            let bonus = prices.bonuses.iter().find(|(own, _)| *own == class).map_or(0.0, |(_, bonus)| *bonus);
            let weight = |own: usize| {
                amount * value(self.batches.price(lonely, &piece, first_group + own), prices.y, bonus)
            };
            terms.extend(free.iter().map(|&(group, variable)| (variable, weight(group) - weight(*largest))));
        }
        let row = self.projection.add_row(terms, state.ratio - lines.at(prices).of(pattern));
        self.rows.push((row, index, piece, pattern.clone()));
    }

    /// The design at the projected point.
    fn design(&self, state: &State) -> Design {
        let mut design = state.design.clone();
        for (class, Shares { largest, free, .. }) in design.classes.iter_mut().zip(&self.shares) {
            for &(group, variable) in free {
                let change = self.projection.point()[variable].max(-class.groups[group].share);
                class.groups[group].share += change;
                class.groups[*largest].share -= change;
            }
            class.groups[*largest].share = class.groups[*largest].share.max(0.0);
        }
        design
    }

    /// Projects, adding those of the cases' patterns that the point violates, until none is left.
    fn solve(&mut self, state: &State, known: &[Case]) -> Option<Design> {
        loop {
            if !self.projection.solve() {
                return None;
            }
            let design = self.design(state);
            let (batches, level) =
                (Batches::of(&design), state.ratio + self.projection.point()[RATIO] + PRECISION);
            let mut violated = Vec::new();
            for (index, (Case { lonely, prices, .. }, known)) in state.cases.iter().zip(known).enumerate() {
                let (full, moved) = (batches.full(lonely), self.prices(state, index));
                for piece in batches.pieces(lonely, &moved) {
                    // The shares move at the old prices, and the prices at the old shares.
                    let mut weights = batches.on(lonely, &piece, full.clone()).at(prices);
                    if self.y[index].is_some() {
                        let old = self.batches.on(lonely, &piece, self.lines[index].clone());
                        for (weight, after, before) in
                            itertools::izip!(&mut weights.0, old.at(&moved).0, old.at(prices).0)
                        {
                            *weight += after - before;
                        }
                    }
                    let heaviest = weights.heaviest(&known.patterns).filter(|(weight, _)| *weight > level);
                    violated.extend(heaviest.map(|(weight, pattern)| (weight, index, piece, pattern)));
                }
            }
            violated.retain(|(_, case, piece, pattern)| {
                !self.rows.iter().any(|row| row.1 == *case && row.3 == **pattern && row.2 == *piece)
            });
            if violated.is_empty() {
                return Some(design);
            }
            // Many cases are nearly alike, and the row of one often mends the others.
            violated.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (_, case, piece, pattern) in violated.into_iter().take(ROWS_A_PASS) {
                self.add_pattern(state, case, piece, pattern);
            }
        }
    }

    fn tight(&self) -> Vec<Tight> {
        let tight = self.projection.multipliers().filter_map(|(row, multiplier)| {
            let (_, case, piece, pattern) =
                &self.rows[self.rows.binary_search_by_key(&row, |row| row.0).ok()?];
            (multiplier > 0.0).then(|| Tight {
                case: *case,
                low: piece.low,
                pattern: pattern.clone(),
                multiplier,
            })
        });
        let mut tight: Vec<_> = tight.collect();
        let sum: f64 = tight.iter().map(|row| row.multiplier).sum();
        tight.iter_mut().for_each(|row| row.multiplier /= sum);
        tight
    }
}

/// When to stop stepping.
#[derive(Clone, Copy)]
pub struct Goal {
    pub steps: u32,
    /// A step that promises less than this is not worth taking.
    pub gain: f64,
    /// If set, only reaching this ratio matters.
    pub ratio: Option<f64>,
}

impl State {
    pub fn optimise(&mut self, goal: Goal) {
        for _ in 0..goal.steps {
            if goal.ratio.is_some_and(|ratio| self.ratio <= ratio) || !self.step(goal) {
                break;
            }
        }
        self.trim();
    }

    /// Returns whether another step may help.
    fn step(&mut self, goal: Goal) -> bool {
        let worthwhile = goal.ratio.map_or(goal.gain, |ratio| goal.gain.max(0.7 * (self.ratio - ratio)));
        let mut model = Model::new(self);
        for row in &self.tight {
            let Case { lonely, prices, .. } = &self.cases[row.case];
            let piece = model.batches.pieces(lonely, prices).into_iter().find(|piece| piece.low == row.low);
            piece.into_iter().for_each(|piece| model.add_pattern(self, row.case, piece, &row.pattern));
        }
        let mut cases = self.cases.clone();
        let mut outcome = None;
        for _ in 0..PASSES {
            let Some(design) = model.solve(self, &cases) else { break };
            let promised = -model.projection.point()[RATIO];
            self.tight = model.tight();
            if promised < worthwhile {
                self.keep_patterns(cases);
                // A short reach may be all that hides a gain.
                let again = self.reach < 1.0;
                self.reach = self.reach.max((8.0 * self.reach).min(1.0));
                return again;
            }
            let patterns = |cases: &[Case]| cases.iter().map(|case| case.patterns.len()).sum::<usize>();
            let known = patterns(&cases);
            for (index, case) in cases.iter_mut().enumerate() {
                case.prices = model.prices(self, index);
            }
            let ratio = settle(&mut cases, &design, &self.lowers, self.ratio - promised, self.ratio);
            let kept = (self.ratio - ratio) / promised;
            outcome = Some((design, ratio, kept));
            if kept > 0.5 || patterns(&cases) == known {
                break;
            }
        }
        let factor = match outcome {
            Some((design, ratio, kept)) if kept > 0.0 => {
                (self.design, self.ratio, self.cases) = (design, ratio, cases);
                if kept > 0.7 {
                    2.5
                } else if kept > 0.3 {
                    1.0
                } else {
                    0.5
                }
            }
            _ => {
                self.keep_patterns(cases);
                0.2
            }
        };
        self.reach = (self.reach * factor).clamp(REACH.start, REACH.end);
        true
    }

    fn keep_patterns(&mut self, cases: Vec<Case>) {
        for (own, other) in self.cases.iter_mut().zip(cases) {
            own.patterns = other.patterns;
        }
    }
}
