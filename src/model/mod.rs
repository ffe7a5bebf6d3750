//! Algorithms, and the classes and weighted cases that their analysis consists of.
//!
//! Every family rests on the weighting argument (Epstein, Theorems 2, 7 and 9): each run costs at
//! most the total weight of its items in some case, plus a constant. So the ratio is at most the
//! weight of the heaviest bin, per unit of that bin's cost. The checker trusts this folder.

mod case;
mod class;
pub mod epstein;
mod family;
pub mod form;
mod group;
pub mod harmonic;
pub mod lonely;
pub mod pairing;
pub mod phases;
pub mod states;
pub mod variable;
pub mod weighing;
pub mod weights;

pub use case::{Bin, Case, Knapsack, Level, Pricing, Stretch, dot};
pub use class::{Class, Smallest, check_names, most_that_fit};
pub use family::{Family, Problem, Scheme, cardinality, listed_bins};
pub use group::{Color, Group, SandGroup, Side};

use num_traits::Signed;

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
pub struct Algorithm(pub(crate) Parameters);

#[derive(Clone, Debug, PartialEq)]
pub enum Parameters {
    Epstein(Epstein),
    Harmonic(Harmonic),
    Variable(Variable),
    Pairing(Pairing),
    Weights(Weights),
}

impl Algorithm {
    pub(crate) fn scheme(&self) -> &dyn Scheme {
        match &self.0 {
            Parameters::Epstein(a) => a,
            Parameters::Harmonic(a) => a,
            Parameters::Variable(a) => a,
            Parameters::Pairing(a) => a,
            Parameters::Weights(a) => a,
        }
    }

    pub(crate) fn as_pairing(&self) -> Option<&Pairing> {
        if let Parameters::Pairing(pairing) = &self.0 { Some(pairing) } else { None }
    }

    pub(crate) fn as_table(&self) -> Option<&Weights> {
        if let Parameters::Weights(table) = &self.0 { Some(table) } else { None }
    }

    pub(crate) fn as_epstein(&self) -> Option<&Epstein> {
        if let Parameters::Epstein(epstein) = &self.0 { Some(epstein) } else { None }
    }

    /// The family that it belongs to.
    pub fn family(&self) -> Family {
        match self.0 {
            Parameters::Epstein(_) => Family::Epstein,
            Parameters::Harmonic(_) => Family::Harmonic,
            Parameters::Variable(_) => Family::Variable,
            Parameters::Pairing(_) => Family::Pairing,
            Parameters::Weights(_) => Family::Weights,
        }
    }

    pub(crate) fn problem(&self) -> Problem {
        self.scheme().problem()
    }

    /// The cardinality, where all bins have the same one.
    pub fn k(&self) -> Option<u32> {
        self.problem().k()
    }

    /// The classes, from the largest down.
    pub(crate) fn classes(&self) -> &[Class] {
        self.scheme().classes()
    }

    /// Where sand ends, if there is any.
    pub(crate) fn sand(&self) -> Option<&Rational> {
        self.classes().last().map(|class| &class.lower).filter(|floor| floor.is_positive())
    }

    /// The cases. Those of a pairing algorithm depend on prices, which `priced` supplies.
    pub(crate) fn cases(&self, priced: impl FnOnce(&Pairing) -> Result<Vec<Case>>) -> Result<Vec<Case>> {
        self.as_pairing().map_or_else(|| self.scheme().cases(), priced)
    }
}

macro_rules! algorithm_from {
    ($($family:ident),*) => {$(
        impl From<$family> for Algorithm {
            fn from(algorithm: $family) -> Self {
                Self(Parameters::$family(algorithm))
            }
        }
    )*};
}
algorithm_from!(Epstein, Harmonic, Variable, Pairing, Weights);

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
