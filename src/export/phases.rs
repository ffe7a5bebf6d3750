//! What every readable format shows of a lower bound, before any markup, and its report for a terminal.

use itertools::Itertools;
use num_traits::Zero;

use crate::certificate::lower::{Plan, Proof};
use crate::checker::LowerTheorem;
use crate::decimal::approximate;
use crate::error::counted;
use crate::model::phases::{Phase, Phases};
use crate::number::Rational;

/// The phases in the order of a drawing, each with its depth.
pub fn tree(phases: &Phases) -> Vec<(usize, usize)> {
    let path = |phase: usize| phases.line(phase).collect_vec().into_iter().rev().collect_vec();
    (0..phases.phases.len()).map(path).sorted().map(|path| (path[path.len() - 1], path.len() - 1)).collect()
}

/// As in "just above 1/3, tilt 1". It holds no name.
pub fn description(Phase { stated, .. }: &Phase) -> String {
    let (side, tilts) = (
        if stated.types[0].1 > 0 { "above" } else { "below" },
        stated.types.iter().map(|(_, tilt)| tilt).join(" and "),
    );
    let rule = stated.rule.as_ref().map(|rule| match rule.items {
        0 => format!("tilts {tilts}; large if it opens a bin"),
        items => format!(
            "tilts {tilts}; large after at most {} of load at most {}",
            counted(items, "item"),
            rule.load
        ),
    });
    format!("just {side} {}, {}", stated.size, rule.unwrap_or(format!("tilt {tilts}")))
}

/// For each proof: the cases that lead to it, its stops with their multipliers, and its weights.
/// Long numbers are given as parts of the largest multiplier, to four places.
pub fn proofs(theorem: &LowerTheorem) -> Vec<[String; 3]> {
    let (phases, mut rows) = (&theorem.adversary().phases, Vec::new());
    let mut open = vec![(Vec::new(), &theorem.adversary().plan)];
    while let Some((path, plan)) = open.pop() {
        match plan {
            Plan::Plain { next, .. } => open.push((path, next)),
            Plan::Adaptive { phase, cases, .. } => {
                open.extend(cases.iter().enumerate().rev().map(|(i, case)| {
                    (
                        [&path[..], &[format!("{} {}", phases.phases[*phase].stated.name, i + 1)]].concat(),
                        case,
                    )
                }))
            }
            Plan::Proof(Proof { weights, stops }) => {
                let top = stops.iter().map(|stop| &stop.multiplier).max().cloned().unwrap_or_default();
                let is_short = weights.iter().chain([&top]).all(super::view::is_short);
                let entry = |(name, value): (&String, &Rational)| match is_short {
                    true => format!("{name}: {value}"),
                    false => format!("{name}: {:.4}", approximate(&(value / &top))),
                };
                let stops =
                    stops.iter().map(|stop| (&phases.phases[stop.phase].stated.name, &stop.multiplier));
                let weights = phases
                    .types
                    .iter()
                    .map(|kind| &kind.name)
                    .zip(weights)
                    .filter(|(_, weight)| !weight.is_zero());
                let path = if path.is_empty() { "all".to_owned() } else { path.join(", ") };
                rows.push([path, stops.map(entry).join(", "), weights.map(entry).join(", ")]);
            }
        }
    }
    rows
}

/// The tree of phases and the statement.
pub fn report(theorem: &LowerTheorem) -> String {
    let phases = &theorem.adversary().phases;
    let lines = tree(phases).into_iter().map(|(phase, depth)| {
        let own = &phases.phases[phase];
        format!("{}{}: {}\n", "  ".repeat(depth), own.stated.name, description(own))
    });
    let proofs = counted(theorem.adversary().plan.proofs().len(), "proof");
    format!(
        "{}\n\n{}\nThe plan has {proofs}.\n{}\n",
        theorem.subject(),
        lines.format(""),
        theorem.statement()
    )
}
