//! An accepted certificate of either kind.

use std::path::Path;

use crate::certificate::lower;
use crate::checker::{self, LowerTheorem, Theorem};
use crate::error::Result;
use crate::input::certificate;
use crate::model::{Algorithm, Family, Problem};
use crate::number::{Rational, decimal_down, with_decimal};

/// Checks the text of a certificate, and takes nothing in it on trust.
///
/// ```
/// use ccverify::{Algorithm, Rejection, check, verify};
///
/// let forged = check(&Algorithm::paper(3)?)?.to_json().replace("7/4", "5/3");
/// assert_eq!(verify(&forged).unwrap_err().rejection(), Some(Rejection::Witness));
/// # Ok::<(), ccverify::Error>(())
/// ```
pub fn verify(text: &str) -> Result<Theorem> {
    checker::accept(certificate::parse(text)?)
}

/// Checks the text of a lower bound's certificate.
///
/// ```
/// let text = ccverify::LowerTheorem::record(Some(4))?.to_json();
/// assert_eq!(ccverify::verify_lower(&text)?.k(), Some(4));
/// # Ok::<(), ccverify::Error>(())
/// ```
pub fn verify_lower(text: &str) -> Result<LowerTheorem> {
    checker::accept_lower(certificate::parse_lower(text)?)
}

/// Checks the text of a certificate of either kind.
///
/// ```
/// use ccverify::{LowerTheorem, Proved, verify_any};
///
/// let text = LowerTheorem::record(Some(4))?.to_json();
/// assert!(matches!(verify_any(&text)?, Proved::Lower(_)));
/// # Ok::<(), ccverify::Error>(())
/// ```
pub fn verify_any(text: &str) -> Result<Proved> {
    match certificate::format(text) {
        Some(lower::FORMAT) => verify_lower(text).map(Proved::Lower),
        _ => verify(text).map(Proved::Upper),
    }
}

/// A theorem of either kind.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "few of these exist at a time")]
pub enum Proved {
    /// A bound on an algorithm, or on a table of weights.
    Upper(Theorem),
    /// A bound on all algorithms.
    Lower(LowerTheorem),
}

impl From<Theorem> for Proved {
    fn from(theorem: Theorem) -> Self {
        Self::Upper(theorem)
    }
}

impl From<LowerTheorem> for Proved {
    fn from(theorem: LowerTheorem) -> Self {
        Self::Lower(theorem)
    }
}

impl Proved {
    /// Verifies a certificate, or proves an algorithm file.
    pub(crate) fn verify_or_prove(text: &str) -> Result<Self> {
        match certificate::format(text) {
            Some(_) => verify_any(text),
            None => crate::prove::check(&Algorithm::parse(text)?).map(Self::Upper),
        }
    }

    /// The bound.
    pub fn ratio(&self) -> &Rational {
        match self {
            Self::Upper(theorem) => theorem.ratio(),
            Self::Lower(theorem) => theorem.ratio(),
        }
    }

    pub(crate) fn problem(&self) -> Problem {
        match self {
            Self::Upper(theorem) => theorem.algorithm().problem(),
            Self::Lower(theorem) => Problem::Unit(theorem.k()),
        }
    }

    /// The algorithm's family. A lower bound has none.
    pub(crate) fn family(&self) -> Option<Family> {
        if let Self::Upper(theorem) = self { Some(theorem.family()) } else { None }
    }

    /// As in "7/4 = 1.75 as a competitive ratio for k = 3".
    pub(crate) fn summary(&self) -> String {
        match self {
            Self::Upper(_) => format!("{} as {}", with_decimal(self.ratio()), self.problem()),
            Self::Lower(_) => {
                format!("{} as a lower bound on {}", decimal_down(self.ratio(), 9), self.problem())
            }
        }
    }

    /// Whether the two bound the same thing from the same side.
    pub(crate) fn competes_with(&self, other: &Self) -> bool {
        self.problem() == other.problem() && std::mem::discriminant(self) == std::mem::discriminant(other)
    }

    /// Whether it has a better ratio, or the same with more proved about it.
    pub(crate) fn beats(&self, other: &Self) -> bool {
        let rank = |theorem: &Theorem| {
            let lower_bound = theorem.certificate().lower_bound.as_ref().map(|bound| bound.value.clone());
            (theorem.ratio().clone(), std::cmp::Reverse(lower_bound))
        };
        self.competes_with(other)
            && match (self, other) {
                (Self::Upper(own), Self::Upper(other)) => rank(own) < rank(other),
                _ => self.ratio() > other.ratio(),
            }
    }

    /// The certificate, as the text that [`verify_any`](crate::verify_any) reads.
    pub fn to_json(&self) -> String {
        match self {
            Self::Upper(theorem) => theorem.to_json(),
            Self::Lower(theorem) => theorem.to_json(),
        }
    }

    /// Writes the certificate to a file, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        match self {
            Self::Upper(theorem) => theorem.save(path),
            Self::Lower(theorem) => theorem.save(path),
        }
    }
}
