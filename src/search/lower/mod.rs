//! Searches for a lower bound: a tree of phases, and a plan with its proofs.
//!
//! A round tries a few changes to the best adversary side by side, tunes each, and keeps what gains.

mod exact;
mod game;
mod offline;
mod recipe;
mod sketch;
mod tune;
mod tuning;

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::control::{Control, Observer};
use super::options::Options;
use super::rounds::{self, Found, Rounds};
use crate::checker::LowerTheorem;
use crate::error::{Result, counted, require};
use crate::limits;
use crate::model::phases::Phases;
use game::Game;
use recipe::Recipe;
use sketch::Sketch;
use tuning::{ATTEMPTS, CHARGE, PHASE_CHARGES, PRUNING_GAP, STEPS, TREE_CHANCE};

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
        self.ratio - CHARGE * (self.sketch.size() + PHASE_CHARGES * self.game.is_last.len()) as f64
    }

    fn tuned(mut self, rival: f64, stop: &dyn Fn() -> bool) -> Self {
        self.ratio = tune::tune(&self.game, &mut self.sketch, STEPS, rival, stop);
        let mut pruned = self.sketch.clone();
        pruned.prune(&self.game, 1);
        if self.ratio > rival - PRUNING_GAP {
            let ratio = tune::tune(&self.game, &mut pruned, STEPS, self.ratio, stop);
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
            self.recipe.as_ref().filter(|_| rng.random_bool(TREE_CHANCE)).map(|recipe| recipe.neighbour(rng));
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

fn check_k(k: Option<u32>) -> Result<()> {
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

/// A lower bound for a cardinality, or with `None` for the classic problem. The start may be of another k.
///
/// ```
/// let mut options = ccverify::search::Options::default();
/// options.rounds = Some(12);
/// let found = ccverify::search::lower(Some(3), &options, &())?;
/// assert!(*found.theorem.ratio() > "8/5".parse().unwrap());
/// # Ok::<(), ccverify::Error>(())
/// ```
pub fn lower(k: Option<u32>, options: &Options, observer: &dyn Observer) -> Result<Found<LowerTheorem>> {
    check_k(k)?;
    let (start, control) = (options.phases()?, &Control::new(options.limit_of_rounds(), observer));
    let mut rng = rounds::random(options.seed, 0);
    let given = start.and_then(|(_, theorem)| theorem).filter(|theorem| theorem.k() == k);
    // The clock does not cut the start, or no number of rounds would repeat the run.
    let best = begin(k, start, &mut rng)?.tuned(0.0, &|| false);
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

fn begin(
    k: Option<u32>,
    start: Option<(&Phases, Option<&LowerTheorem>)>,
    rng: &mut ChaCha8Rng,
) -> Result<Candidate> {
    let (recipe, phases) = match start {
        None => (Some(Recipe::first(k)), Recipe::first(k).phases()?),
        Some((phases, theorem)) => {
            let phases = Phases::new(k, phases.phases.iter().map(|phase| phase.stated.clone()).collect())?;
            (theorem.and_then(|_| Recipe::of(&phases)), phases)
        }
    };
    let game = Arc::new(Game::new(&phases)?);
    let sketch = start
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
