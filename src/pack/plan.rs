//! Each family's algorithm in the one form that the packer runs.

use std::ops::Range;

use num_bigint::BigInt;

use super::rules::Rules;
use crate::error::Result;
use crate::model::Algorithm;
use crate::number::{Rational, common_denominator, scale};

#[derive(Clone, Debug)]
pub struct Plan {
    /// The classes' lower ends. What lies below them all is sand.
    pub lowers: Vec<Rational>,
    /// For each class, and then for sand.
    pub groups_of: Vec<Range<usize>>,
    /// Each class's exact group.
    pub exact: Vec<Option<usize>>,
    pub groups: Vec<Group>,
    /// The share 1, in the groups' scale.
    pub whole_share: BigInt,
    pub sand_loads: Vec<Rational>,
}

#[derive(Clone, Debug)]
pub struct Group {
    pub count: u32,
    pub share: BigInt,
    pub bin_size: Rational,
    pub partners: Vec<usize>,
    pub kind: Kind,
}

/// Whether a group's batches are also matched by their sizes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Plain,
    Single,
    Big,
}

impl Plan {
    pub fn of(algorithm: &Algorithm) -> Result<Self> {
        let Rules { groups, partners, bin_sizes, sand_loads } = Rules::of(algorithm)?;
        let whole_share = common_denominator(groups.iter().map(|group| &group.share))?;
        let by_size = algorithm.as_pairing().filter(|pairing| pairing.has_exact());
        let planned =
            itertools::izip!(&groups, partners, bin_sizes).map(|(group, partners, bin_size)| Group {
                count: group.count,
                share: scale(&group.share, &whole_share),
                bin_size,
                partners,
                kind: match by_size {
                    Some(_) if group.exact => Kind::Single,
                    Some(pairing) if pairing.is_big(group.class) => Kind::Big,
                    _ => Kind::Plain,
                },
            });
        let first_of = |class: usize| groups.partition_point(|group| group.class < class);
        let classes = 0..=algorithm.classes().len();
        Ok(Self {
            lowers: algorithm.classes().iter().map(|class| class.lower.clone()).collect(),
            groups_of: classes.clone().map(|class| first_of(class)..first_of(class + 1)).collect(),
            exact: classes.map(|class| by_size?.exact_group(class)).collect(),
            groups: planned.collect(),
            whole_share,
            sand_loads,
        })
    }
}
