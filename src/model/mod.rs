//! Algorithms, and the classes and weighted cases that their analysis consists of.
//!
//! Every family rests on the weighting argument (Epstein, Theorems 2, 7 and 9): each run costs at
//! most the total weight of its items in some case, plus a constant. So the ratio is at most the
//! weight of the heaviest bin, per unit of that bin's cost. The checker trusts this folder.

mod case;
mod class;
pub mod epstein;
pub mod harmonic;
pub mod lonely;
pub mod pairing;
pub mod variable;
pub mod weights;

pub use case::{Bin, Case, Knapsack};
pub use class::Class;

use crate::error::{Error, Result, require};
use crate::limits;
use crate::number::Rational;
use epstein::Epstein;
use harmonic::Harmonic;
use pairing::Pairing;
use variable::Variable;
use weights::Weights;

/// A valid algorithm of any family, or a table of weights.
///
/// ```
/// use ccverify::Algorithm;
///
/// let harmonic = Algorithm::parse(r#"{"family": "harmonic", "k": 5, "b": "3/2"}"#)?;
/// assert_eq!(ccverify::check(&harmonic)?.ratio().to_string(), "9/5");
/// # Ok::<(), ccverify::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Algorithm(pub(crate) Family);

#[derive(Clone, Debug, PartialEq)]
pub enum Family {
    Epstein(Epstein),
    Harmonic(Harmonic),
    Variable(Variable),
    Pairing(Pairing),
    Weights(Weights),
}

/// The families' names, as files and flags spell them.
pub const FAMILIES: [&str; 5] = ["epstein", "harmonic", "variable", "pairing", "weights"];

impl Algorithm {
    /// The algorithm of Epstein's paper for k = 3, 4, 5 or 6.
    pub fn paper(k: u32) -> Result<Self> {
        Ok(Self(Family::Epstein(Epstein::paper(k)?)))
    }

    pub(crate) fn family(&self) -> &'static str {
        match &self.0 {
            Family::Epstein(_) => "epstein",
            Family::Harmonic(_) => "harmonic",
            Family::Variable(_) => "variable",
            Family::Pairing(_) => "pairing",
            Family::Weights(_) => "weights",
        }
    }

    /// The cardinality, where all bins have the same one.
    pub(crate) fn k(&self) -> Option<u32> {
        match &self.0 {
            Family::Epstein(a) => Some(a.k()),
            Family::Harmonic(a) => Some(a.k()),
            Family::Variable(_) => None,
            Family::Pairing(a) => a.k(),
            Family::Weights(a) => Some(a.k()),
        }
    }

    /// The classes, from the largest down.
    pub(crate) fn classes(&self) -> &[Class] {
        match &self.0 {
            Family::Epstein(a) => a.classes(),
            Family::Harmonic(a) => a.classes(),
            Family::Variable(a) => a.classes(),
            Family::Pairing(a) => a.classes(),
            Family::Weights(a) => a.classes(),
        }
    }

    /// The cases. Those of a pairing algorithm depend on prices, which `priced` supplies.
    pub(crate) fn cases(&self, priced: impl FnOnce(&Pairing) -> Result<Vec<Case>>) -> Result<Vec<Case>> {
        Ok(match &self.0 {
            Family::Epstein(a) => a.cases(),
            Family::Harmonic(a) => a.cases(),
            Family::Variable(a) => a.cases(),
            Family::Pairing(a) => priced(a)?,
            Family::Weights(a) => a.cases(),
        })
    }

    /// By how much the cost of a run can exceed its weight. A table of weights has no runs.
    pub(crate) fn additive_constant(&self, cases: &[Case]) -> Result<Option<Rational>> {
        Ok(match &self.0 {
            Family::Epstein(a) => Some(a.additive_constant()),
            Family::Harmonic(a) => Some(a.additive_constant()),
            Family::Variable(a) => Some(a.additive_constant()?),
            Family::Pairing(a) => Some(a.additive_constant(cases)?),
            Family::Weights(_) => None,
        })
    }
}

fn check_cardinality(k: u32) -> Result<()> {
    require!(k >= 1, "k is 0, but a bin must hold at least one item");
    require!(k <= limits::K, "k = {k} passes the limit of {}", limits::K);
    Ok(())
}

fn check_table_size(classes: usize, cases: usize) -> Result<()> {
    if cases > limits::CASES {
        return Err(Error::limit(format!("the analysis has more than the limit of {} cases", limits::CASES)));
    }
    if classes * cases > limits::WEIGHTS {
        return Err(Error::limit(format!(
            "{classes} classes in {cases} cases pass the limit of {} weights",
            limits::WEIGHTS
        )));
    }
    Ok(())
}
