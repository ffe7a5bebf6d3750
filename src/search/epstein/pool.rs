//! The rows of the linear program for alpha: a case and a pattern each, found by the knapsack.

use std::collections::HashSet;

use super::tuning::{FIRST_GAIN, FIRST_NODES, LP_ROWS, ROWS_A_KNAPSACK};
use crate::decimal::approximate;
use crate::knapsack::propose::{Query, Sparse, heavier_patterns};
use crate::model::Scheme;
use crate::model::epstein::Epstein;
use crate::search::control::Control;
use crate::search::lp::{self, Affine};

pub struct Row {
    pub case: usize,
    pub pattern: Sparse,
    /// The pattern's weight as a function of alpha.
    pub weight: Affine,
}

pub struct Pool {
    k: u32,
    lowers: Vec<f64>,
    /// Each class's weight in each case.
    weights: [Vec<Affine>; 2],
    seen: HashSet<(usize, Sparse)>,
    pub rows: Vec<Row>,
}

impl Pool {
    pub fn new(shape: &Epstein) -> Self {
        let weight = |case: usize, class: usize| {
            let (constant, slope) = shape.affine_weight(case, class);
            let terms = shape.small_index(class).map(|i| (i as usize - 1, approximate(&slope)));
            Affine { constant: approximate(&constant), terms: terms.into_iter().collect() }
        };
        Self {
            k: shape.k(),
            lowers: shape.classes().iter().map(|class| approximate(&class.lower)).collect(),
            weights: [0, 1].map(|case| (0..shape.classes().len()).map(|class| weight(case, class)).collect()),
            seen: HashSet::new(),
            rows: Vec::new(),
        }
    }

    /// Adds rows that weigh more than `level + gain`, with each case at its own alpha. Returns
    /// whether it added any, or `None` if it neither found one nor showed that there is none.
    pub fn separate(&mut self, alpha: [&[f64]; 2], level: f64, gain: f64, nodes: u64) -> Option<bool> {
        let search = |case: usize| {
            let weights: Vec<_> = self.weights[case].iter().map(|weight| weight.at(alpha[case])).collect();
            heavier_patterns(
                &self.lowers,
                &weights,
                Query { slots: self.k, above: level + gain, gain, nodes },
            )
        };
        let results =
            if nodes > 100_000 { rayon::join(|| search(0), || search(1)) } else { (search(0), search(1)) };
        let (before, complete) = (self.rows.len(), results.0.1 && results.1.1);
        for (case, (found, _)) in [results.0, results.1].into_iter().enumerate() {
            // The heaviest, and a spread of those before it.
            let stride = found.len().div_ceil(ROWS_A_KNAPSACK).max(1);
            found.into_iter().rev().step_by(stride).for_each(|pattern| self.add(case, pattern));
        }
        let added = self.rows.len() > before;
        (added || complete).then_some(added)
    }

    fn add(&mut self, case: usize, pattern: Sparse) {
        if self.seen.insert((case, pattern.clone())) {
            let mut weight = Affine { constant: 0.0, terms: Vec::new() };
            for &(class, count) in pattern.0.iter() {
                let Affine { constant, terms } = &self.weights[case][class];
                weight.constant += f64::from(count) * constant;
                weight.terms.extend(terms.iter().map(|&(i, slope)| (i, f64::from(count) * slope)));
            }
            self.rows.push(Row { case, pattern, weight });
        }
    }

    pub fn heaviest(&self, alpha: &[f64]) -> f64 {
        self.rows.iter().map(|row| row.weight.at(alpha)).fold(0.0, f64::max)
    }

    /// Plain row generation with the LP solver, for the first rows and a first alpha. If the solver
    /// fails, the later stages start from what there is.
    pub fn generate(&mut self, control: &Control) -> Vec<f64> {
        let mut alpha = vec![0.0; self.k as usize - 1];
        while self.rows.len() < LP_ROWS {
            if self.separate([&alpha, &alpha], self.heaviest(&alpha), FIRST_GAIN, FIRST_NODES) != Some(true)
                || control.is_over()
            {
                break;
            }
            match lp::minimise_largest(alpha.len(), self.rows.iter().map(|row| &row.weight)) {
                Some(next) => alpha = next,
                None => break,
            }
        }
        alpha
    }
}
