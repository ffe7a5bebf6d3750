//! Groups: the one form in which every family tells how it packs.

use crate::number::{Rational, int};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Color {
    White,
    Red,
}

impl Color {
    pub fn name(self) -> &'static str {
        match self {
            Self::White => "white",
            Self::Red => "red",
        }
    }
}

/// A share of one class's items, packed in batches of `count`.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    /// Sand counts as the class after the last.
    pub class: usize,
    /// 0 for sand, whose batches go by size.
    pub count: u32,
    pub color: Color,
    pub share: Rational,
    /// Whether its batches are singles, which are matched with big items by their sizes.
    pub exact: bool,
}

impl Group {
    pub fn new(class: usize, count: u32, color: Color, share: Rational) -> Self {
        Self { class, count, color, share, exact: false }
    }

    /// The group that has all of its class.
    pub fn sole(class: usize, count: u32) -> Self {
        Self::new(class, count, Color::White, int(1))
    }

    pub fn is_sand(&self) -> bool {
        self.count == 0
    }

    /// As in `3 red`.
    pub fn batch(&self) -> String {
        format!("{} {}{}", self.count, self.color.name(), if self.exact { " exact" } else { "" })
    }
}

/// A share of the sand, packed in batches of size at most `load`.
#[derive(Clone, Debug, PartialEq)]
pub struct SandGroup {
    pub load: Rational,
    pub color: Color,
    pub share: Rational,
}

impl Default for SandGroup {
    fn default() -> Self {
        Self { load: int(1), color: Color::White, share: int(1) }
    }
}

/// What a packer has to know, besides the classes.
pub struct Rules {
    /// In the order of their classes.
    pub groups: Vec<Group>,
    /// For each group, the compatible groups.
    pub partners: Vec<Vec<usize>>,
    /// For each group, the size of the bins that it opens.
    pub bin_sizes: Vec<Rational>,
    /// The loads of the last groups, which are for sand.
    pub sand_loads: Vec<Rational>,
}

impl Rules {
    /// Bins of size 1 that no two batches share.
    pub fn unpaired(groups: Vec<Group>) -> Self {
        Self {
            partners: vec![Vec::new(); groups.len()],
            bin_sizes: vec![int(1); groups.len()],
            sand_loads: Vec::new(),
            groups,
        }
    }
}
