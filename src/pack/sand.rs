//! Deals sand to its groups by their exact deficits.
//!
//! The sum of many sizes can have a denominator as long as the input. So the deficits are kept in
//! fixed point with a bound on the error, and the exact ones catch up only where that cannot decide.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::error::Result;
use crate::number::{Rational, common_denominator, scale};

/// The binary places of a rounded size.
const PLACES: usize = 96;

#[derive(Clone, Debug)]
pub struct Dealer {
    /// Each group's share, times `whole`.
    shares: Vec<BigInt>,
    whole: BigInt,
    /// The deficits times `whole`, from sizes rounded down. Each item adds an error below `whole`.
    rough: Vec<BigInt>,
    error: BigInt,
    /// The deficits times `whole * unit`, before the items that are `pending`.
    exact: Vec<BigInt>,
    unit: BigInt,
    pending: Vec<(Rational, usize)>,
}

impl Dealer {
    pub fn new(shares: Vec<BigInt>) -> Self {
        let (zeros, whole) = (vec![BigInt::zero(); shares.len()], shares.iter().sum());
        Self {
            shares,
            whole,
            rough: zeros.clone(),
            error: BigInt::zero(),
            exact: zeros,
            unit: 1.into(),
            pending: Vec::new(),
        }
    }

    /// The group with the largest deficit once this item has come, the first on a tie.
    pub fn choose(&mut self, size: &Rational) -> Result<usize> {
        if self.shares.len() == 1 {
            return Ok(0);
        }
        let (leader, deficits) = self.leader(&self.rough, &rounded(size));
        let beaten = &deficits[leader] - (&self.error + &self.whole) * 2;
        if deficits.iter().filter(|deficit| **deficit >= beaten).count() == 1 {
            return Ok(leader);
        }
        let old_unit = Rational::new_raw(1.into(), self.unit.clone());
        let unit = common_denominator(self.pending.iter().map(|(size, _)| size).chain([size, &old_unit]))?;
        let growth = &unit / &self.unit;
        self.exact.iter_mut().for_each(|deficit| *deficit *= &growth);
        for (size, group) in std::mem::take(&mut self.pending) {
            deal(&mut self.exact, &self.shares, &self.whole, group, &scale(&size, &unit));
        }
        self.unit = unit;
        Ok(self.leader(&self.exact, &scale(size, &self.unit)).0)
    }

    fn leader(&self, deficits: &[BigInt], amount: &BigInt) -> (usize, Vec<BigInt>) {
        let after: Vec<_> =
            deficits.iter().zip(&self.shares).map(|(deficit, share)| share * amount + deficit).collect();
        ((0..after.len()).rev().max_by_key(|&group| &after[group]).unwrap_or(0), after)
    }

    /// Gives the item to the group that was chosen for it.
    pub fn give(&mut self, size: &Rational, group: usize) {
        if self.shares.len() > 1 {
            deal(&mut self.rough, &self.shares, &self.whole, group, &rounded(size));
            self.error += &self.whole;
            self.pending.push((size.clone(), group));
        }
    }
}

fn rounded(size: &Rational) -> BigInt {
    (size.numer() << PLACES) / size.denom()
}

fn deal(deficits: &mut [BigInt], shares: &[BigInt], whole: &BigInt, group: usize, amount: &BigInt) {
    deficits.iter_mut().zip(shares).for_each(|(deficit, share)| *deficit += share * amount);
    deficits[group] -= whole * amount;
}
