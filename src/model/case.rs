//! Cases, and the knapsack that each one poses: how heavy can one bin be?

use num_bigint::BigInt;
use num_traits::One;

use super::Class;
use crate::error::Result;
use crate::number::{Rational, common_denominator, frac, gcd, int, scale};

/// A bin of the optimal packing.
#[derive(Clone, Debug, PartialEq)]
pub struct Bin {
    pub capacity: Rational,
    /// The most items it holds.
    pub slots: u32,
    /// What the optimum pays for it.
    pub cost: Rational,
    /// Whether it is one of several kinds, which go by their sizes.
    pub varies: bool,
}

impl Bin {
    pub fn unit(slots: u32) -> Self {
        Self { capacity: int(1), slots, cost: int(1), varies: false }
    }

    /// Its size, where bins vary in size.
    pub fn named_size(&self) -> Option<&Rational> {
        self.varies.then_some(&self.capacity)
    }
}

/// For a case of a pairing algorithm: its maximal set of lonely groups, and a price for every group.
#[derive(Clone, Debug, PartialEq)]
pub struct Pricing {
    pub lonely: Vec<usize>,
    /// What a batch pays if it shares its bin.
    pub prices: Vec<Rational>,
    /// One for each class. Without them all are 0.
    pub bonuses: Option<Vec<Rational>>,
}

/// Which of a case's two weight functions it is, where they differ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    High,
    Low,
}

/// One weight function on one kind of bin.
#[derive(Clone, Debug)]
pub struct Case {
    pub name: String,
    pub side: Option<Side>,
    pub bin: Bin,
    /// One for each class.
    pub weights: Vec<Rational>,
    /// The weight of sand for each unit of size; 0 where there is no sand.
    pub sand: Rational,
    /// Where the weights come from, for a pairing algorithm.
    pub pricing: Option<Pricing>,
}

impl Case {
    pub fn new(name: impl Into<String>, bin: Bin, weights: Vec<Rational>) -> Self {
        Self { name: name.into(), side: None, bin, weights, sand: int(0), pricing: None }
    }

    /// The name, with the side if there is one.
    pub fn title(&self) -> String {
        format!(
            "{}{}",
            self.name,
            self.side.map_or("", |side| if side == Side::High { "-high" } else { "-low" })
        )
    }

    /// The weight functions, case by case.
    pub fn grouped(functions: &[Self]) -> impl Iterator<Item = &[Self]> {
        functions.chunk_by(|_, next| next.side == Some(Side::Low))
    }

    /// Scales the case to integers. Sand fills the room that a pattern leaves, so the empty bin
    /// weighs a bin of sand and each item is credited less the sand that it displaces.
    pub fn knapsack(&self, classes: &[Class]) -> Result<Knapsack> {
        let size_unit = common_denominator(classes.iter().map(|c| &c.lower).chain([&self.bin.capacity]))?;
        let sizes: Vec<_> = classes.iter().map(|class| scale(&class.lower, &size_unit)).collect();
        let grain = &self.sand / int(size_unit.clone());
        let unit = common_denominator(self.weights.iter().chain([&grain]))?;
        let grain = scale(&grain, &unit);
        let weights: Vec<_> = self
            .weights
            .iter()
            .zip(&sizes)
            .map(|(weight, size)| scale(weight, &unit) - &grain * size)
            .collect();
        let base = grain * scale(&self.bin.capacity, &size_unit);
        // The least unit that serves.
        let excess = weights.iter().fold(gcd(&base, &unit), |common, weight| gcd(weight, &common));
        Ok(Knapsack {
            sizes,
            weights: weights.into_iter().map(|weight| weight / &excess).collect(),
            // Items exceed their lower ends, so those sum to strictly less than the capacity.
            room: scale(&self.bin.capacity, &size_unit) - BigInt::one(),
            slots: self.bin.slots,
            base: base / &excess,
            size_unit,
            weight_unit: unit / excess,
        })
    }
}

/// Maximise `base + sum(count * weight)` with `sum(count * size) <= room` and `sum(count) <= slots`.
#[derive(Clone, Debug)]
pub struct Knapsack {
    /// The lower ends times `size_unit`, strictly falling.
    pub sizes: Vec<BigInt>,
    /// The weights times `weight_unit`.
    pub weights: Vec<BigInt>,
    pub room: BigInt,
    pub slots: u32,
    pub base: BigInt,
    pub size_unit: BigInt,
    pub weight_unit: BigInt,
}

impl Knapsack {
    /// Whether the pattern has one count for each class and fits the bin.
    pub fn fits(&self, pattern: &[u32]) -> bool {
        pattern.len() == self.sizes.len()
            && pattern.iter().map(|&count| u64::from(count)).sum::<u64>() <= u64::from(self.slots)
            && dot(pattern, &self.sizes) <= self.room
    }

    pub fn weigh(&self, pattern: &[u32]) -> Rational {
        frac(self.scaled_weight(pattern), self.weight_unit.clone())
    }

    pub fn scaled_weight(&self, pattern: &[u32]) -> BigInt {
        &self.base + dot(pattern, &self.weights)
    }

    /// The heaviest scaled weight that is at most `bound`.
    pub fn floor(&self, bound: &Rational) -> BigInt {
        num_integer::Integer::div_floor(&(bound.numer() * &self.weight_unit), bound.denom())
    }

    /// Bits in the largest of its integers.
    pub fn bits(&self) -> u64 {
        let units = [&self.size_unit, &self.weight_unit, &self.base];
        self.weights.iter().chain(units).map(BigInt::bits).max().unwrap_or(0)
    }
}

pub fn dot(pattern: &[u32], values: &[BigInt]) -> BigInt {
    pattern.iter().zip(values).filter(|(count, _)| **count > 0).map(|(count, value)| value * *count).sum()
}
