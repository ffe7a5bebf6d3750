//! A design's weights in doubles, as linear functions of a case's y and bonuses.
//!
//! With a bonus a weight is the largest of a few such functions. A [`Piece`] names one of them.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::design::Design;
use crate::knapsack::propose::Sparse;
use crate::model::Color;

/// `constant + by_y * y + by_bonus * d`, where d is the bonus of the class in question.
pub type Line = [f64; 3];

const FULL: Line = [1.0, 0.0, 0.0];
const REDUCED: Line = [1.0, 0.0, -1.0];

/// A case's prices.
#[derive(Clone)]
pub struct Prices {
    /// The price of the white groups. The red ones cost `1 - y`.
    pub y: f64,
    /// The classes that gain from a bonus, rising, each with its bonus.
    pub bonuses: Vec<(usize, f64)>,
}

/// One of a case's two functions, on one of the pieces where it is linear.
#[derive(Clone, PartialEq)]
pub struct Piece {
    pub low: bool,
    /// For each class with a bonus: `None` where `early` decides, and otherwise as bits the groups
    /// whose price the bonus reduces.
    late: Vec<(usize, Option<u128>)>,
}

struct Batch {
    class: usize,
    /// Batches for each item of the group, or for each unit of its sand.
    rate: f64,
    share: f64,
    exact: bool,
    /// The price m.
    shared: Line,
}

/// A design's groups, laid out for weighing many cases.
pub struct Batches {
    groups: Vec<Batch>,
    groups_of: Vec<Range<usize>>,
    bigs: usize,
    lowers: Vec<f64>,
    /// The weights if no group is lonely.
    paired: Vec<Line>,
}

/// What each class weighs beyond the sand that it displaces, and last what the empty bin weighs.
#[derive(Clone)]
pub struct Lines(pub Vec<Line>);

fn add_multiple(sum: &mut Line, factor: f64, line: Line) {
    sum.iter_mut().zip(line).for_each(|(sum, term)| *sum += factor * term);
}

pub fn value(line: Line, y: f64, bonus: f64) -> f64 {
    line[0] + line[1] * y + line[2] * bonus
}

impl Batches {
    pub fn of(design: &Design) -> Self {
        let (lowers, has_singles) = (design.lowers(), design.has_singles());
        let batch = |(class, group): (usize, &super::design::Group)| Batch {
            class,
            rate: design.held(group).recip(),
            share: group.share,
            exact: has_singles && design.may_be_exact(class, group),
            shared: match group.color {
                _ if group.shares_no_bin => [0.0; 3],
                Color::White => [0.0, 1.0, 0.0],
                Color::Red => [1.0, -1.0, 0.0],
            },
        };
        let groups: Vec<_> = design.groups().map(batch).collect();
        let mut paired = vec![[0.0; 3]; lowers.len() + 1];
        groups
            .iter()
            .for_each(|group| add_multiple(&mut paired[group.class], group.share * group.rate, group.shared));
        let first = |class: usize| groups.partition_point(|group| group.class < class);
        let groups_of = (0..paired.len()).map(|class| first(class)..first(class + 1)).collect();
        Self { groups, groups_of, bigs: design.bigs(), lowers, paired }
    }

    /// The weights from the full prices.
    pub fn full(&self, lonely: &FixedBitSet) -> Lines {
        let mut lines = self.paired.clone();
        for group in lonely.ones().map(|group| &self.groups[group]) {
            add_multiple(
                &mut lines[group.class],
                group.share * group.rate,
                [1.0 - group.shared[0], -group.shared[1], 0.0],
            );
        }
        let sand = lines[self.lowers.len()];
        if sand != [0.0; 3] {
            lines.iter_mut().zip(&self.lowers).for_each(|(line, lower)| add_multiple(line, -lower, sand));
        }
        Lines(lines)
    }

    /// The functions of a case, each on the piece that holds the prices.
    pub fn pieces(&self, lonely: &FixedBitSet, prices: &Prices) -> Vec<Piece> {
        let late = prices.bonuses.iter().map(|&(class, bonus)| {
            let helped = self.groups_of[class].clone().zip(0..u128::BITS).filter(|&(group, _)| {
                lonely.contains(group) && 1.0 - bonus > value(self.groups[group].shared, prices.y, 0.0)
            });
            let late = Some(helped.map(|(_, bit)| 1 << bit).sum());
            let weight = |late| {
                value(
                    self.cost(lonely, &Piece { low: false, late: vec![(class, late)] }, class),
                    prices.y,
                    bonus,
                )
            };
            (class, late.filter(|_| weight(late) >= weight(None)))
        });
        let high = Piece { low: false, late: late.collect() };
        if high.late.is_empty() { vec![high] } else { vec![high.clone(), Piece { low: true, ..high }] }
    }

