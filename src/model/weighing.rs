//! The weights and the additive constant of one case of a pairing algorithm, as the theorem in
//! `docs/pairing.md` has them. The prices and bonuses must have passed the checker's step `prices`.

use num_traits::Signed;

use super::pairing::Pairing;
use super::{Bin, Case, Pricing, Scheme, Side};
use crate::error::Result;
use crate::number::{Rational, add, frac, int, total};

impl Pricing {
    /// P: what a batch may have to pay, which is all of a bin if its group is lonely.
    fn full(&self, group: usize) -> Rational {
        if self.lonely.binary_search(&group).is_ok() { int(1) } else { self.prices[group].clone() }
    }

    /// d, for a class.
    pub fn bonus(&self, class: usize) -> Rational {
        self.bonuses.as_ref().map(|bonuses| bonuses[class].clone()).unwrap_or_default()
    }

    /// q: what is left of the full price once a bonus helps to pay it.
    fn reduced(&self, group: usize, bonus: &Rational) -> Rational {
        (self.full(group) - bonus).max(self.prices[group].clone())
    }
}

impl Pairing {
    /// The class's groups of positive share. Sand counts as the class after the last.
    pub fn used_groups(&self, class: usize) -> impl Iterator<Item = usize> + Clone {
        let first = |class: usize| self.groups().partition_point(|group| group.class < class);
        (first(class)..first(class + 1)).filter(|&group| self.groups()[group].share.is_positive())
    }

    /// The least that a closed batch holds: its count, or for sand its load less the largest grain.
    pub fn held(&self, group: usize) -> Rational {
        match self.sand().filter(|_| self.groups()[group].is_sand()) {
            Some(sand) => &self.loads()[group] - sand,
            None => int(self.groups()[group].count),
        }
    }

    /// `sum(share * price / held)` over a class's groups.
    fn cost(&self, class: usize, price: impl Fn(usize) -> Rational) -> Rational {
        self.used_groups(class).fold(int(0), |sum, group| {
            let (share, price, held) = (&self.groups()[group].share, price(group), self.held(group));
            add(
                &sum,
                &frac(
                    share.numer() * price.numer() * held.denom(),
                    share.denom() * price.denom() * held.numer(),
                ),
            )
        })
    }

    pub fn exact_group(&self, class: usize) -> Option<usize> {
        self.used_groups(class).find(|&group| self.groups()[group].exact)
    }

    /// The case at this index: its high and its low weight function, or one where they are equal.
    pub fn weigh(&self, index: usize, pricing: Pricing) -> Vec<Case> {
        let (classes, has_exact) = (self.classes().len(), self.has_exact());
        let full = |group: usize| pricing.full(group);
        let weights = (0..classes).map(|class| match self.exact_group(class) {
            Some(exact) => {
                let bonus = pricing.bonus(class);
                let early = self.cost(class, |group| {
                    if group == exact { pricing.prices[group].clone() } else { full(group) }
                });
                let base = early.max(self.cost(class, |group| pricing.reduced(group, &bonus)));
                (base.clone(), add(&base, &bonus))
            }
            None if has_exact && self.is_big(class) => {
                (self.cost(class, full), self.cost(class, |group| pricing.prices[group].clone()))
            }
            None => {
                let weight = self.cost(class, full);
                (weight.clone(), weight)
            }
        });
        let (high, low): (Vec<_>, Vec<_>) = weights.unzip();
        let sand = match self.sand() {
            Some(sand) if !self.is_wide() => (int(1) - sand).recip(),
            _ => self.cost(classes, full),
        };
        let function = |side, weights| Case {
            side,
            sand: sand.clone(),
            pricing: Some(pricing.clone()),
            ..Case::new(format!("w{}", index + 1), Bin::unit(self.slots), weights)
        };
        if high == low {
            vec![function(None, high)]
        } else {
            vec![function(Some(Side::High), high), function(Some(Side::Low), low)]
        }
    }

    /// The case's part in the additive constant: what each group can have beyond its share.
    pub(super) fn constant(&self, pricing: &Pricing) -> Result<Rational> {
        let sand = self.classes().len();
        let shares_sand = self.used_groups(sand).count() > 1;
        // The one sand group of an algorithm that is not wide is not listed, and has price 1.
        let mut terms = vec![int(u32::from(self.sand().is_some() && !self.is_wide()))];
        for class in 0..=sand {
            terms.extend(self.used_groups(class).map(|group| match class == sand && shares_sand {
                true => pricing.full(group) * &self.loads()[group] / self.held(group),
                false => pricing.full(group),
            }));
            terms.extend(self.exact_group(class).map(|exact| {
                let others = int(self.used_groups(class).count() - 1);
                others * (pricing.reduced(exact, &pricing.bonus(class)) - &pricing.prices[exact])
            }));
        }
        total(&vec![1; terms.len()], &terms)
    }
}
