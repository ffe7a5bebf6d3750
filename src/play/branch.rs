//! One branch of a game: the opponent after some phases, and the exact sizes that it was given.
//!
//! An item is off its type's size by a power of ten, which is larger the greater its tilt's magnitude.
//! The proof halves the gap between a phase's two types with every item, which would take sizes of
//! exponential length. Here an item is large if the opponent would put a large one where the rule calls
//! it so, and otherwise small. That suits every opponent that we have: check 2 makes both types fit the
//! same bins, and a promotion happens only where a large item would open a bin.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::error::{Error, Result};
use crate::limits;
use crate::model::phases::{Content, Phases};
use crate::number::{Rational, add, frac, power_of_ten};
use crate::pack::Packer;
use crate::pack::fit::Fit;

#[derive(Clone)]
pub enum Opponent {
    Packer(Box<Packer>),
    Fit(Fit),
}

impl Opponent {
    fn choose(&self, size: &Rational) -> Result<usize> {
        match self {
            Self::Packer(packer) => packer.clone().pack(size),
            Self::Fit(fit) => Ok(fit.choose(size)),
        }
    }

    fn pack(&mut self, size: &Rational) -> Result<usize> {
        match self {
            Self::Packer(packer) => packer.pack(size),
            Self::Fit(fit) => fit.pack(size),
        }
    }
}

#[derive(Clone)]
pub struct Branch<'a> {
    phases: &'a Phases,
    opponent: Opponent,
    /// Each item's type and size.
    pub items: Vec<(usize, Rational)>,
    pub bins: Vec<Content>,
    /// For each magnitude of tilt, how many steps down its items' offsets are.
    depths: BTreeMap<u64, usize>,
    /// The decimal places of one step, so that a bin's deeper offsets sum to less than a shallower one.
    places: usize,
}

impl<'a> Branch<'a> {
    pub fn new(phases: &'a Phases, opponent: Opponent) -> Result<Self> {
        let magnitudes = phases.types.iter().map(|kind| kind.tilt.unsigned_abs()).sorted().rev().dedup();
        let depths: BTreeMap<_, _> = magnitudes.zip(1..).collect();
        let places = (2 * u128::from(phases.k.map_or(phases.unit, u64::from)) * u128::from(phases.unit))
            .ilog10() as usize
            + 1;
        if depths.len() * places > limits::DIGITS - 20 {
            return Err(Error::limit(format!("the exact sizes pass the limit of {} digits", limits::DIGITS)));
        }
        Ok(Self { phases, opponent, items: Vec::new(), bins: Vec::new(), depths, places })
    }

    fn size(&self, kind: usize) -> Rational {
        let kind = &self.phases.types[kind];
        let depth = self.depths[&kind.tilt.unsigned_abs()];
        add(&frac(kind.size, self.phases.unit), &frac(kind.tilt.signum(), power_of_ten(self.places * depth)))
    }

    fn type_for(&self, phase: usize, bin: usize) -> usize {
        self.phases.type_in(phase, self.bins.get(bin).copied().unwrap_or_default())
    }

    /// Gives the opponent more items of a phase.
    pub fn give(&mut self, phase: usize, items: usize) -> Result<()> {
        let types = self.phases.phases[phase].types.clone();
        let sizes = types.clone().map(|kind| self.size(kind)).collect_vec();
        for _ in 0..items {
            let kind = if types.len() == 1 {
                types.start
            } else {
                self.type_for(phase, self.opponent.choose(&sizes[0])?)
            };
            let size = &sizes[kind - types.start];
            let bin = self.opponent.pack(size)?;
            if self.type_for(phase, bin) != kind {
                return Err(Error::limit(
                    "the opponent's answer suits neither type's size, and no size between them is tried",
                ));
            }
            self.bins.resize(self.bins.len().max(bin + 1), Content::default());
            self.bins[bin] = self
                .phases
                .add(self.bins[bin], kind, 1)
                .ok_or_else(|| Error::input("the opponent overfilled a bin"))?;
            self.items.push((kind, size.clone()));
        }
        Ok(())
    }
}
