//! Searches for a good pairing algorithm: its class ends, groups and shares.
//!
//! A few walks start from random ladders, and the best one goes on. Every choice comes from the
//! seed and none from the clock or the threads, so a seed and a number of rounds repeat a run.

mod design;
mod moves;
mod rounding;
mod state;
mod step;
mod walk;

use std::time::Duration;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::Control;
use super::keeper::Keeper;
use crate::checker::{self, Theorem};
use crate::error::{Error, Result, require};
use crate::knapsack::Effort;
use crate::model::pairing::{self, Pairing};
use crate::model::{Algorithm, Scheme, Smallest};
use crate::number::approximate;
use crate::{limits, prove};
use design::Design;
use state::{PRECISION, State};
use walk::Walk;

/// From nothing, this many walks start. After two heats, each further heat halves their number.
const STARTS: u64 = 8;
const HEAT_ROUNDS: u64 = 5;
/// An improvement reaches the file at most this long after the round that found it.
const SAVE_INTERVAL: Duration = Duration::from_secs(20);

pub struct Options<'a> {
    pub k: u32,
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
    let limit = approximate(&check_k(k)?);
    let at_limit = |state: &State| state.ratio <= limit + 2.0 * PRECISION;
    let given = options.start.filter(|start| start.k() == Some(k));
    let given = given.map(|start| proved(&start.clone().into())).transpose()?;

    let starts = if options.start.is_some() { 1 } else { STARTS };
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
            best.design.classes.len()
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
            keeper.offer(given.as_ref().filter(|given| given.ratio() <= found.ratio()).unwrap_or(&found))?;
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

/// The family's limit, if k can be searched.
pub fn check_k(k: u32) -> Result<crate::number::Rational> {
    require!(
        k <= limits::PAIRING_SEARCH_K,
        "k = {k} passes the limit of {} for a pairing search",
        limits::PAIRING_SEARCH_K
    );
    pairing::limit(k).ok_or_else(|| Error::input(format!("a pairing search needs k >= 3, not {k}")))
}

/// An algorithm as a pairing algorithm with a cardinality, if it is one.
pub fn starting_point(algorithm: &Algorithm) -> Result<Pairing> {
    match (algorithm.as_pairing(), algorithm.as_epstein()) {
        (Some(start), _) if start.k().is_some() => Ok(start.clone()),
        (_, Some(start)) => {
            let ends =
                start.classes().iter().map(|class| (class.name.clone(), class.upper.clone())).collect();
            Pairing::new(Smallest::Cardinality(start.k()), ends, start.groups())
        }
        _ => Err(Error::input(
            "a pairing search starts from family epstein, or from a pairing algorithm with a k",
        )),
    }
}

fn begin(options: &Options, number: u64) -> Option<Walk> {
    let mut rng = ChaCha8Rng::seed_from_u64(options.seed);
    rng.set_stream(number);
    let start = options.start.map(|start| Design::from_pairing(start, options.k));
    Walk::new(options.k, start, rng)
}

fn proved(algorithm: &Algorithm) -> Result<Theorem> {
    let mut certificate = prove::certify(algorithm, Effort::default())?;
    certificate.optimal = Some(algorithm.k().and_then(pairing::limit).as_ref() == Some(&certificate.ratio));
    checker::accept(certificate)
}
