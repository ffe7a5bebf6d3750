//! Searches for a lower bound: a tree of phases, and a plan with its proofs.
//!
//! A round tries a few changes to the best adversary side by side, tunes each, and keeps what gains.

mod exact;
mod game;
mod offline;
mod recipe;
mod sketch;
mod tune;

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::control::Control;
use super::rounds::{self, Found, Rounds};
use crate::checker::LowerTheorem;
use crate::error::{Result, counted, require};
use crate::limits;
use crate::model::phases::Phases;
use game::Game;
use recipe::Recipe;
use sketch::Sketch;

/// The changes that a round tries.
const ATTEMPTS: usize = 4;
/// What a corner and a phase must each add to the ratio.
const CHARGE: f64 = 2e-9;

pub struct Options<'a> {
    pub k: Option<u32>,
    pub seed: u64,
    pub rounds: Option<u64>,
    /// Phases to start from, and the certificate that they are part of.
    pub start: Option<(&'a Phases, Option<&'a LowerTheorem>)>,
}

#[derive(Clone)]
struct Candidate {
    /// `None` where the phases are the user's own, and stay as they are.
    recipe: Option<Recipe>,
    game: Arc<Game>,
    sketch: Sketch,
    ratio: f64,
}

impl Candidate {
    fn value(&self) -> f64 {
        self.ratio - CHARGE * (self.sketch.size() + 20 * self.game.is_last.len()) as f64
    }

    fn tuned(mut self, rival: f64, stop: &dyn Fn() -> bool) -> Self {
        self.ratio = tune::tune(&self.game, &mut self.sketch, 100, rival, stop);
        let mut pruned = self.sketch.clone();
        pruned.prune(&self.game, 1);
        if self.ratio > rival - 1e-4 {
            let ratio = tune::tune(&self.game, &mut pruned, 100, self.ratio, stop);
            if ratio > self.ratio - CHARGE {
                (self.sketch, self.ratio) = (pruned, ratio);
            }
        }
        self
    }

    /// With other phases, another plan, or both.
    fn changed(&self, rng: &mut ChaCha8Rng) -> Option<Self> {
        let mut next = self.clone();
        let recipe =
            self.recipe.as_ref().filter(|_| rng.random_bool(0.35)).map(|recipe| recipe.neighbour(rng));
        if let Some(recipe) = recipe.filter(|recipe| Some(recipe) != self.recipe.as_ref()) {
            next.game = Arc::new(Game::new(&recipe.phases().ok()?).ok()?);
            next.sketch = self.sketch.carried(&self.game, &next.game, 0, 1, rng);
            next.recipe = Some(recipe);
            if rng.random_bool(0.6) {
                return Some(next);
            }
        }
        match rng.random_bool(if self.sketch.size() > 50 { 0.02 } else { 0.2 }) {
            true => next.sketch = Sketch::random(&next.game, 0, 1, rng),
            false => next.sketch.mutate(&next.game, 0, 1, rng),
        }
        Some(next)
    }
}

pub fn check_k(k: Option<u32>) -> Result<()> {
    let most = limits::PAIRING_SEARCH_K;
    require!(
        k.is_none_or(|k| (2..=most).contains(&k)),
        "a search for a lower bound needs k from 2 to the limit of {most}, or none"
    );
    Ok(())
}

struct Search<'a> {
    rng: ChaCha8Rng,
    current: Candidate,
    best: Candidate,
    /// The start, if it is itself a possible result.
    given: Option<&'a LowerTheorem>,
}

pub fn search(options: &Options, control: &Control) -> Result<Found<LowerTheorem>> {
    let mut rng = rounds::random(options.seed, 0);
    let given = options.start.and_then(|(_, theorem)| theorem).filter(|theorem| theorem.k() == options.k);
    // The clock does not cut the start, or no number of rounds would repeat the run.
    let best = begin(options, &mut rng)?.tuned(0.0, &|| false);
    rounds::run(Search { rng, current: best.clone(), best, given }, options.rounds, control)
}

impl Rounds for Search<'_> {
    type Theorem = LowerTheorem;

    fn round(&mut self, stop: &(dyn Fn() -> bool + Sync)) -> bool {
        let Self { rng, current, best, .. } = self;
        let seeds: [u64; ATTEMPTS] = rng.random();
        let attempt = |&seed: &u64| {
            Some(current.changed(&mut ChaCha8Rng::seed_from_u64(seed))?.tuned(current.ratio, stop))
        };
        let attempts: Vec<_> = seeds.par_iter().with_max_len(1).filter_map(attempt).collect();
        if stop() {
            return false;
        }
        // A change that gains nothing yet may be half of one that does.
        let leader = attempts.into_iter().max_by(|a, b| a.value().total_cmp(&b.value()));
        let floor = best.value() - CHARGE * (100 + best.sketch.size()) as f64;
        if let Some(leader) = leader.filter(|leader| leader.value() > floor) {
            *current = leader;
        }
        if current.value() > best.value() {
            *best = current.clone();
        }
        true
    }

    fn standing(&self) -> (f64, String) {
        (self.best.ratio, counted(self.best.game.is_last.len(), "phase"))
    }

    fn prove(&self, _: Option<&Control>) -> Result<LowerTheorem> {
        match (exact::certified(&self.best.game, &self.best.sketch, self.best.ratio), self.given) {
            (Ok(found), Some(given)) if found.ratio() > given.ratio() => Ok(found),
            (_, Some(given)) => Ok(given.clone()),
            (found, None) => found,
        }
    }
}

fn begin(options: &Options, rng: &mut ChaCha8Rng) -> Result<Candidate> {
    let (recipe, phases) = match options.start {
        None => (Some(Recipe::first(options.k)), Recipe::first(options.k).phases()?),
        Some((phases, theorem)) => {
            let phases =
                Phases::new(options.k, phases.phases.iter().map(|phase| phase.stated.clone()).collect())?;
            (theorem.and_then(|_| Recipe::of(&phases)), phases)
        }
    };
    let game = Arc::new(Game::new(&phases)?);
    let sketch = options
        .start
        .and_then(|(_, theorem)| theorem)
        .map(|theorem| Sketch::of(&theorem.adversary().plan, &theorem.adversary().phases, &game, None));
    let sketch = sketch.filter(|sketch| matches!(sketch, Sketch::Step { phase: 0, .. }));
    Ok(Candidate {
        recipe,
        sketch: sketch.unwrap_or_else(|| Sketch::random(&game, 0, 1, rng)),
        game,
        ratio: 0.0,
    })
}
