//! The online algorithms themselves, run on exact sizes.
//!
//! One packer serves every family. The bounded-space algorithms are those whose classes have a
//! single group without partners, and Epstein's algorithm is a pairing algorithm.

pub mod adversary;
pub mod baseline;
mod plan;

use std::collections::VecDeque;

use num_bigint::BigInt;
use num_traits::Signed;

use crate::error::{Result, require};
use crate::model::Algorithm;
use crate::number::{Rational, compare, int, is_size};
use plan::Plan;

/// Packs items one at a time, as an algorithm prescribes.
///
/// ```
/// use ccverify::{Algorithm, Packer, Rational};
///
/// let mut packer = Packer::new(&Algorithm::paper(3)?)?;
/// let size = Rational::new(2.into(), 5.into());
/// let bins = [packer.pack(&size)?, packer.pack(&size)?, packer.pack(&size)?];
/// assert_eq!(bins, [0, 0, 1]);
/// assert_eq!(packer.cost().to_string(), "2");
/// # Ok::<(), ccverify::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Packer {
    plan: Plan,
    groups: Vec<GroupState>,
    /// For each bin, the group that opened it; `None` for sand.
    bins: Vec<Option<usize>>,
    /// The open bin of sand, and its room.
    sand: Option<(usize, Rational)>,
}

#[derive(Clone, Debug, Default)]
struct GroupState {
    /// `share * n - items so far`, over the shares' common denominator.
    credit: BigInt,
    /// The bin of the last batch, and how many items that batch still takes.
    batch: (usize, u32),
    /// The bins that hold one of its batches and nothing else, oldest first.
    lonely: VecDeque<usize>,
}

impl Packer {
    /// Fails for a table of weights, which describes no algorithm.
    pub fn new(algorithm: &Algorithm) -> Result<Self> {
        let plan = Plan::of(algorithm)?;
        Ok(Self {
            groups: vec![GroupState::default(); plan.groups.len()],
            plan,
            bins: Vec::new(),
            sand: None,
        })
    }

    /// Packs the next item and returns its bin. Bins are numbered from 0 as they are opened.
    ///
    /// A size outside (0, 1] is an error and changes nothing.
    pub fn pack(&mut self, size: &Rational) -> Result<usize> {
        // `Rational::new_raw` lets a caller build what no arithmetic does.
        require!(size.denom().is_positive(), "the size {size} has no positive denominator");
        require!(is_size(size), "the size {size} is outside (0, 1]");
        let class = self.plan.lowers.partition_point(|lower| compare(lower, size).is_ge());
        if class == self.plan.lowers.len() {
            return self.pack_sand(size);
        }
        let group = self.choose_group(class);
        if self.groups[group].batch.1 == 0 {
            self.groups[group].batch = (self.place_batch(group), self.plan.groups[group].count);
        }
        self.groups[group].batch.1 -= 1;
        Ok(self.groups[group].batch.0)
    }

    /// The size of a bin, or `None` if there is no such bin yet.
    pub fn bin_size(&self, bin: usize) -> Option<&Rational> {
        Some(self.bins.get(bin)?.map_or(&self.plan.unit, |group| &self.plan.groups[group].bin_size))
    }

    /// The total size of the bins in use: their number, unless the bins vary in size.
    pub fn cost(&self) -> Rational {
        let mut opened = vec![0usize; self.groups.len()];
        self.bins.iter().flatten().for_each(|&group| opened[group] += 1);
        let sand = int(self.bins.len() - opened.iter().sum::<usize>());
        self.plan
            .groups
            .iter()
            .zip(opened)
            .fold(sand, |cost, (group, bins)| cost + &group.bin_size * int(bins))
    }

    /// The group that is furthest behind its share, the first on a tie.
    fn choose_group(&mut self, class: usize) -> usize {
        let own = self.plan.groups_of[class].clone();
        let mut chosen = own.start;
        if own.len() > 1 {
            for group in own {
                self.groups[group].credit += &self.plan.groups[group].share;
                if self.groups[group].credit > self.groups[chosen].credit {
                    chosen = group;
                }
            }
            self.groups[chosen].credit -= &self.plan.whole_share;
        }
        chosen
    }

    /// The oldest bin with a lonely batch of a partner, or else a new bin.
    fn place_batch(&mut self, group: usize) -> usize {
        let partners = &self.plan.groups[group].partners;
        let waiting =
            partners.iter().filter_map(|&partner| Some((*self.groups[partner].lonely.front()?, partner)));
        if let Some((bin, partner)) = waiting.min() {
            self.groups[partner].lonely.pop_front();
            return bin;
        }
        if !partners.is_empty() {
            self.groups[group].lonely.push_back(self.bins.len());
        }
        self.bins.push(Some(group));
        self.bins.len() - 1
    }

    fn pack_sand(&mut self, size: &Rational) -> Result<usize> {
        let (bin, room) = match &self.sand {
            Some((bin, room)) if compare(size, room).is_le() => (*bin, baseline::take(room, size)?),
            _ => (self.bins.len(), baseline::take(&self.plan.unit, size)?),
        };
        self.bins.resize(self.bins.len().max(bin + 1), None);
        self.sand = Some((bin, room));
        Ok(bin)
    }
}
