//! Each family's algorithm in the one form that the packer runs.

use std::ops::Range;

use num_bigint::BigInt;

use crate::error::{Error, Result};
use crate::model::{Algorithm, Rules};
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
        let Some(Rules { groups, partners, bin_sizes }) = algorithm.scheme().rules() else {
            return Err(Error::input(
                "a table of weights describes no algorithm, so there is nothing to run",
            ));
        };
        let whole_share = common_denominator(groups.iter().map(|group| &group.share))?;
        let planned = itertools::izip!(&groups, partners, bin_sizes).map(|(group, partners, bin_size)| {
            Group { count: group.count, share: scale(&group.share, &whole_share), bin_size, partners }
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
