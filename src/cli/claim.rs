//! Compares a claimed ratio with what was proved.

use super::Status;
use crate::certificate::Heaviest;
use crate::checker::Theorem;
use crate::decimal::abridged;
use crate::error::Result;
use crate::export::view;
use crate::input::claims::Claim;
use crate::model::{Case, Class, Problem};
use crate::number::Rational;
use crate::proved::Proved;

/// For clap, whose parsers return their own error type.
pub fn parse(text: &str) -> Result<Rational> {
    crate::input::number::rational(text)
}

pub struct Verdict {
    pub status: Status,
    pub message: String,
}

impl Verdict {
    /// `None` if the claim asks for nothing.
    pub fn on_claim(claim: &Claim, proved: &Proved) -> Result<Option<Self>> {
        let (problem, is_lower) = (proved.problem(), matches!(proved, Proved::Lower(_)));
        let this = if is_lower { format!("a lower bound on {problem}") } else { problem.to_string() };
        let fails = |claimed: String| {
            Ok(Some(Self { status: Status::Fails, message: format!("The claim is {claimed}.") }))
        };
        let holds = |message: String| Ok(Some(Self { status: Status::Holds, message }));
        if let Some(asked) = claim.k.map(Problem::Unit).filter(|asked| *asked != problem) {
            return fails(format!("about {asked}, but this is {this}"));
        }
        match claim.family {
            Some(asked) if is_lower => return fails(format!("about family {asked}, but this is {this}")),
            Some(asked) if Some(asked) != proved.family() => {
                let own = proved.family().map_or(String::new(), |own| own.to_string());
                return fails(format!("about family {asked}, but this is of family {own}"));
            }
            Some(_) if matches!(problem, Problem::Augmented(_) | Problem::Weights(..)) => {
                return fails(format!("a competitive ratio without augmentation, but this is {this}"));
            }
            _ => {}
        }
        match (proved, &claim.at_most, &claim.at_least) {
            (Proved::Lower(_), Some(_), _) => {
                fails(format!("an upper bound, but this is {this}; --at-least judges those"))
            }
            (Proved::Upper(_), _, Some(_)) => {
                fails("a lower bound on all algorithms, but this is an upper bound".to_owned())
            }
            (Proved::Upper(theorem), Some(ratio), _) => Self::on_theorem(ratio, theorem).map(Some),
            (Proved::Lower(_), _, Some(ratio)) if ratio > proved.ratio() => {
                fails(format!("at least {ratio}, but this proves only {}", proved.ratio()))
            }
            (Proved::Lower(_), _, Some(ratio)) => holds(format!("The claim of at least {ratio} holds.")),
            _ if claim.k.is_some() || claim.family.is_some() => holds(format!("As claimed, this is {this}.")),
            _ => Ok(None),
        }
    }

    pub fn on_theorem(claim: &Rational, theorem: &Theorem) -> Result<Self> {
        Self::on_cases(
            claim,
            theorem.classes(),
            theorem.cases().map(|(case, stated)| (case, &stated.heaviest)),
        )
    }

    pub fn on_cases<'a>(
        claim: &Rational,
        classes: &[Class],
        cases: impl Iterator<Item = (&'a Case, &'a Heaviest)>,
    ) -> Result<Self> {
        let mut above = Vec::new();
        for (case, heaviest) in cases.filter(|(case, heaviest)| heaviest.max > claim * &case.bin.cost) {
            let weight = case.knapsack(classes)?.weigh(&heaviest.witness);
            above.push((&weight / &case.bin.cost, weight, case, &heaviest.witness));
        }
        let (asked, claim) = (claim, abridged(claim));
        let (status, message) = match above.into_iter().rev().max_by(|a, b| a.0.cmp(&b.0)) {
            None => (Status::Holds, format!("The claim {claim} holds.")),
            Some((ratio, weight, case, witness)) if ratio > *asked => {
                let bin = view::bin(classes, case, witness);
                let weight = view::weight_per_cost(case, &weight);
                (
                    Status::Fails,
                    format!(
                        "The claim {claim} is not proved: in case {}, a bin weighs {weight}:\n  {bin}",
                        view::label(case)
                    ),
                )
            }
            Some(_) => (
                Status::Undecided,
                format!(
                    "The claim {claim} is undecided: it is below the bound proved, but no heavier bin was found within the limits."
                ),
            ),
        };
        Ok(Self { status, message })
    }

    /// For `--json`.
    pub fn word(&self) -> &'static str {
        match self.status {
            Status::Holds => "holds",
            Status::Undecided => "undecided",
            _ => "not proved",
        }
    }
}

/// What a file proves, for holding it against the other files.
pub struct Bound {
    pub is_lower: bool,
    pub problem: Problem,
    pub ratio: Rational,
}

/// Each lower bound that exceeds an upper bound for the same problem. That would show a fault in a
/// checker or in a theorem.
pub fn contradictions(bounds: &[(String, Bound)]) -> Vec<String> {
    let pairs = itertools::iproduct!(
        bounds.iter().filter(|own| own.1.is_lower),
        bounds.iter().filter(|own| !own.1.is_lower)
    );
    let crossed =
        pairs.filter(|((_, lower), (_, upper))| lower.problem == upper.problem && lower.ratio > upper.ratio);
    crossed
        .map(|((a, lower), (b, upper))| {
            format!(
                "the lower bound {} of {a} exceeds the upper bound {} of {b}, so one of them is wrong",
                lower.ratio, upper.ratio
            )
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::frac;

    #[test]
    fn a_lower_bound_above_an_upper_bound_of_its_problem_is_a_contradiction() {
        let bound = |name: &str, is_lower, k, tenths| {
            (name.to_owned(), Bound { is_lower, problem: Problem::Unit(k), ratio: frac(tenths, 10) })
        };
        let mut bounds =
            vec![bound("a", true, Some(3), 17), bound("b", false, Some(3), 17), bound("c", false, None, 16)];
        assert!(contradictions(&bounds).is_empty());
        bounds.push(bound("d", false, Some(3), 16));
        assert_eq!(
            contradictions(&bounds),
            ["the lower bound 17/10 of a exceeds the upper bound 8/5 of d, so one of them is wrong"]
        );
    }
}
