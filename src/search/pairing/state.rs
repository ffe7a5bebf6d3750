//! A design with its cases, each at its best price, and the heavy patterns met so far.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;

use super::design::Design;
use crate::model::Color;
use crate::model::lonely::maximal_sets;
use crate::search::propose::{Query, Sparse, heavier_patterns};

/// Designs with more cases are not pursued: their certificates would be too large.
const MOST_CASES: usize = 600;
/// Designs whose knapsacks take more nodes are not pursued either.
const MOST_NODES: u64 = 300_000;
/// Patterns kept for each case.
const POOL: usize = 10;
/// Weights closer than this are equal.
pub const PRECISION: f64 = 1e-9;

#[derive(Clone)]
pub struct Case {
    pub lonely: FixedBitSet,
    /// The price of the white groups outside the set. The red ones cost `1 - y`.
    pub y: f64,
    pub patterns: Vec<Sparse>,
}

/// A pattern that holds the ratio up, and its part in that. The multipliers sum to 1.
#[derive(Clone)]
pub struct Tight {
    pub case: usize,
    pub pattern: Sparse,
    pub multiplier: f64,
}

#[derive(Clone)]
pub struct State {
    pub design: Design,
    pub lowers: Vec<f64>,
    pub cases: Vec<Case>,
    pub ratio: f64,
    /// From the last step.
    pub tight: Vec<Tight>,
    /// How far the next step may go.
    pub reach: f64,
}

/// A design's groups as batches per item, laid out for weighing many cases.
pub struct Batches {
    /// Each group's class, color and `share / count`.
    groups: Vec<(usize, Color, f64)>,
    /// The weights if no group is lonely.
    paired: Lines,
}

/// Each class's weight in a case, as `(start, slope)` for `start + y * slope`.
#[derive(Clone)]
pub struct Lines(pub Vec<(f64, f64)>);

impl Batches {
    pub fn of(design: &Design) -> Self {
        let groups: Vec<_> = design
            .groups()
            .map(|(class, group)| (class, group.color, group.share / f64::from(group.count)))
            .collect();
        let mut paired = Lines(vec![(0.0, 0.0); design.classes.len()]);
        for &(class, color, batches) in &groups {
            let (start, slope) = paired_price(color);
            paired.0[class].0 += batches * start;
            paired.0[class].1 += batches * slope;
        }
        Self { groups, paired }
    }

    pub fn lines(&self, case: &Case) -> Lines {
        let mut lines = self.paired.clone();
        for group in case.lonely.ones() {
            let (class, color, batches) = self.groups[group];
            let (start, slope) = paired_price(color);
            lines.0[class].0 += batches * (1.0 - start);
            lines.0[class].1 -= batches * slope;
        }
        lines
    }
}

impl Lines {
    pub fn at(&self, y: f64) -> Vec<f64> {
        self.0.iter().map(|(start, slope)| start + y * slope).collect()
    }

    /// A pattern's weight as `(start, slope)`.
    pub fn of(&self, pattern: &Sparse) -> (f64, f64) {
        pattern.0.iter().fold((0.0, 0.0), |sum, &(class, count)| {
            let (start, slope) = self.0[class];
            (sum.0 + f64::from(count) * start, sum.1 + f64::from(count) * slope)
        })
    }
}

/// The price of a group outside the lonely set, as `(start, slope)`.
fn paired_price(color: Color) -> (f64, f64) {
    match color {
        Color::White => (0.0, 1.0),
        Color::Red => (1.0, -1.0),
    }
}

impl Case {
    pub fn price(&self, group: usize, color: Color) -> f64 {
        let (start, slope) = paired_price(color);
        if self.lonely.contains(group) { 1.0 } else { start + self.y * slope }
    }

    /// The best y for the known patterns, and the heaviest of them there.
    fn balance(&self, lines: &Lines) -> (f64, f64) {
        let known: Vec<_> = self.patterns.iter().map(|pattern| lines.of(pattern)).collect();
        let top = |y: f64| {
            let weighed = known.iter().map(|&(start, slope)| (start + y * slope, start, slope));
            weighed.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
        };
        let (mut falling, mut rising) = (top(0.0), top(1.0));
        // Where the heaviest pattern ignores y, the present y is as good as any.
        let mut best = (self.y, top(self.y).0);
        let mut consider = |y: f64, weight: f64| {
            if weight < best.1 - PRECISION / 100.0 {
                best = (y, weight);
            }
        };
        consider(0.0, falling.0);
        consider(1.0, rising.0);
        for _ in 0..known.len() {
            if falling.2 >= 0.0 || rising.2 <= 0.0 {
                break;
            }
            let y = ((falling.1 - rising.1) / (rising.2 - falling.2)).clamp(0.0, 1.0);
            let line = top(y);
            consider(y, line.0);
            if line.0 <= falling.1 + y * falling.2 + PRECISION / 100.0 {
                break;
            }
            *(if line.2 < 0.0 { &mut falling } else { &mut rising }) = line;
        }
        best
    }

