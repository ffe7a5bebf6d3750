//! The best alpha for Epstein's algorithm, with a proof that no alpha does better.
//!
//! Both weight functions are affine in alpha, so this is a linear program with a row for each case
//! and pattern. Doubles find the rows that matter and a central alpha; exact row generation finishes.

mod centre;
mod exact;
mod pool;
mod tuning;

use rayon::prelude::*;

use super::control::{Control, Observer};
use super::options::Options;
use super::simplest::simplest_between;
use crate::certificate::LowerBound;
use crate::checker::{self, Theorem};
use crate::decimal::approximate;
use crate::error::{Error, Result, require};
use crate::knapsack::{self, Effort};
use crate::model::Scheme;
use crate::model::epstein::Epstein;
use crate::number::{frac, int};
use crate::{limits, prove};
use centre::Centre;
use exact::Program;
use pool::Pool;
use tuning::{CENTRE_TIME, GRACE, OPTIMUM_TIME, PROOF_TIME};

/// The best alpha for Epstein's algorithm, with a proof that none is better. Where a limit ends the
/// search first, the certificate has an upper and a lower bound that differ.
///
/// ```
/// let theorem = ccverify::search::alpha(7, &Default::default(), &())?;
/// assert_eq!(theorem.ratio().to_string(), "26079/12826");
/// # Ok::<(), ccverify::Error>(())
/// ```
pub fn alpha(k: u32, options: &Options, observer: &dyn Observer) -> Result<Theorem> {
    check_k(k)?;
    let start = options.algorithm()?.map(|start| {
        let wrong = || Error::input(format!("the start must be an algorithm of family epstein with k = {k}"));
        start.as_epstein().filter(|own| own.k() == k).ok_or_else(wrong)
    });
    let (start, control) = (start.transpose()?, &Control::new(options.time_limit, observer));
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

impl Epstein {
    /// The knapsacks of w1 and w2.
    fn knapsacks(&self) -> Result<Vec<crate::model::Knapsack>> {
        self.both_cases().iter().map(|case| case.knapsack(self.classes())).collect()
    }
}

fn check_k(k: u32) -> Result<()> {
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
