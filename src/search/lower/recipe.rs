//! The trees of phases that the search grows, one phase at a time.

use itertools::Itertools;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::tuning::{DEPTH, RISING};
use crate::error::Result;
use crate::model::phases::{Phases, Rule, StatedPhase};
use crate::number::{Rational, frac, int};

#[derive(Clone, PartialEq)]
pub enum Recipe {
    /// Tiny items, and then items just above 1/d for some d, in rising order. After each phase come
    /// huge items that fit beside small tiny ones only. Each d says whether its phase is adaptive.
    Ladder { k: u32, rungs: Vec<(u32, bool)> },
    /// For k = 2: tiny items, huge ones, and then this many phases of ever larger tiny ones.
    Rising(i64),
    /// Without k: this many phases near powers of 1/7, then sevenths, thirds and halves.
    Sevenths { depth: u32, adaptive: bool },
}

#[derive(Default)]
struct Tree(Vec<StatedPhase>);

impl Tree {
    /// An adaptive phase has two tilts, and calls an item large if it opens a bin.
    fn add(&mut self, name: &str, after: Option<&str>, size: Rational, tilts: &[i64]) -> String {
        let types = match *tilts {
            [large, small] => vec![(format!("large {name}"), large), (format!("small {name}"), small)],
            _ => vec![(name.to_owned(), tilts[0])],
        };
        let rule = (types.len() == 2).then(|| Rule { items: 0, load: int(0) });
        self.0.push(StatedPhase {
            name: name.to_owned(),
            after: after.map(str::to_owned),
            size,
            types,
            rule,
        });
        name.to_owned()
    }
}

impl Recipe {
    pub fn first(k: Option<u32>) -> Self {
        match k {
            None => Self::Sevenths { depth: 0, adaptive: false },
            Some(2) => Self::Rising(0),
            Some(k) => Self::Ladder { k, rungs: vec![(3, false), (2, false)] },
        }
    }

    /// The recipe that these phases come from, if there is one.
    pub fn of(phases: &Phases) -> Option<Self> {
        let rung = |phase: &crate::model::phases::Phase| {
            Some((phase.stated.name.strip_prefix("1/")?.parse().ok()?, phase.types.len() == 2))
        };
        let rungs =
            phases.phases.iter().filter_map(rung).filter(|&(d, _)| d >= 2).sorted().rev().collect_vec();
        let candidates = match phases.k {
            None => (0..=DEPTH)
                .flat_map(|depth| [false, true].map(|adaptive| Self::Sevenths { depth, adaptive }))
                .collect(),
            Some(2) => (0..=RISING).map(Self::Rising).collect(),
            Some(k) => vec![Self::Ladder { k, rungs }],
        };
        let has = |own: Phases| {
            own.phases.len() == phases.phases.len()
                && own.phases.iter().all(|a| phases.phases.iter().any(|b| a.stated == b.stated))
        };
        candidates.into_iter().find(|recipe| recipe.phases().is_ok_and(has))
    }

    /// The recipe with a phase more, less or of another kind.
    pub fn neighbour(&self, rng: &mut ChaCha8Rng) -> Self {
        match self.clone() {
            Self::Ladder { k, mut rungs } => {
                let largest = rungs.first().map_or(3, |rung| rung.0);
                for _ in 0..rng.random_range(1..=2) {
                    let d = rng.random_range(2..=(largest + 2).min(k.max(4)));
                    let adaptive = rng.random_bool(if d == 2 { 0.8 } else { 0.1 });
                    let was = rungs.iter().position(|rung| rung.0 == d).map(|place| rungs.remove(place));
                    rungs.extend(Some((d, adaptive)).filter(|&rung| was != Some(rung)));
                }
                Self::Ladder { k, rungs: rungs.into_iter().sorted().rev().collect() }
            }
            Self::Rising(phases) => Self::Rising((phases + 1).min(RISING)),
            Self::Sevenths { depth, adaptive } if depth < DEPTH && (adaptive || rng.random_bool(0.5)) => {
                Self::Sevenths { depth: depth + 1, adaptive }
            }
            Self::Sevenths { depth, .. } => Self::Sevenths { depth, adaptive: true },
        }
    }

