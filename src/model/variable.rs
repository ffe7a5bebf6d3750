//! CCVH, the bounded-space algorithm for bins of several sizes (Epstein, Theorems 7 and 8).
//!
//! Each critical size `size / order` of a bin, for orders up to its cardinality, ends a class whose
//! items go `order` to such a bin. A bin costs its size.

use std::collections::{BTreeMap, BTreeSet};

use super::family::listed_bins;
use super::{Bin, Case, Class, Problem, Scheme, check_cardinality, check_table_size};
use crate::error::{Result, require};
use crate::limits;
use crate::number::{Rational, common_denominator, int, is_size, total};

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    bins: Vec<Bin>,
    classes: Vec<Class>,
    /// For each class, the size of the bins it uses and how many items go into one.
    pub uses: Vec<(Rational, u32)>,
}

impl Variable {
    /// From each bin's size and cardinality.
    pub fn new(bins: Vec<(Rational, u32)>) -> Result<Self> {
        let mut sizes = BTreeSet::new();
        for ((size, k), i) in bins.iter().zip(1..) {
            require!(is_size(size), "bin {i} has size {size}, outside (0, 1]");
            require!(sizes.insert(size), "bin {i} repeats the size {size}");
            check_cardinality(*k).map_err(|error| error.at(format!("bin {i}")))?;
        }
        require!(sizes.contains(&int(1)), "no bin has size 1, so the largest items would fit nowhere");
        let bits = common_denominator(sizes)?.bits();
        require!(
            bits <= limits::BIN_BITS,
            "the bin sizes' common denominator passes the limit of {} bits",
            limits::BIN_BITS
        );
        let critical_sizes: usize = bins.iter().map(|(_, k)| *k as usize).sum();
        require!(
            critical_sizes <= limits::CLASSES,
            "the cardinalities sum to {critical_sizes}, past the limit of {} classes",
            limits::CLASSES
        );
        check_table_size(critical_sizes, bins.len())?;

        // Of equal critical sizes the lowest order wins: a bin of order 1 never stays open.
        let mut critical: BTreeMap<Rational, (Rational, u32)> = BTreeMap::new();
        for (size, k) in &bins {
            for order in 1..=*k {
                let used = critical.entry(size / int(order)).or_insert((size.clone(), order));
                if order < used.1 {
                    *used = (size.clone(), order);
                }
            }
        }
        let (ends, uses): (Vec<_>, Vec<_>) = critical.into_iter().rev().unzip();
        let ends = ends.into_iter().enumerate().map(|(i, end)| (Class::default_name(i), end)).collect();
        let bins = bins
            .into_iter()
            .map(|(size, slots)| Bin { capacity: size.clone(), slots, cost: size, varies: true })
            .collect();
        Ok(Self { bins, classes: Class::partition(ends, int(0))?, uses })
    }

    pub fn bins(&self) -> &[Bin] {
        &self.bins
    }
}

impl Scheme for Variable {
    fn subject(&self) -> String {
        format!("CCVH on the bins {}", listed_bins(&self.bins))
    }

    fn problem(&self) -> Problem {
        Problem::Variable(self.bins.clone())
    }

    fn classes(&self) -> &[Class] {
        &self.classes
    }

    /// One weight function, each class's upper end, on each bin.
    fn cases(&self) -> Result<Vec<Case>> {
        let weights: Vec<_> = self.classes.iter().map(|class| class.upper.clone()).collect();
        Ok(self.bins.iter().map(|bin| Case::new("w", bin.clone(), weights.clone())).collect())
    }

    /// Closed bins weigh their size, so the excess is at most the size of the open ones.
    fn additive_constant(&self, _: &[Case]) -> Result<Option<Rational>> {
        let open: Vec<_> = self.uses.iter().map(|(_, order)| u32::from(*order > 1)).collect();
        total(&open, self.uses.iter().map(|(size, _)| size)).map(Some)
    }

    fn is_bounded_space(&self) -> bool {
        true
    }
}