    /// Finds the best y and returns the case's maximum, or `floor` if that is larger. Once it is
    /// sure to pass `ceiling`, any value above that will do.
    fn settle(&mut self, lines: Lines, k: u32, lowers: &[f64], floor: f64, ceiling: f64) -> f64 {
        for round in 0..100 {
            let (y, known) = self.balance(&lines);
            self.y = y;
            if known > ceiling && round > 0 {
                return known;
            }
            let query =
                Query { slots: k, above: known.max(floor) + PRECISION, gain: PRECISION, nodes: MOST_NODES };
            match heavier_patterns(lowers, &lines.at(y), query) {
                (_, false) => break,
                (found, _) if found.is_empty() => return known.max(floor),
                (found, _) => self.patterns.extend(found.into_iter().rev().take(3)),
            }
        }
        f64::INFINITY
    }

    /// Forgets the lightest patterns.
    fn trim(&mut self, batches: &Batches) {
        if self.patterns.len() > 2 * POOL {
            let weights = batches.lines(self).at(self.y);
            self.patterns.sort_by_cached_key(|pattern| std::cmp::Reverse(pattern.total(&weights).to_bits()));
            self.patterns.truncate(POOL);
        }
    }
}

/// Settles every case for these shares. Returns the ratio, or `floor` if that is larger.
pub fn settle(cases: &mut [Case], design: &Design, lowers: &[f64], floor: f64, ceiling: f64) -> f64 {
    let batches = Batches::of(design);
    cases
        .iter_mut()
        .map(|case| case.settle(batches.lines(case), design.k, lowers, floor, ceiling))
        .fold(0.0, f64::max)
}

impl State {
    pub fn new(design: Design) -> Option<Self> {
        let blank = Self {
            design: design.clone(),
            lowers: design.lowers(),
            cases: Vec::new(),
            ratio: 0.0,
            tight: Vec::new(),
            reach: 1.0,
        };
        blank.changed(design)
    }

    /// The state of a changed design. Each case starts from the old case that is most like it.
    pub fn changed(&self, mut design: Design) -> Option<Self> {
        let colors: Vec<_> = design.groups().map(|(_, group)| Some(group.color)).collect();
        let sets = maximal_sets(&colors, &design.partners(), MOST_CASES)?;
        let origins: Vec<_> = design.groups().map(|(_, group)| group.origin).collect();
        let lowers = design.lowers();
        // An item keeps its size, just above its old lower end, so its pattern still fits.
        let moved: Vec<_> =
            self.lowers.iter().map(|old| lowers.partition_point(|lower| lower > old)).collect();
        let old_groups = self.design.groups().count();
        let mut surviving = FixedBitSet::with_capacity(old_groups);
        surviving.extend(origins.iter().flatten().copied());
        let same: HashMap<_, _> = self.cases.iter().map(|case| &case.lonely & &surviving).zip(0..).collect();
        let inherit = |lonely: FixedBitSet| {
            let mut before = FixedBitSet::with_capacity(old_groups);
            before.extend(lonely.ones().filter_map(|group| origins[group]));
            let distance = |&old: &usize| {
                let words = before
                    .as_slice()
                    .iter()
                    .zip(self.cases[old].lonely.as_slice())
                    .filter(|(new, old)| new != old);
                words.map(|(new, old)| 4 * (new & !old).count_ones() + (old & !new).count_ones()).sum::<u32>()
            };
            let parent = same.get(&before).copied().or_else(|| (0..self.cases.len()).min_by_key(distance));
            let old = parent.map(|parent| &self.cases[parent]);
            let patterns = old.map_or(Vec::new(), |old| {
                old.patterns.iter().map(|pattern| relabel(pattern, &moved)).collect()
            });
            (Case { lonely, y: old.map_or(0.5, |old| old.y), patterns }, parent)
        };
        let (mut cases, parents): (Vec<_>, Vec<_>) = sets.into_iter().map(inherit).unzip();
        for (index, group) in design.classes.iter_mut().flat_map(|class| &mut class.groups).enumerate() {
            group.origin = Some(index);
        }
        let ratio = settle(&mut cases, &design, &lowers, self.ratio - 0.002, f64::INFINITY);
        // The old tight rows are a good first guess at the new ones.
        let heir = |old: usize| parents.iter().position(|parent| *parent == Some(old));
        let tight = self.tight.iter().filter_map(|row| {
            Some(Tight { case: heir(row.case)?, pattern: relabel(&row.pattern, &moved), ..*row })
        });
        let tight = tight.collect();
        ratio.is_finite().then_some(Self { design, lowers, cases, ratio, tight, reach: self.reach })
    }

    pub fn trim(&mut self) {
        let batches = Batches::of(&self.design);
        self.cases.iter_mut().for_each(|case| case.trim(&batches));
    }
}

fn relabel(pattern: &Sparse, moved: &[usize]) -> Sparse {
    if pattern.0.iter().all(|&(class, _)| moved[class] == class) {
        return pattern.clone();
    }
    let mut items: Vec<(usize, u32)> = Vec::with_capacity(pattern.0.len());
    for &(class, count) in pattern.0.iter() {
        match items.last_mut() {
            Some(last) if last.0 == moved[class] => last.1 += count,
            _ => items.push((moved[class], count)),
        }
    }
    Sparse(items.into())
}
