//! An accepted certificate of either kind.

use std::path::Path;

use crate::certificate::lower;
use crate::checker::{self, LowerTheorem, Theorem};
use crate::error::Result;
use crate::input::certificate;
use crate::model::{Algorithm, Problem};
use crate::number::{Rational, decimal_down, with_decimal};
use crate::store;

#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "few of these exist at a time")]
pub enum Proved {
    Upper(Theorem),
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
    pub fn verify(text: &str) -> Result<Self> {
        match certificate::format(text) {
            Some(lower::FORMAT) => checker::accept_lower(certificate::parse_lower(text)?).map(Self::Lower),
            _ => checker::accept(certificate::parse(text)?).map(Self::Upper),
        }
    }

    /// Verifies a certificate, or proves an algorithm file.
    pub fn verify_or_prove(text: &str) -> Result<Self> {
        match certificate::format(text) {
            Some(_) => Self::verify(text),
            None => crate::prove::check(&Algorithm::parse(text)?).map(Self::Upper),
        }
    }

    pub fn ratio(&self) -> &Rational {
        match self {
            Self::Upper(theorem) => theorem.ratio(),
            Self::Lower(theorem) => theorem.ratio(),
        }
    }

    pub fn problem(&self) -> Problem {
        match self {
            Self::Upper(theorem) => theorem.algorithm().problem(),
            Self::Lower(theorem) => Problem::Unit(theorem.k()),
        }
    }

    /// The algorithm's family, or `lower`.
    pub fn kind(&self) -> &'static str {
        if let Self::Upper(theorem) = self { theorem.algorithm().family() } else { "lower" }
    }

    /// As in "7/4 = 1.75 as a competitive ratio for k = 3".
    pub fn summary(&self) -> String {
        match self {
            Self::Upper(_) => format!("{} as {}", with_decimal(self.ratio()), self.problem()),
            Self::Lower(_) => {
                format!("{} as a lower bound on {}", decimal_down(self.ratio(), 9), self.problem())
            }
        }
    }

    /// Whether the two bound the same thing from the same side.
    pub fn competes_with(&self, other: &Self) -> bool {
        self.problem() == other.problem() && std::mem::discriminant(self) == std::mem::discriminant(other)
    }

    /// Whether it has a better ratio, or the same with more proved about it.
    pub fn beats(&self, other: &Self) -> bool {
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

    pub fn to_json(&self) -> String {
        match self {
            Self::Upper(theorem) => theorem.to_json(),
            Self::Lower(theorem) => theorem.adversary().to_json(),
        }
    }

    /// Writes the certificate to a file, whole or not at all.
    pub fn save(&self, path: &Path) -> Result<()> {
        match self {
            Self::Upper(theorem) => theorem.save(path),
            Self::Lower(theorem) => store::write_atomically(path, &theorem.adversary().to_json()),
        }
    }
}
