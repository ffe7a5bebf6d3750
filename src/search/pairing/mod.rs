//! Searches for a good pairing algorithm: its class ends, groups and shares.
//!
//! A few walks start from random ladders, and the best one goes on.

mod case;
mod classic;
mod design;
mod moves;
mod rounding;
mod state;
mod step;
mod walk;
mod weights;

use rayon::prelude::*;

use super::control::Control;
use super::rounds::{self, Found, Rounds};
use crate::checker::{self, Theorem};
use crate::error::{Error, Result, counted, require};
use crate::knapsack::Effort;
use crate::model::epstein::Epstein;
use crate::model::pairing::{self, Pairing};
use crate::model::{Algorithm, Scheme};
use crate::number::approximate;
use crate::{limits, prove};
use case::PRECISION;
use walk::Walk;

/// From nothing, this many walks start. After two heats, each further heat halves their number.
const STARTS: u64 = 8;
const HEAT_ROUNDS: u64 = 5;

pub struct Options<'a> {
    /// `None` for the classic problem.
    pub k: Option<u32>,
    /// Whether to use sand groups and exact singles.
    pub additions: bool,
    /// For the classic problem.
    pub most_classes: usize,
    pub seed: u64,
    pub rounds: Option<u64>,
    pub start: Option<&'a Pairing>,
}

struct Search {
    /// The cheapest first.
    walks: Vec<Walk>,
    rounds: u64,
    /// The ratio that no algorithm of this search beats.
    limit: Option<f64>,
    /// The start, if it is itself a possible result.
    given: Option<Theorem>,
}

/// Searches until a limit or the family's own is reached.
pub fn search(options: &Options, control: &Control) -> Result<Found<Theorem>> {
    let k = options.k;
    let limit = k.and_then(pairing::limit).filter(|_| !options.additions).map(|limit| approximate(&limit));
    let is_allowed = |start: &&Pairing| {
        (options.additions || !start.is_wide()) && start.classes().len() <= options.most_classes
    };
    let given = options.start.filter(|start| start.k() == k).filter(is_allowed);
    let given = given.map(|start| proved(&start.clone().into(), Effort::default())).transpose()?;

    let starts = if options.start.is_some() || k.is_none() { 1 } else { STARTS };
    let begin = |number| Walk::new(options, rounds::random(options.seed, number));
    let mut search =
        Search { walks: (0..starts).into_par_iter().filter_map(begin).collect(), rounds: 0, limit, given };
    if search.walks.is_empty() {
        return Err(Error::limit("the starting algorithm has too many cases or patterns to search from"));
    }
    search.rank();
    rounds::run(search, options.rounds, control)
}

impl Search {
    fn rank(&mut self) {
        self.walks.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
        self.walks.truncate(((2 * STARTS) >> (self.rounds / HEAT_ROUNDS).min(8)).max(1) as usize);
    }
}

impl Rounds for Search {
    type Theorem = Theorem;

    fn round(&mut self, _: &(dyn Fn() -> bool + Sync)) -> bool {
        self.walks.par_iter_mut().with_max_len(1).for_each(Walk::round);
        self.rounds += 1;
        self.rank();
        true
    }

    fn standing(&self) -> (f64, String) {
        let best = self.walks[0].best();
        (best.ratio, counted(best.lowers.len(), "class"))
    }

    /// Where rounding misses the limit, the walk goes on and offers another design.
    fn unbeatable(&self) -> Result<Option<Theorem>> {
        let leader = &self.walks[0];
        if self.limit.is_none_or(|limit| leader.current().ratio > limit + 2.0 * PRECISION) {
            return Ok(None);
        }
        let found = proved(&rounding::shortened(leader.bare(), true)?, Effort::default())?;
        Ok(Some(found).filter(|found| found.certificate().optimal == Some(true)))
    }

    fn prove(&self, control: Option<&Control>) -> Result<Theorem> {
        let best = self.walks[0].best();
        let algorithm = if control.is_some() {
            rounding::shortened(best.clone(), false)?
        } else {
            rounding::rounded(best)?
        };
        let progress =
            |done, all| control.iter().for_each(|own| own.report_proof(best.ratio, Some((done, all))));
        let found = proved(&algorithm, Effort { progress: &progress, ..Effort::default() })?;
        Ok(self.given.clone().filter(|given| given.ratio() <= found.ratio()).unwrap_or(found))
    }
}

/// Whether k can be searched.
pub fn check_k(k: u32) -> Result<()> {
    require!(
        k <= limits::PAIRING_SEARCH_K,
        "k = {k} passes the limit of {} for a pairing search",
        limits::PAIRING_SEARCH_K
    );
    require!(k >= 2, "a pairing search needs k >= 2, not {k}");
    Ok(())
}

/// An algorithm as a pairing algorithm to start from, for a cardinality or for none.
pub fn starting_point(algorithm: &Algorithm, k: Option<u32>) -> Result<Pairing> {
    let start =
        algorithm.as_pairing().cloned().map(Ok).or_else(|| algorithm.as_epstein().map(Epstein::as_pairing));
    start.transpose()?.filter(|start| start.k().is_some() == k.is_some()).ok_or_else(|| {
        Error::input(match k {
            Some(_) => "a pairing search starts from family epstein, or from a pairing algorithm with a k",
            None => "a search without a cardinality starts from a pairing algorithm with sand",
        })
    })
}

fn proved(algorithm: &Algorithm, effort: Effort) -> Result<Theorem> {
    let mut certificate = prove::certify(algorithm, effort)?;
    certificate.optimal =
        Some(algorithm.as_pairing().and_then(Pairing::limit).as_ref() == Some(&certificate.ratio));
    checker::accept(certificate)
}
