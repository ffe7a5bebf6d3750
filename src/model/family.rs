//! What every family has to say about one of its algorithms.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Bin, Case, Class};
use crate::error::Result;
use crate::number::Rational;

/// A kind of algorithm. It displays as files and flags spell it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Family {
    /// The red and white algorithm of Epstein's paper.
    Epstein,
    /// CCH, perhaps with resource augmentation.
    Harmonic,
    /// CCVH, for bins of several sizes.
    Variable,
    /// Classes with white and red groups. The records are of this family.
    Pairing,
    /// A table of weights, behind which no algorithm stands.
    Weights,
}

pub trait Scheme {
    /// The algorithm, as the subject of a sentence.
    fn subject(&self) -> String;

    /// What the subject leaves out, as in "with the given alpha".
    fn qualifier(&self) -> Option<String> {
        None
    }

    fn problem(&self) -> Problem;

    /// From the largest down. What lies below them all is sand.
    fn classes(&self) -> &[Class];

    /// The cases, apart from those that depend on prices.
    fn cases(&self) -> Result<Vec<Case>> {
        Ok(Vec::new())
    }

    /// By how much the cost of a run can exceed its weight. A table of weights has no runs.
    fn additive_constant(&self, cases: &[Case]) -> Result<Option<Rational>>;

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
    /// No algorithm: only a bound on the weight of a bin with this cardinality, and items up to this size.
    Weights(Option<u32>, Rational),
}

impl Problem {
    /// The cardinality, where all bins have the same one.
    pub fn k(&self) -> Option<u32> {
        match self {
            Self::Unit(k) | Self::Weights(k, _) => *k,
            Self::Augmented(bin) => Some(bin.slots),
            Self::Variable(_) => None,
        }
    }
}

/// As in "for k = 4", or "without a cardinality".
pub fn cardinality(k: Option<u32>) -> String {
    k.map_or("without a cardinality".to_owned(), |k| format!("for k = {k}"))
}

/// As in `7/10:3,1:4`.
pub fn listed_bins(bins: &[Bin]) -> String {
    bins.iter().map(|bin| format!("{}:{}", bin.capacity, bin.slots)).join(",")
}
