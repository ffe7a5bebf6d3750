//! CCH_k, the bounded-space algorithm of Epstein's sections 2 and 3 (Theorems 3 and 5).
//!
//! Items of class i go i to a bin of size 1. With augmentation b the optimum's bins have size 1/b.

use super::{Bin, Case, Class, check_cardinality};
use crate::error::{Result, require};
use crate::number::{Rational, frac, int};

#[derive(Clone, Debug, PartialEq)]
pub struct Harmonic {
    k: u32,
    b: Rational,
    classes: Vec<Class>,
}

impl Harmonic {
    pub fn new(k: u32, b: Rational) -> Result<Self> {
        check_cardinality(k)?;
        require!(b >= int(1), "b is {b}, but the augmentation must be at least 1");
        let classes = Class::partition((1..=k).map(|i| (format!("H{i}"), frac(1, i))).collect(), int(0))?;
        Ok(Self { k, b, classes })
    }

    pub fn k(&self) -> u32 {
        self.k
    }

    pub fn b(&self) -> &Rational {
        &self.b
    }

    pub fn classes(&self) -> &[Class] {
        &self.classes
    }

    /// The optimum's bin.
    pub fn bin(&self) -> Bin {
        Bin { capacity: self.b.recip(), ..Bin::unit(self.k) }
    }

    pub(super) fn cases(&self) -> Vec<Case> {
        vec![Case::new("w", self.bin(), (1..=self.k).map(|i| frac(1, i)).collect())]
    }

    /// Closed bins weigh 1, and only the classes from 2 on keep a bin open.
    pub(super) fn additive_constant(&self) -> Rational {
        int(self.k - 1)
    }
}
