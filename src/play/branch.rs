//! One branch of a game: the opponent after some phases, and the exact sizes that it was given.
//!
//! An item is off its type's size by a power of ten, which is larger the greater its tilt's magnitude.
//! The proof halves the gap between a phase's two types with every item, which would take sizes of
//! exponential length. Here the opponent is asked first what it would do with a large and with a small
//! item, and the gap is halved only where neither answer suits its own size.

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
    /// With this many steps between neighbouring magnitudes.
    pub fn new(phases: &'a Phases, opponent: Opponent, spacing: usize) -> Result<Self> {
        let magnitudes = phases.types.iter().map(|kind| kind.tilt.unsigned_abs()).sorted().rev().dedup();
        let depths: BTreeMap<_, _> = magnitudes.zip((1..).step_by(spacing)).collect();
        let places = (2 * u128::from(phases.k.map_or(phases.unit, u64::from)) * u128::from(phases.unit))
            .ilog10() as usize
            + 1;
        if depths.len() * spacing * places > limits::DIGITS - 20 {
            return Err(Error::limit(format!(
                "the sizes that this opponent needs pass the limit of {} digits",
                limits::DIGITS
            )));
        }
        Ok(Self { phases, opponent, items: Vec::new(), bins: Vec::new(), depths, places })
    }

    fn size(&self, kind: usize, depth: usize) -> Rational {
        let kind = &self.phases.types[kind];
        add(&frac(kind.size, self.phases.unit), &frac(kind.tilt.signum(), power_of_ten(self.places * depth)))
    }

    fn magnitude(&self, kind: usize) -> u64 {
        self.phases.types[kind].tilt.unsigned_abs()
    }

    fn type_for(&self, phase: usize, bin: usize) -> usize {
        self.phases.type_in(phase, self.bins.get(bin).copied().unwrap_or_default())
    }

    /// Gives the opponent one more item of a phase, and returns whether the spacing left room for it.
    pub fn give(&mut self, phase: usize) -> Result<bool> {
        let types = self.phases.phases[phase].types.clone();
        let mut size = None;
        for kind in types.clone() {
            let own = self.size(kind, self.depths[&self.magnitude(kind)]);
            if types.len() == 1 || self.type_for(phase, self.opponent.choose(&own)?) == kind {
                size = Some(own);
                break;
            }
        }
        let Some(size) = size.map_or_else(|| self.halve(phase), |size| Ok(Some(size)))? else {
            return Ok(false);
        };
        let bin = self.opponent.pack(&size)?;
        let kind = self.type_for(phase, bin);
        self.bins.resize(self.bins.len().max(bin + 1), Content::default());
        self.bins[bin] = self
            .phases
            .add(self.bins[bin], kind, 1)
            .ok_or_else(|| Error::input("the opponent overfilled a bin"))?;
        self.items.push((kind, size));
        Ok(true)
    }

    /// A size midway between the phase's two types, to which the type that it gets then moves.
    fn halve(&mut self, phase: usize) -> Result<Option<Rational>> {
        let large = self.phases.phases[phase].types.start;
        let [a, b] = [large, large + 1].map(|kind| self.magnitude(kind));
        let middle = (self.depths[&a] + self.depths[&b]) / 2;
        let size = self.size(large, middle);
        let kind = self.type_for(phase, self.opponent.choose(&size)?);
        self.depths.insert(self.magnitude(kind), middle);
        let (shallow, deep) = (self.depths[&a.max(b)], self.depths[&a.min(b)]);
        let inner = self.depths.range_mut(a.min(b) + 1..a.max(b)).rev().map(|(_, depth)| depth).collect_vec();
        let step = (deep - shallow) / (inner.len() + 1);
        inner.into_iter().zip(1..).for_each(|(depth, i)| *depth = shallow + i * step);
        Ok((step > 0).then_some(size))
    }
}
