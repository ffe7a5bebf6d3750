//! The best alpha for Epstein's algorithm, with a proof that no alpha does better.
//!
//! Both weight functions are affine in alpha, so this is a linear program with a row for each case
//! and pattern. Doubles find the rows that matter and a central alpha; exact row generation finishes.

mod centre;
mod exact;
mod pool;

use std::time::Duration;

use rayon::prelude::*;

use super::control::Control;
use super::simplest::simplest_between;
use crate::certificate::LowerBound;
use crate::checker::{self, Theorem};
use crate::error::{Error, Result, require};
use crate::knapsack::{self, Effort};
use crate::model::Scheme;
use crate::model::epstein::Epstein;
use crate::number::{approximate, frac, int};
use crate::{limits, prove};
use centre::Centre;
use exact::Program;
use pool::Pool;

/// The shares of the time limit by which the centre, the exact optimum and a closer bound are given up.
const CENTRE_TIME: f64 = 0.5;
const OPTIMUM_TIME: f64 = 0.7;
const PROOF_TIME: f64 = 0.85;
/// Each bound gets this long even after an interrupt, or the search's progress would be lost.
const GRACE: Duration = Duration::from_millis(500);

/// Searches, starting from an alpha if one is given. Where a limit ends the search first, the result
/// has an upper and a lower bound that differ.
pub fn search(k: u32, start: Option<&Epstein>, control: &Control) -> Result<Theorem> {
    check_k(k)?;
    let mut pool = Pool::new(&Epstein::new(k, vec![int(0); k as usize - 1])?);
    let generated = pool.generate(control);
    let first = start.map_or(generated, |start| start.alpha().iter().map(approximate).collect());
    let centre = Centre::find(&mut pool, first, control, CENTRE_TIME);
    let rounded = shortened(k, &centre)?;

    let seeds = centre.support.iter().map(|&row| &pool.rows[row]);
    let seeds = seeds.map(|row| (row.case, row.pattern.counts(rounded.classes().len()))).collect();
    let (optimum, bound) = finish(Program::new(rounded.clone())?, seeds, control)?;

    control.report_proof(approximate(&bound.value), None);
    let stop = after_grace(control, PROOF_TIME);
    let effort = match optimum {
        Some(_) => Effort::default(),
        None => Effort { nodes: limits::TREE_NODES / 4, stop: &stop, ..Effort::default() },
    };
    let algorithm = optimum.unwrap_or(rounded).into();
    let mut certificate = prove::certify(&algorithm, effort)?;
    certificate.optimal = Some(bound.value == certificate.ratio);
    certificate.lower_bound = Some(bound);
    checker::accept(certificate)
}

pub fn check_k(k: u32) -> Result<()> {
    require!(k <= limits::SEARCH_K, "k = {k} passes the limit of {} for a search", limits::SEARCH_K);
    Epstein::check_k(k)
}

/// Tells whether this share of the time is used up, and the grace that starts now as well.
fn after_grace(control: &Control, share: f64) -> impl Fn() -> bool + Sync {
    let end = control.elapsed() + GRACE;
    move || control.is_past(share) && control.elapsed() > end
}

/// The centre in the shortest fractions that keep well inside the margins.
fn shortened(k: u32, centre: &Centre) -> Result<Epstein> {
    let short = centre.alpha.iter().zip(&centre.margin).map(|(alpha, margin)| {
        let play = (margin / 4.0).max(1e-9);
        let short = simplest_between((alpha - play).max(0.0), (alpha + play).min(1.0));
        frac(*short.numer(), *short.denom()).min(int(1))
    });
    Epstein::new(k, short.collect())
}

/// Exact row generation, from the rows that held the centre. Returns the optimal alpha if it got
/// there, and the lower bound reached.
fn finish(
    mut program: Program,
    seeds: Vec<(usize, Vec<u32>)>,
    control: &Control,
) -> Result<(Option<Epstein>, LowerBound)> {
    let stop = || control.is_past(OPTIMUM_TIME);
    let stop_seeding = after_grace(control, OPTIMUM_TIME);
    let (mut seeds, mut batch) = (seeds.into_iter(), 4);
    let mut bound = None;
    loop {
        // Seeds come in growing batches, so that there is a lower bound whenever time runs out.
        let give_up: &dyn Fn() -> bool = if seeds.len() > 0 { &stop_seeding } else { &stop };
        seeds.by_ref().take(batch).for_each(|(case, pattern)| program.add(case, pattern));
        batch = batch.saturating_mul(2);
        let Some(candidate) = program.solve(|| bound.is_some() && give_up())? else {
            return Ok((
                None,
                bound.ok_or_else(|| Error::limit("the linear program for alpha has no solution"))?,
            ));
        };
        let bound: &LowerBound = bound.insert(program.lower_bound());
        let least = approximate(&bound.value);
        control.report(least, format!("at least {least:.12}, closing the gap exactly"));
        if seeds.len() > 0 {
            continue;
        }
        let effort = Effort { stop: &stop, ..Effort::default() };
        let knapsacks = candidate.knapsacks()?;
        let results: Vec<_> = knapsacks
            .par_iter()
            .map(|knapsack| knapsack::heavier_than(knapsack, &bound.value, effort))
            .collect();
        if results.iter().all(|(heavier, _)| heavier.is_none()) {
            let proved = results.iter().all(|(_, complete)| *complete);
            return Ok((proved.then_some(candidate), bound.clone()));
        }
        for (case, (heavier, _)) in results.into_iter().enumerate() {
            heavier.into_iter().for_each(|pattern| program.add(case, pattern));
        }
    }
}
