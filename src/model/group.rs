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
    pub class: usize,
    pub count: u32,
    pub color: Color,
    pub share: Rational,
}

impl Group {
    /// The group that has all of its class.
    pub fn sole(class: usize, count: u32) -> Self {
        Self { class, count, color: Color::White, share: int(1) }
    }

    /// As in `3 red`.
    pub fn batch(&self) -> String {
        format!("{} {}", self.count, self.color.name())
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
}

impl Rules {
    /// Bins of size 1 that no two batches share.
    pub fn unpaired(groups: Vec<Group>) -> Self {
        Self { partners: vec![Vec::new(); groups.len()], bin_sizes: vec![int(1); groups.len()], groups }
    }
}
