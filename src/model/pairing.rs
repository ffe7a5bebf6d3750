//! Pairing algorithms: Seiden's Super Harmonic scheme with a cardinality, or with sand instead.
//!
//! `docs/pairing.md` defines them and proves the theorem that this file follows.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use num_traits::{One, Signed};

use super::{Bin, Case, Class, Color, Group, Pricing, Problem, Rules, Scheme, Smallest};
use super::{cardinality, check_table_size, lonely, most_that_fit};
use crate::error::{Error, Result, require};
use crate::limits;
use crate::number::{
    Rational, common_denominator, compare, decimal_or_fraction, frac, in_unit_interval, int, total,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Pairing {
    smallest: Smallest,
    slots: u32,
    classes: Vec<Class>,
    groups: Vec<Group>,
    partners: Vec<FixedBitSet>,
}

impl Pairing {
    /// From each class's name and upper end, and the groups in the order of their classes.
    pub fn new(smallest: Smallest, ends: Vec<(String, Rational)>, groups: Vec<Group>) -> Result<Self> {
        let slots = smallest.slots()?;
        require!(
            groups.len() <= limits::GROUPS,
            "{} groups pass the limit of {}",
            groups.len(),
            limits::GROUPS
        );
        let classes = Class::partition(ends, smallest.floor())?;
        common_denominator(groups.iter().map(|group| &group.share))?;
        for (i, class) in classes.iter().enumerate() {
            let own: Vec<_> = groups.iter().filter(|group| group.class == i).collect();
            check_groups(class, &own, slots).map_err(|error| error.at(format!("class {}", i + 1)))?;
        }
        let partners = partners(&classes, &groups, slots);
        Ok(Self { smallest, slots, classes, groups, partners })
    }

    pub fn k(&self) -> Option<u32> {
        self.smallest.k()
    }

    pub fn sand(&self) -> Option<&Rational> {
        self.smallest.sand()
    }

    /// The ratio that no algorithm like this one beats.
    pub fn limit(&self) -> Option<Rational> {
        self.k().and_then(limit)
    }

    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// For each group, the compatible groups. A group of share 0 has none and is nobody's.
    pub fn partners(&self) -> &[FixedBitSet] {
        &self.partners
    }

    /// The maximal sets of groups without a compatible pair, in lexicographic order.
    pub fn lonely_sets(&self) -> Result<Vec<Vec<usize>>> {
        let colors: Vec<_> = self.groups.iter().map(|g| g.share.is_positive().then_some(g.color)).collect();
        let sets = lonely::maximal_sets(&colors, &self.partners, limits::CASES);
        check_table_size(self.classes.len(), sets.as_ref().map_or(limits::CASES + 1, Vec::len))?;
        Ok(sets.iter().flatten().map(|set| set.ones().collect()).collect())
    }

    /// The case at this index under these prices: a class weighs `sum(share * price / count)`.
    pub fn case(&self, index: usize, pricing: Pricing) -> Case {
        let mut weights = vec![int(0); self.classes.len()];
        for (Group { class, count, share, .. }, price) in self.groups.iter().zip(&pricing.prices) {
            weights[*class] += frac(share.numer() * price.numer(), share.denom() * price.denom() * *count);
        }
        Case {
            sand: self.sand().map_or(int(0), |sand| (int(1) - sand).recip()),
            pricing: Some(pricing),
            ..Case::new(format!("w{}", index + 1), Bin::unit(self.slots), weights)
        }
    }
}

impl Scheme for Pairing {
    fn family(&self) -> &'static str {
        "pairing"
    }

    fn subject(&self) -> String {
        format!("A pairing algorithm {}", cardinality(self.k()))
    }

    fn qualifier(&self) -> Option<String> {
        Some(format!("with the given {} classes and {} groups", self.classes.len(), self.groups.len()))
    }

    fn problem(&self) -> Problem {
        Problem::Unit(self.k())
    }

    fn classes(&self) -> &[Class] {
        &self.classes
    }

    fn cases(&self) -> Option<Vec<Case>> {
        None
    }

    fn rules(&self) -> Option<Rules> {
        let partners = self.partners.iter().map(|partners| partners.ones().collect()).collect();
        Some(Rules { partners, ..Rules::unpaired(self.groups.clone()) })
    }

    fn parameters(&self) -> Option<(&'static str, Vec<String>)> {
        let group = |group: &Group| format!("{}: {}", group.batch(), decimal_or_fraction(&group.share));
        let classes = self.groups.chunk_by(|g, h| g.class == h.class);
        Some(("groups (count, color: share)", classes.map(|own| own.iter().map(group).join(", ")).collect()))
    }

    /// The largest sum of prices, as each group has less than one batch beyond its share, and one
    /// more for the last bin of sand.
    fn additive_constant(&self, cases: &[Case]) -> Result<Option<Rational>> {
        let used: Vec<_> = self.groups.iter().map(|group| u32::from(group.share.is_positive())).collect();
        let mut largest = int(0);
        for pricing in cases.iter().filter_map(|case| case.pricing.as_ref()) {
            largest = largest.max(total(&used, &pricing.prices)?);
        }
        Ok(Some(largest + int(u32::from(self.sand().is_some()))))
    }
}

/// `2 - 1/(2(k-1))`, which no pairing algorithm with k >= 3 beats.
pub fn limit(k: u32) -> Option<Rational> {
    (k >= 3).then(|| int(2) - frac(1, 2 * u64::from(k - 1)))
}

fn check_groups(class: &Class, groups: &[&Group], slots: u32) -> Result<()> {
    require!(!groups.is_empty(), "it has no groups");
    let most = most_that_fit(&class.upper);
    for (Group { count, share, .. }, i) in groups.iter().copied().zip(1..) {
        require!(
            (1..=most).contains(count),
            "group {i} has count {count}, but counts start at 1 and the largest that fits is {most}, for items up to {}",
            class.upper
        );
        require!(
            *count <= slots,
            "group {i} has count {count}, but the largest that fits is {slots}, as k = {slots}"
        );
        require!(in_unit_interval(share), "group {i} has share {share}, outside [0, 1]");
    }
    let sum = total(&vec![1; groups.len()], groups.iter().map(|group| &group.share))?;
    if sum.is_one() { Ok(()) } else { Err(Error::input(format!("its shares sum to {sum}, not 1"))) }
}

/// A white and a red group are compatible when a full batch of each fits one bin.
fn partners(classes: &[Class], groups: &[Group], slots: u32) -> Vec<FixedBitSet> {
    let load = |group: &Group| &classes[group.class].upper * int(group.count);
    let used = |color: Color| {
        groups.iter().enumerate().filter(move |(_, g)| g.color == color && g.share.is_positive())
    };
    let mut reds: Vec<_> = used(Color::Red).map(|(r, red)| (load(red), r)).collect();
    reds.sort_by(|a, b| compare(&a.0, &b.0));
    let mut partners = vec![FixedBitSet::with_capacity(groups.len()); groups.len()];
    for (w, white) in used(Color::White) {
        let free = int(1) - load(white);
        for &(_, r) in &reds[..reds.partition_point(|(load, _)| compare(load, &free).is_le())] {
            if white.count + groups[r].count <= slots {
                partners[w].insert(r);
                partners[r].insert(w);
            }
        }
    }
    partners
}
