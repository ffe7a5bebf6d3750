//! Groups: the one form in which every family tells how it packs.

use crate::number::{Rational, int};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Deserialize, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Color {
    White,
    Red,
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

    pub fn is_sand(&self) -> bool {
        self.count == 0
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
