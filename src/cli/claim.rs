//! Compares a claimed ratio with what was proved.

use super::Status;
use crate::certificate::Heaviest;
use crate::checker::Theorem;
use crate::error::Result;
use crate::export::view;
use crate::input::claims::Claim;
use crate::model::{Case, Class, Problem};
use crate::number::Rational;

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
    pub fn on_claim(claim: &Claim, theorem: &Theorem) -> Result<Option<Self>> {
        let (family, problem) = (theorem.algorithm().family(), theorem.algorithm().problem());
        let fails = |message: String| Ok(Some(Self { status: Status::Fails, message }));
        if let Some(asked) = claim.k.map(Problem::Unit).filter(|asked| *asked != problem) {
            return fails(format!("The claim is {asked}, but this is {problem}."));
        }
        if let Some(asked) = claim.family {
            if asked != family {
                return fails(format!("The claim is about family {asked}, but this is of family {family}."));
            } else if matches!(problem, Problem::Augmented(_) | Problem::Weights(_)) {
                return fails(format!(
                    "The claim is a competitive ratio without augmentation, but this is {problem}."
                ));
            }
        }
        let holds = || Self { status: Status::Holds, message: format!("As claimed, this is {problem}.") };
        match &claim.at_most {
            Some(ratio) => Self::on_theorem(ratio, theorem).map(Some),
            None => Ok((claim.k.is_some() || claim.family.is_some()).then(holds)),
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
        let (status, message) = match above.into_iter().rev().max_by(|a, b| a.0.cmp(&b.0)) {
            None => (Status::Holds, format!("The claim {claim} holds.")),
            Some((ratio, weight, case, witness)) if ratio > *claim => {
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
