//! The local search. A round adds ends and groups, tunes the shares, and drops what does not help.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::design::{Design, End};
use super::moves::Duals;
use super::state::{PRECISION, State};
use super::step::Goal;

/// What one more class must take off the ratio of a small design.
const CHARGE: f64 = 3e-6;
/// A walk that has strayed this far above its best design goes back to it.
const LARGEST_DETOUR: f64 = 3e-4;

pub struct Walk {
    rng: ChaCha8Rng,
    rounds: u64,
    current: State,
    best: State,
}

/// A charge for everything that a reader has to print and a checker to check.
fn charge(state: &State) -> f64 {
    let groups = state.design.groups().count() + state.design.classes.len();
    let size = groups as f64 / 3.0 + state.cases.len() as f64 * 0.1;
    let excess = (size - 70.0).max(0.0);
    CHARGE * (size + excess * excess / 16.0)
}

fn cost(state: &State) -> f64 {
    state.ratio + charge(state)
}

impl Walk {
    /// A walk from a design, or from a random ladder.
    pub fn new(k: u32, start: Option<Design>, mut rng: ChaCha8Rng) -> Option<Self> {
        let design = start.unwrap_or_else(|| {
            let loads = [
                2,
                3,
                rng.random_range(4..7),
                rng.random_range(7..14),
                [14, 18, 24, 30, 42][rng.random_range(0..5)],
            ];
            let single = if rng.random_bool(0.75) { rng.random_range(0.05..0.35) } else { 0.0 };
            Design::ladder(k, &loads.map(|n| End::new(1, n)), rng.random_range(0.4..0.8), single)
        });
        let mut current = State::new(design)?;
        current.optimise(Goal { steps: 12, gain: 1e-7, ratio: None });
        Some(Self { rng, rounds: 0, best: current.clone(), current })
    }

    pub fn best(&self) -> &State {
        &self.best
    }

    pub fn current(&self) -> &State {
        &self.current
    }

    /// The best ratio, with the charge for its design's size.
    pub fn cost(&self) -> f64 {
        cost(&self.best)
    }

    pub fn round(&mut self) {
        self.rounds += 1;
        self.grow();
        for _ in
            0..4 + self.current.design.classes.len().saturating_sub(self.best.design.classes.len() + 6) / 2
        {
            self.drop_end();
        }
        self.drop_group();
        if cost(&self.current) < cost(&self.best) {
            self.best = self.current.clone();
        } else if cost(&self.current) > cost(&self.best) + LARGEST_DETOUR {
            self.current = self.best.clone();
        }
    }

    fn grow(&mut self) {
        // This step also brings the tight patterns up to date.
        self.current.optimise(Goal { steps: 1, gain: 1e-6, ratio: None });
        // Where several bottlenecks tie, no addition pays until each of them has had one.
        let mut grown = self.current.clone();
        for _ in 0..self.rng.random_range(1..=6) {
            let Some(next) = grown.changed(Duals::new(&grown).grown(&mut self.rng)) else { break };
            grown = next;
            grown.optimise(Goal { steps: 3, gain: 1e-6, ratio: None });
            if grown.ratio < self.current.ratio - 1e-6 {
                break;
            }
        }
        let grown = without_idle_groups(grown);
        if cost(&grown) < cost(&self.current) + 10.0 * CHARGE {
            self.current = grown;
        }
    }

    /// The current design without every end and group that it can lose at no cost to its ratio.
    pub fn bare(&self) -> State {
        let goal = Goal { steps: 12, gain: PRECISION / 10.0, ratio: Some(self.current.ratio + PRECISION) };
        let mut state = self.current.clone();
        loop {
            let design = &state.design;
            let merged = (1..design.classes.len())
                .flat_map(|class| [false, true].map(|lower| design.merged(class, lower)));
            let thinned = design
                .groups()
                .enumerate()
                .filter(|(_, (_, group))| group.share < 0.5)
                .map(|(group, _)| design.without(group));
            let smaller =
                merged.chain(thinned).filter_map(|design| state.changed(design)).find_map(|mut smaller| {
                    smaller.optimise(goal);
                    (Some(smaller.ratio) <= goal.ratio).then_some(smaller)
                });
            match smaller {
                Some(smaller) => state = without_idle_groups(smaller),
                None => return state,
            }
        }
    }

    /// Now and then a real loss is accepted, which lets the walk leave a local optimum.
    fn luck(&mut self) -> f64 {
        CHARGE * (1.0 / self.rng.random_range(0.02..1.0) - 1.0)
    }

    /// Moves to a smaller design if it can be tuned to cost no more.
    fn try_smaller(&mut self, design: Design, luck: f64) -> bool {
        let Some(mut smaller) = self.current.changed(design) else { return false };
        let goal = cost(&self.current) - charge(&smaller) + luck;
        smaller.optimise(Goal { steps: 3, gain: 1e-7, ratio: Some(goal) });
        let accepted = smaller.ratio <= goal;
        if accepted {
            self.current = without_idle_groups(smaller);
        }
        accepted
    }

    fn drop_end(&mut self) {
        let luck = self.luck();
        let state = &self.current;
        let duals = Duals::new(state);
        let allowance = 3.0 * charge(state) / state.design.classes.len() as f64 + luck;
        let due = (1..state.design.classes.len())
            .filter(|&class| state.design.classes[class].next_trial <= self.rounds);
        let rated =
            due.map(|class| (duals.loss(class).max(0.0) + allowance * self.rng.random::<f64>(), class));
        let Some((_, class)) =
            rated.filter(|(loss, _)| *loss < 3.0 * allowance).min_by(|a, b| a.0.total_cmp(&b.0))
        else {
            return;
        };
        let design = state.design.merged(class, duals.mass(class) > duals.mass(class - 1));
        if !self.try_smaller(design, luck) {
            let kept = &mut self.current.design.classes[class];
            kept.refusals = (kept.refusals + 1).min(6);
            kept.next_trial = self.rounds + (1 << kept.refusals);
        }
    }

    /// Tries to do without one group, more often one with a small share.
    fn drop_group(&mut self) {
        let minor = self.current.design.groups().enumerate().filter(|(_, (_, group))| group.share < 0.5);
        let rated = minor.map(|(index, (_, group))| (group.share.sqrt() * self.rng.random::<f64>(), index));
        if let Some((_, group)) = rated.min_by(|a, b| a.0.total_cmp(&b.0)) {
            let luck = self.luck();
            self.try_smaller(self.current.design.without(group), luck);
        }
    }
}

fn without_idle_groups(state: State) -> State {
    let mut design = state.design.clone();
    if design.drop_idle_groups() { state.changed(design).unwrap_or(state) } else { state }
}
