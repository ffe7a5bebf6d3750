//! Lowers the ratio of a fixed set of classes and groups, by sequential linear programs.
//!
//! A pattern's weight is bilinear in the shares and its case's y. A step linearises the known
//! patterns at the present point and projects onto them; the knapsack then judges the new shares.

use std::ops::Range;

use super::design::Design;
use super::state::{Batches, Case, Lines, PRECISION, State, Tight, settle};
use crate::search::projection::Projection;
use crate::search::propose::Sparse;

/// The variable for the change in the ratio. One for each free share and each y follow.
const RATIO: usize = 0;
const REACH: Range<f64> = 1e-3..8.0;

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
    /// For each case with a row, the variable of its y.
    y: Vec<Option<usize>>,
    lines: Vec<Lines>,
    /// Each pattern row's number, case and pattern.
    rows: Vec<(usize, usize, Sparse)>,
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
        let lines = state.cases.iter().map(|case| batches.lines(case)).collect();
        Self { projection, shares, y: vec![None; state.cases.len()], lines, rows: Vec::new() }
    }

    fn change_in_y(&self, case: usize) -> f64 {
        self.y[case].map_or(0.0, |variable| self.projection.point()[variable])
    }

    fn add_pattern(&mut self, state: &State, index: usize, pattern: &Sparse) {
        let (case, lines) = (&state.cases[index], &self.lines[index]);
        let y = *self.y[index].get_or_insert_with(|| {
            let y = self.projection.add_variable();
            self.projection.add_row(vec![(y, -1.0)], case.y);
            self.projection.add_row(vec![(y, 1.0)], 1.0 - case.y);
            y
        });
        let (start, slope) = lines.of(pattern);
        let mut terms = vec![(RATIO, -1.0), (y, slope)];
        for &(class, count) in pattern.0.iter() {
            let Shares { first_group, largest, free } = &self.shares[class];
            let weight = |own: usize| {
                let group = &state.design.classes[class].groups[own];
                f64::from(count) * case.price(first_group + own, group.color) / f64::from(group.count)
            };
            terms.extend(free.iter().map(|&(group, variable)| (variable, weight(group) - weight(*largest))));
        }
        let row = self.projection.add_row(terms, state.ratio - start - case.y * slope);
        self.rows.push((row, index, pattern.clone()));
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
            let violated = state.cases.iter().zip(known).enumerate().filter_map(|(index, (case, known))| {
                let (new, change) = (batches.lines(case), self.change_in_y(index));
                let weights: Vec<_> = new
                    .0
                    .iter()
                    .zip(&self.lines[index].0)
                    .map(|(new, old)| new.0 + case.y * new.1 + change * old.1)
                    .collect();
                let weighed = known.patterns.iter().map(|pattern| (pattern.total(&weights), index, pattern));
                weighed.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|(weight, ..)| *weight > level)
            });
            let mut violated: Vec<_> = violated.collect();
            violated.retain(|&(_, case, pattern)| {
                !self.rows.iter().any(|row| row.1 == case && row.2 == *pattern)
            });
            if violated.is_empty() {
                return Some(design);
            }
            // Many cases are nearly alike, and the row of one often mends the others.
            violated.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (_, case, pattern) in violated.into_iter().take(30) {
                self.add_pattern(state, case, pattern);
            }
        }
    }

    fn tight(&self) -> Vec<Tight> {
        let tight = self.projection.multipliers().filter_map(|(row, multiplier)| {
            let (_, case, pattern) = &self.rows[self.rows.binary_search_by_key(&row, |row| row.0).ok()?];
            (multiplier > 0.0).then(|| Tight { case: *case, pattern: pattern.clone(), multiplier })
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
            model.add_pattern(self, row.case, &row.pattern);
        }
        let mut cases = self.cases.clone();
        let mut outcome = None;
        for _ in 0..12 {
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
                case.y = (self.cases[index].y + model.change_in_y(index)).clamp(0.0, 1.0);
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
