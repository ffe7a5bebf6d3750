//! What every family has to say about one of its algorithms.

use std::fmt;

use itertools::Itertools;

use super::{Bin, Case, Class, Rules};
use crate::error::Result;
use crate::number::Rational;

pub trait Scheme {
    /// The family's name, as files and flags spell it.
    fn family(&self) -> &'static str;

    /// The algorithm, as the subject of a sentence.
    fn subject(&self) -> String;

    /// What the subject leaves out, as in "with the given alpha".
    fn qualifier(&self) -> Option<String> {
        None
    }

    fn problem(&self) -> Problem;

    /// From the largest down. What lies below them all is sand.
    fn classes(&self) -> &[Class];

    /// The cases, or `None` where they depend on prices.
    fn cases(&self) -> Option<Vec<Case>>;

    /// By how much the cost of a run can exceed its weight. A table of weights has no runs.
    fn additive_constant(&self, cases: &[Case]) -> Result<Option<Rational>>;

    /// How it packs. A table of weights does not.
    fn rules(&self) -> Option<Rules>;

    /// A heading for the parameters, and each class's entry under it.
    fn parameters(&self) -> Option<(&'static str, Vec<String>)>;

    /// Whether it keeps a bounded number of bins open.
    fn is_bounded_space(&self) -> bool {
        false
    }

    /// The first version of the certificate format that can hold it.
    fn version(&self) -> u32 {
        1
    }
}

/// What a ratio is a ratio for. Two ratios compare only if their problems are equal.
#[derive(Clone, Debug, PartialEq)]
pub enum Problem {
    /// Bins of size 1 for the algorithm and the optimum, with this cardinality or with none.
    Unit(Option<u32>),
    /// The optimum's bins are smaller than the algorithm's.
    Augmented(Bin),
    /// Both choose among these bins.
    Variable(Vec<Bin>),
    /// No algorithm: only a bound on the weight of a bin with this cardinality.
    Weights(Option<u32>),
}

impl Problem {
    /// The cardinality, where all bins have the same one.
    pub fn k(&self) -> Option<u32> {
        match self {
            Self::Unit(k) | Self::Weights(k) => *k,
            Self::Augmented(bin) => Some(bin.slots),
            Self::Variable(_) => None,
        }
    }

    /// The bins that the optimum may use.
    pub fn offline_bins(&self) -> Vec<Bin> {
        match self {
            Self::Unit(k) | Self::Weights(k) => vec![Bin::unit(k.unwrap_or(u32::MAX))],
            Self::Augmented(bin) => vec![bin.clone()],
            Self::Variable(bins) => bins.clone(),
        }
    }
}

/// As in "for k = 4", or "without a cardinality".
pub fn cardinality(k: Option<u32>) -> String {
    k.map_or("without a cardinality".to_owned(), |k| format!("for k = {k}"))
}

/// As in `7/10:3,1:4`.
pub(super) fn listed_bins(bins: &[Bin]) -> String {
    bins.iter().map(|bin| format!("{}:{}", bin.capacity, bin.slots)).join(",")
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unit(k) => write!(f, "a competitive ratio {}", cardinality(*k)),
            Self::Augmented(bin) => {
                write!(f, "a ratio for k = {} with augmentation b = {}", bin.slots, bin.capacity.recip())
            }
            Self::Variable(bins) => write!(f, "a ratio on the bins {}", listed_bins(bins)),
            Self::Weights(k) => write!(f, "a bound on a table of weights {}", cardinality(*k)),
        }
    }
}
