//! The model's values in words, for messages and reports. No verdict rests on them.

use std::fmt;

use itertools::Itertools;
use num_traits::{One, Signed, Zero};

use crate::decimal::decimal_or_fraction;
use crate::model::form::{Form, Weight};
use crate::model::{
    Algorithm, Color, Family, Group, Parameters, Problem, Scheme, Side, cardinality, listed_bins,
};
use crate::number::Rational;

impl Family {
    pub(crate) const ALL: [Self; 5] =
        [Self::Epstein, Self::Harmonic, Self::Variable, Self::Pairing, Self::Weights];
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// As in `6/5 x - 1/10`, from each term's factor and what follows that. A certificate spells formulas this way.
pub fn formula(terms: impl IntoIterator<Item = (Rational, String)>) -> String {
    let mut text = String::new();
    for (factor, names) in terms.into_iter().filter(|(factor, _)| !factor.is_zero()) {
        text += match (text.is_empty(), factor.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let number = Some(factor.abs()).filter(|number| names.is_empty() || !number.is_one());
        text += format!("{} {names}", number.map(|number| number.to_string()).unwrap_or_default()).trim();
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

impl Form {
    fn spelled<'a>(
        &'a self,
        unknowns: &'a [String],
        size: &'a str,
    ) -> impl Iterator<Item = (Rational, String)> + 'a {
        let terms = self
            .terms
            .iter()
            .map(move |(&own, factor)| (factor.clone(), format!("{} {size}", unknowns[own])));
        [(self.constant.clone(), size.to_owned())].into_iter().chain(terms)
    }

    pub fn text(&self, unknowns: &[String]) -> String {
        formula(self.spelled(unknowns, ""))
    }
}

impl Weight {
    pub fn text(&self, unknowns: &[String]) -> String {
        formula(self.slope.spelled(unknowns, "x").chain(self.fixed.spelled(unknowns, "")))
    }
}

/// As in `0.83`, or where the sides differ `0.83 or 0.89`.
pub fn shares(shares: &[Rational; 2]) -> String {
    shares.iter().dedup().map(decimal_or_fraction).join(" or ")
}

impl Side {
    pub fn name(self) -> &'static str {
        match self {
            Self::Below => "below",
            Self::Above => "above",
        }
    }
}

impl Color {
    pub fn name(self) -> &'static str {
        match self {
            Self::White => "white",
            Self::Red => "red",
        }
    }
}

impl Group {
    /// As in `3 red`.
    pub fn batch(&self) -> String {
        format!("{} {}{}", self.count, self.color.name(), if self.exact { " exact" } else { "" })
    }
}

impl Algorithm {
    /// A heading for the parameters, and each class's entry under it.
    pub(crate) fn parameters(&self) -> Option<(&'static str, Vec<String>)> {
        Some(match &self.0 {
            Parameters::Epstein(epstein) => {
                let large = (0..epstein.k()).map(|_| String::new());
                ("alpha", large.chain(epstein.alpha().iter().map(ToString::to_string)).collect())
            }
            Parameters::Harmonic(own) => {
                ("items a bin", (1..=own.classes().len()).map(|i| i.to_string()).collect())
            }
            Parameters::Variable(variable) => {
                let packed =
                    variable.uses.iter().map(|(size, order)| format!("{order} to a bin of size {size}"));
                ("packed", packed.collect())
            }
            Parameters::Pairing(pairing) => {
                let group = |group: &Group| format!("{}: {}", group.batch(), shares(&group.shares));
                let classes = pairing.groups().chunk_by(|g, h| g.class == h.class).take(self.classes().len());
                let pull = |class: usize| pairing.pulls().get(class).filter(|pull| !pull.is_zero());
                let entry = |own: &[Group]| {
                    let pull = pull(own[0].class).map(|pull| format!("pull {}", decimal_or_fraction(pull)));
                    own.iter().map(group).chain(pull).join(", ")
                };
                let heading = if pairing.has_balance() {
                    "groups (count, color: share below or above)"
                } else {
                    "groups (count, color: share)"
                };
                (heading, classes.map(entry).collect())
            }
            Parameters::Weights(_) => return None,
        })
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unit(k) => write!(f, "a competitive ratio {}", cardinality(*k)),
            Self::Augmented(bin) => {
                write!(f, "a ratio for k = {} with augmentation b = {}", bin.slots, bin.capacity.recip())
            }
            Self::Variable(bins) => write!(f, "a ratio on the bins {}", listed_bins(bins)),
            Self::Weights(k, largest) => {
                write!(f, "a bound on a table of weights {}", cardinality(*k))?;
                if largest.is_one() { Ok(()) } else { write!(f, ", for items up to {largest} only") }
            }
        }
    }
}
