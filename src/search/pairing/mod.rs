//! Searches for a good pairing algorithm: its class ends, groups and shares.
//!
//! A few walks start from random ladders, and the best one goes on. Every choice comes from the
//! seed and none from the clock or the threads, so a seed and a number of rounds repeat a run.

mod case;
mod classic;
mod design;
mod moves;
mod rounding;
mod state;
mod step;
mod walk;
mod weights;

use std::time::Duration;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::Control;
use super::keeper::Keeper;
use crate::checker::{self, Theorem};
use crate::error::{Error, Result, require};
use crate::knapsack::Effort;
use crate::model::epstein::Epstein;
use crate::model::pairing::{self, Pairing};
use crate::model::{Algorithm, Scheme};
use crate::number::approximate;
use crate::proved::Proved;
use crate::{limits, prove};
use case::PRECISION;
use state::State;
use walk::Walk;

/// From nothing, this many walks start. After two heats, each further heat halves their number.
const STARTS: u64 = 8;
const HEAT_ROUNDS: u64 = 5;
/// An improvement reaches the file at most this long after the round that found it.
const SAVE_INTERVAL: Duration = Duration::from_secs(20);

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

pub struct Outcome {
    pub theorem: Theorem,
    pub rounds: u64,
}

/// Searches until a limit or the family's own is reached. The keeper gets results along the way.
pub fn search(options: &Options, control: &Control, keeper: &mut Keeper) -> Result<Outcome> {
    let k = options.k;
    let limit = k.and_then(pairing::limit).filter(|_| !options.additions).map(|limit| approximate(&limit));
    let at_limit = |state: &State| limit.is_some_and(|limit| state.ratio <= limit + 2.0 * PRECISION);
    let is_allowed = |start: &&Pairing| {
        (options.additions || !start.is_wide()) && start.classes().len() <= options.most_classes
    };
    let given = options.start.filter(|start| start.k() == k).filter(is_allowed);
    let given = given.map(|start| proved(&start.clone().into())).transpose()?;

    let starts = if options.start.is_some() || k.is_none() { 1 } else { STARTS };
    let mut walks: Vec<_> = (0..starts).into_par_iter().filter_map(|number| begin(options, number)).collect();
    let (mut rounds, mut saved, mut next_save) = (0, f64::INFINITY, Duration::from_secs(2));
    let best = loop {
        walks.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
        walks.truncate(((2 * STARTS) >> (rounds / HEAT_ROUNDS).min(8)).max(1) as usize);
        let leader = walks.first().ok_or_else(|| {
            Error::limit("the starting algorithm has too many cases or patterns to search from")
        })?;
        let best = leader.best();
        control.report(format_args!(
            "round {rounds}: ratio about {:.6} with {} classes",
            best.ratio,
            best.lowers.len()
        ));
        // Where rounding misses the limit, the walk goes on and offers another design.
        if at_limit(leader.current()) {
            let found = proved(&rounding::shortened(leader.bare(), true)?)?;
            if found.certificate().optimal == Some(true) {
                return Ok(Outcome { theorem: found, rounds });
            }
        }
        if options.rounds.is_some_and(|most| rounds >= most) || control.is_over() {
            break best.clone();
        }
        if control.elapsed() >= next_save && best.ratio < saved {
            let found = proved(&rounding::rounded(best)?)?;
            keeper.offer(&Proved::Upper(
                given.clone().filter(|given| given.ratio() <= found.ratio()).unwrap_or(found),
            ))?;
            (saved, next_save) = (best.ratio, control.elapsed() + SAVE_INTERVAL);
        }
        walks.par_iter_mut().with_max_len(1).for_each(Walk::round);
        rounds += 1;
    };

    control.report(format_args!("proving a ratio of about {:.6}", best.ratio));
    let short = rounding::shortened(best.clone(), false)?;
    let found = proved(&short)?;
    Ok(Outcome { theorem: given.filter(|given| given.ratio() <= found.ratio()).unwrap_or(found), rounds })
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

fn begin(options: &Options, number: u64) -> Option<Walk> {
    let mut rng = ChaCha8Rng::seed_from_u64(options.seed);
    rng.set_stream(number);
    Walk::new(options, rng)
}

fn proved(algorithm: &Algorithm) -> Result<Theorem> {
    let mut certificate = prove::certify(algorithm, Effort::default())?;
    certificate.optimal =
        Some(algorithm.as_pairing().and_then(Pairing::limit).as_ref() == Some(&certificate.ratio));
    checker::accept(certificate)
}
