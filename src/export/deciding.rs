//! The bins that decide a ratio, which is what a reader wants of a long analysis.

use itertools::Itertools;

use super::view;
use crate::certificate::Function;
use crate::checker::Theorem;
use crate::model::Case;
use crate::number::frac;

/// A page or a paper shows every weight of an analysis with up to this many.
const ALL_WEIGHTS: usize = 3_000;

pub fn is_long(theorem: &Theorem) -> bool {
    theorem.cases().count() > 4 && theorem.classes().len() * theorem.cases().count() > ALL_WEIGHTS
}

/// One bin, with the heaviest of the weight functions under which it is the heaviest.
pub struct Deciding<'a> {
    pub case: &'a Case,
    pub stated: &'a Function,
    /// The number of those functions, less this one.
    pub others: usize,
}

impl Deciding<'_> {
    /// As in `w3-high and 12 more`.
    pub fn label(&self) -> String {
        let others = if self.others == 0 { String::new() } else { format!(" and {} more", self.others) };
        view::label(self.case) + &others
    }
}

/// The heaviest bins that come within a millionth of the ratio. First is one that weighs it, and then come
/// those that the most cases have.
pub fn bins(theorem: &Theorem) -> Vec<Deciding<'_>> {
    let floor = theorem.ratio() - frac(1, 1_000_000);
    let near = view::heaviest_first(theorem)
        .take_while(|(case, stated)| stated.heaviest.max >= &floor * &case.bin.cost);
    let mut bins: Vec<Deciding> = Vec::new();
    for (case, stated) in near {
        let is_same = |bin: &&mut Deciding| {
            bin.case.bin == case.bin && bin.stated.heaviest.witness == stated.heaviest.witness
        };
        match bins.iter_mut().find(is_same) {
            Some(bin) => bin.others += 1,
            None => bins.push(Deciding { case, stated, others: 0 }),
        }
    }
    bins.into_iter()
        .enumerate()
        .sorted_by_key(|(place, bin)| (*place > 0, std::cmp::Reverse(bin.others)))
        .map(|(_, bin)| bin)
        .collect()
}