    /// What an item weighs if it goes to this group, apart from the low function's bonus.
    pub fn price(&self, lonely: &FixedBitSet, piece: &Piece, group: usize) -> Line {
        let Batch { class, rate, exact, shared, .. } = self.groups[group];
        let bit = 1u128.checked_shl((group - self.groups_of[class].start) as u32).unwrap_or(0);
        let price = match piece.late.iter().find(|(own, _)| *own == class) {
            _ if !lonely.contains(group) || (piece.low && class < self.bigs) => shared,
            Some((_, Some(helped))) if helped & bit != 0 => REDUCED,
            Some((_, late)) if exact || late.is_some() => shared,
            _ => FULL,
        };
        price.map(|term| term * rate)
    }

    fn cost(&self, lonely: &FixedBitSet, piece: &Piece, class: usize) -> Line {
        let mut line = [0.0; 3];
        for group in self.groups_of[class].clone() {
            add_multiple(&mut line, self.groups[group].share, self.price(lonely, piece, group));
        }
        line
    }

    /// The weights on a piece, from those for the full prices.
    pub fn on(&self, lonely: &FixedBitSet, piece: &Piece, mut lines: Lines) -> Lines {
        let sand = lines.0[self.lowers.len()];
        let bigs = 0..if piece.low { self.bigs } else { 0 };
        for class in bigs.chain(piece.late.iter().map(|(class, _)| *class)) {
            lines.0[class] = self.cost(lonely, piece, class);
            lines.0[class][2] += f64::from(piece.low && class >= self.bigs);
            add_multiple(&mut lines.0[class], -self.lowers[class], sand);
        }
        lines
    }

    /// The classes whose exact group is lonely and may share a bin with a lonely big class.
    pub fn gaining(&self, lonely: &FixedBitSet) -> impl Iterator<Item = usize> {
        let smallest_big =
            lonely.ones().map(|group| self.groups[group].class).take_while(|&class| class < self.bigs).last();
        let free = smallest_big.map_or(0.0, |class| 1.0 - self.lowers[class] - 1e-12);
        let exact = lonely.ones().map(|group| &self.groups[group]).filter(|group| group.exact);
        exact.map(|group| group.class).filter(move |&class| self.lowers[class] < free)
    }
}

impl Lines {
    pub fn at(&self, prices: &Prices) -> Weights {
        let mut weights: Vec<_> = self.0.iter().map(|&line| value(line, prices.y, 0.0)).collect();
        prices.bonuses.iter().for_each(|&(class, bonus)| weights[class] += self.0[class][2] * bonus);
        Weights(weights)
    }

    /// A pattern's weight without the bonuses, as `(start, slope)` in y.
    pub fn of(&self, pattern: &Sparse) -> (f64, f64) {
        let mut sum = self.0[self.0.len() - 1];
        pattern.0.iter().for_each(|&(class, count)| add_multiple(&mut sum, count.into(), self.0[class]));
        (sum[0], sum[1])
    }

    /// A pattern's slopes in y and in each bonus.
    pub fn slopes(&self, pattern: &Sparse, prices: &Prices) -> Vec<f64> {
        let count =
            |class: usize| pattern.0.iter().find(|(own, _)| *own == class).map_or(0, |(_, count)| *count);
        let bonuses = prices.bonuses.iter().map(|&(class, _)| f64::from(count(class)) * self.0[class][2]);
        [self.of(pattern).1].into_iter().chain(bonuses).collect()
    }
}

/// [`Lines`] at some prices.
pub struct Weights(pub Vec<f64>);

impl Weights {
    pub fn empty_bin(&self) -> f64 {
        self.0[self.0.len() - 1]
    }

    pub fn of(&self, pattern: &Sparse) -> f64 {
        self.empty_bin() + pattern.total(&self.0)
    }

    pub fn heaviest<'a>(&self, patterns: &'a [Sparse]) -> Option<(f64, &'a Sparse)> {
        patterns.iter().map(|pattern| (self.of(pattern), pattern)).max_by(|a, b| a.0.total_cmp(&b.0))
    }
}

impl Prices {
    /// y and the bonuses.
    pub fn values(&self) -> impl Iterator<Item = f64> {
        [self.y].into_iter().chain(self.bonuses.iter().map(|(_, bonus)| *bonus))
    }

    /// After these changes to y and the bonuses.
    pub fn moved(&self, changes: &[f64]) -> Self {
        let bonuses = self.bonuses.iter().zip(&changes[1..]);
        Self {
            y: (self.y + changes[0]).clamp(0.0, 1.0),
            bonuses: bonuses
                .map(|(&(class, bonus), change)| (class, (bonus + change).clamp(0.0, 1.0)))
                .collect(),
        }
    }
}
