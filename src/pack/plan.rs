//! Each family's algorithm in the one form that the packer runs.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::Signed;

use crate::error::{Error, Result};
use crate::model::pairing::{self, Color};
use crate::model::{Algorithm, Family};
use crate::number::{Rational, common_denominator, int, scale};

#[derive(Clone, Debug)]
pub struct Plan {
    /// The classes' lower ends. What lies below them all is sand.
    pub lowers: Vec<Rational>,
    pub groups_of: Vec<Range<usize>>,
    pub groups: Vec<Group>,
    /// The share 1, in the groups' scale.
    pub whole_share: BigInt,
    pub unit: Rational,
}

#[derive(Clone, Debug)]
pub struct Group {
    pub count: u32,
    pub share: BigInt,
    pub bin_size: Rational,
    pub partners: Vec<usize>,
}

impl Plan {
    pub fn of(algorithm: &Algorithm) -> Result<Self> {
        let alone = |(class, count)| pairing::Group { class, count, color: Color::White, share: int(1) };
        let groups: Vec<_> = match &algorithm.0 {
            Family::Epstein(a) => a.groups(),
            Family::Harmonic(a) => (1..=a.k()).enumerate().map(alone).collect(),
            Family::Variable(a) => a.uses().iter().map(|(_, order)| *order).enumerate().map(alone).collect(),
            Family::Pairing(a) => a.groups().to_vec(),
            Family::Weights(_) => {
                return Err(Error::input(
                    "a table of weights describes no algorithm, so there is nothing to run",
                ));
            }
        };
        let reds =
            || (0..groups.len()).filter(|&g| groups[g].color == Color::Red && groups[g].share.is_positive());
        let partners = |group: usize| match &algorithm.0 {
            Family::Pairing(a) => a.partners()[group].ones().collect(),
            // Group 1 is class B, the only partner of the red groups.
            Family::Epstein(_) if group == 1 => reds().collect(),
            Family::Epstein(_) if groups[group].color == Color::Red => vec![1],
            _ => Vec::new(),
        };
        let bin_size = |class: usize| {
            if let Family::Variable(a) = &algorithm.0 { a.uses()[class].0.clone() } else { int(1) }
        };
        let whole_share = common_denominator(groups.iter().map(|group| &group.share))?;
        let planned = groups.iter().enumerate().map(|(index, group)| Group {
            count: group.count,
            share: scale(&group.share, &whole_share),
            bin_size: bin_size(group.class),
            partners: partners(index),
        });
        let first_of = |class: usize| groups.partition_point(|group| group.class < class);
        Ok(Self {
            lowers: algorithm.classes().iter().map(|class| class.lower.clone()).collect(),
            groups_of: (0..algorithm.classes().len())
                .map(|class| first_of(class)..first_of(class + 1))
                .collect(),
            groups: planned.collect(),
            whole_share,
            unit: int(1),
        })
    }
}