    pub fn phases(&self) -> Result<Phases> {
        let mut tree = Tree::default();
        let k = match *self {
            Self::Ladder { k, ref rungs } => {
                ladder(&mut tree, rungs);
                Some(k)
            }
            Self::Rising(phases) => {
                rising(&mut tree, phases);
                Some(2)
            }
            Self::Sevenths { depth, adaptive } => {
                sevenths(&mut tree, depth, adaptive);
                None
            }
        };
        Phases::new(k, tree.0)
    }
}

fn ladder(tree: &mut Tree, rungs: &[(u32, bool)]) {
    // The huge items' tilt lies between the tiny items' two, and outweighs every rung's but that of halves.
    let huge = 3 * rungs.len() as i64 + 2;
    let mut last = tree.add("tiny", None, int(0), &[huge + 1, huge - 1]);
    tree.add("huge after tiny", Some(&last), int(1), &[-huge]);
    for (&(d, adaptive), i) in rungs.iter().zip(0..) {
        let tilt = if d == 2 { huge + 2 } else { 3 * i + 1 };
        let tilts = [tilt + 2, tilt];
        last = tree.add(&format!("1/{d}"), Some(&last), frac(1, d), &tilts[usize::from(!adaptive)..]);
        if d > 2 {
            tree.add(&format!("huge after 1/{d}"), Some(&last), int(1), &[-huge]);
        }
        if adaptive {
            tree.add(&format!("fit beside 1/{d}"), Some(&last), frac(d - 1, d), &[-tilt - 1]);
        }
    }
}

fn rising(tree: &mut Tree, phases: i64) {
    let tiny = tree.add("tiny", None, int(0), &[3, 1]);
    tree.add("beside small tiny", Some(&tiny), int(1), &[-2]);
    let mut last = tree.add("huge", Some(&tiny), int(1), &[-5, -(3 * phases + 8)]);
    for i in 1..=phases {
        last = tree.add(&format!("rise {i}"), Some(&last), int(0), &[3 * i + 5, 3 * i + 3]);
        tree.add(&format!("beside small rise {i}"), Some(&last), int(1), &[-(3 * i + 4)]);
        if i == 1 {
            tree.add("beside small tiny, later", Some(&last), int(1), &[-2]);
            tree.add("beside any tiny", Some(&last), int(1), &[-4]);
        }
    }
    let last = tree.add("last rise", Some(&last), int(0), &[3 * phases + 7]);
    tree.add("beside all but the last rise", Some(&last), int(1), &[-(3 * phases + 6)]);
}

fn sevenths(tree: &mut Tree, depth: u32, adaptive: bool) {
    // The first items are just below their size, by more than all others are above theirs.
    let mut last = (depth > 0).then(|| tree.add("first", None, frac(1, 6 * 7u32.pow(depth)), &[-20]));
    for power in (2..=depth).rev() {
        last = Some(tree.add(
            &format!("1/{}", 7u32.pow(power)),
            last.as_deref(),
            frac(1, 7u32.pow(power)),
            &[10 + i64::from(power)],
        ));
    }
    let sevenths = tree.add("1/7", last.as_deref(), frac(1, 7), &[5, 3][usize::from(!adaptive)..]);
    let thirds = tree.add("1/3", Some(&sevenths), frac(1, 3), &[6]);
    tree.add("halves after thirds", Some(&thirds), frac(1, 2), &[7]);
    if adaptive {
        tree.add("halves after sevenths", Some(&sevenths), frac(1, 2), &[7]);
        let others = tree.add("5/14", Some(&sevenths), frac(5, 14), &[-4]);
        tree.add("halves after 5/14", Some(&others), frac(1, 2), &[1]);
    }
}
