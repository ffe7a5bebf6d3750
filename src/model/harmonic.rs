//! CCH_k, the bounded-space algorithm of Epstein's sections 2 and 3 (Theorems 3 and 5).
//!
//! Items of class i go i to a bin of size 1. With augmentation b the optimum's bins have size 1/b.

use num_traits::One;

use super::{Bin, Case, Class, Problem, Scheme, check_cardinality};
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

    pub fn b(&self) -> &Rational {
        &self.b
    }

    /// The optimum's bin.
    fn bin(&self) -> Bin {
        Bin { capacity: self.b.recip(), ..Bin::unit(self.k) }
    }
}

impl Scheme for Harmonic {
    fn subject(&self) -> String {
        match self.b.is_one() {
            true => format!("CCH for k = {}", self.k),
            false => format!("CCH for k = {} with augmentation b = {}", self.k, self.b),
        }
    }

    fn problem(&self) -> Problem {
        if self.b.is_one() { Problem::Unit(Some(self.k)) } else { Problem::Augmented(self.bin()) }
    }

    fn classes(&self) -> &[Class] {
        &self.classes
    }

    fn cases(&self) -> Result<Vec<Case>> {
        Ok(vec![Case::new("w", self.bin(), (1..=self.k).map(|i| frac(1, i)).collect())])
    }

    /// Closed bins weigh 1, and only the classes from 2 on keep a bin open.
    fn additive_constant(&self, _: &[Case]) -> Result<Option<Rational>> {
        Ok(Some(int(self.k - 1)))
    }

    fn is_bounded_space(&self) -> bool {
        true
    }
}
