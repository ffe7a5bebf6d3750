//! Classes: the size intervals that an algorithm tells apart.

use std::collections::HashSet;

use num_traits::ToPrimitive;

use super::check_cardinality;
use crate::error::{Result, require};
use crate::limits;
use crate::number::{Rational, common_denominator, compare, frac, int};

/// The items with `lower < size <= upper`.
#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    pub name: String,
    pub lower: Rational,
    pub upper: Rational,
}

impl Class {
    /// The name of the class at this index, where the user gives none.
    pub fn default_name(index: usize) -> String {
        format!("T{}", index + 1)
    }

    /// Splits `(floor, 1]` at named upper ends, which must fall from 1.
    pub(super) fn partition(ends: Vec<(String, Rational)>, floor: Rational) -> Result<Vec<Self>> {
        Self::partition_from(&int(1), ends, floor)
    }

    /// The same for `(floor, top]`.
    pub(super) fn partition_from(
        top: &Rational,
        ends: Vec<(String, Rational)>,
        floor: Rational,
    ) -> Result<Vec<Self>> {
        require!(!ends.is_empty(), "there are no classes");
        require!(
            ends.len() <= limits::CLASSES,
            "{} classes pass the limit of {}",
            ends.len(),
            limits::CLASSES
        );
        require!(
            ends[0].1 == *top,
            "class 1 has upper end {}, but the largest class comes first and ends at {top}; a table of weights may give another end as `largest`",
            ends[0].1
        );
        check_names("class", ends.iter().map(|(name, _)| name))?;
        common_denominator(ends.iter().map(|(_, upper)| upper).chain([&floor]))?;
        let lowers: Vec<_> = ends.iter().skip(1).map(|(_, upper)| upper.clone()).chain([floor]).collect();
        let classes = ends.into_iter().zip(lowers).enumerate().map(|(i, ((name, upper), lower))| {
            require!(
                compare(&lower, &upper).is_lt(),
                "class {} would be the empty interval ({lower}, {upper}]: the ends must fall strictly, from the largest class down",
                i + 1
            );
            Ok(Self { name, lower, upper })
        });
        classes.collect()
    }
}

/// What keeps the number of items in a bin finite.
#[derive(Clone, Debug, PartialEq)]
pub enum Smallest {
    /// A bin holds at most k items.
    Cardinality(u32),
    /// Items up to this size are sand, which has no class and weighs in proportion to its size.
    Sand(Rational),
}

impl Smallest {
    pub fn k(&self) -> Option<u32> {
        if let Self::Cardinality(k) = self { Some(*k) } else { None }
    }

    pub fn sand(&self) -> Option<&Rational> {
        if let Self::Sand(sand) = self { Some(sand) } else { None }
    }

    /// The lower end of the last class.
    pub(super) fn floor(&self) -> Rational {
        self.sand().cloned().unwrap_or_default()
    }

    /// The most items in a bin, apart from sand.
    pub(super) fn slots(&self) -> Result<u32> {
        match self {
            Self::Cardinality(k) => check_cardinality(*k).map(|()| *k),
            Self::Sand(sand) => {
                let range = frac(1, limits::K)..int(1);
                require!(
                    range.contains(sand),
                    "sand is {sand}, but must be at least {} and below 1",
                    range.start
                );
                Ok(most_that_fit(sand))
            }
        }
    }
}

/// How many items of this positive size fit a bin of size 1.
pub fn most_that_fit(size: &Rational) -> u32 {
    (size.denom() / size.numer()).to_u32().unwrap_or(u32::MAX)
}

/// Names are distinct, short and one printable line, so that no table or terminal misreads them.
pub fn check_names<'a>(what: &str, names: impl Iterator<Item = &'a String>) -> Result<()> {
    let mut seen = HashSet::new();
    for (name, i) in names.zip(1..) {
        require!(!name.trim().is_empty(), "{what} {i} has an empty name");
        require!(
            name.chars().count() <= limits::NAME,
            "the name of {what} {i} passes the limit of {} characters",
            limits::NAME
        );
        require!(
            !name.contains(char::is_control),
            "the name of {what} {i}, {name:?}, has a control character"
        );
        require!(seen.insert(name), "{what} {i} repeats the name {name:?}");
    }
    Ok(())
}
