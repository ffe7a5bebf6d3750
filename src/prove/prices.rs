//! The best prices for one case of a pairing algorithm without the additions, with one price for each color.
//!
//! Outside the lonely set, white groups cost y and red groups 1 - y. Each pattern's weight is a line
//! in y, so the heaviest is a convex function of y, and crossing a falling with a rising line finds
//! its minimum exactly.

use num_traits::Signed;

use crate::error::Result;
use crate::knapsack::{self, Effort};
use crate::model::pairing::Pairing;
use crate::model::{Case, Color, Knapsack, Pricing, Scheme};
use crate::number::{Rational, int};

/// A pattern's weight at y = 0, and its gain up to y = 1.
struct Line {
    start: Rational,
    slope: Rational,
}

impl Line {
    fn at(&self, y: &Rational) -> Rational {
        &self.start + &self.slope * y
    }
}

pub fn best_case(pairing: &Pairing, index: usize, lonely: Vec<usize>, effort: Effort) -> Result<Case> {
    let case_at = |y: &Rational| pairing.weigh(index, pricing(pairing, &lonely, y)).swap_remove(0);
    let ends = [case_at(&int(0)), case_at(&int(1))];
    let (at_zero, at_one) = (ends[0].knapsack(pairing.classes())?, ends[1].knapsack(pairing.classes())?);
    let heaviest = |knapsack: &Knapsack| {
        let (pattern, exact) = knapsack::maximise(knapsack, effort);
        let start = at_zero.weigh(&pattern);
        (Line { slope: at_one.weigh(&pattern) - &start, start }, exact)
    };

    let [zero, one] = ends;
    let (mut falling, _) = heaviest(&at_zero);
    if !falling.slope.is_negative() {
        return Ok(zero);
    }
    let (mut rising, _) = heaviest(&at_one);
    if !rising.slope.is_positive() {
        return Ok(one);
    }
    loop {
        // Clamped, since a pattern need not be the heaviest where the effort ran out.
        let y = ((&falling.start - &rising.start) / (&rising.slope - &falling.slope)).clamp(int(0), int(1));
        let case = case_at(&y);
        let (line, exact) = heaviest(&case.knapsack(pairing.classes())?);
        if !exact || line.at(&y) <= falling.at(&y).max(rising.at(&y)) {
            return Ok(case);
        } else if line.slope.is_negative() {
            falling = line;
        } else if line.slope.is_positive() {
            rising = line;
        } else {
            return Ok(case);
        }
    }
}

fn pricing(pairing: &Pairing, lonely: &[usize], y: &Rational) -> Pricing {
    let red = int(1) - y;
    let outside = pairing.groups().iter().map(|group| match group.color {
        _ if !group.is_used() => int(0),
        Color::White => y.clone(),
        Color::Red => red.clone(),
    });
    let mut prices: Vec<_> = outside.collect();
    for &group in lonely {
        prices[group] = int(1);
    }
    Pricing { lonely: lonely.to_vec(), prices, bonuses: None, balance: None }
}
