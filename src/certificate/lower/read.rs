//! The strict reader for lower-bound certificates. It turns names into positions.

use serde::{Deserialize, Serialize};

use super::{Adversary, Plan, Proof, Stop, VERSION};
use crate::certificate::field::{Fraction, Named, Stated, values};
use crate::error::{Error, Rejection, Result, ensure, require};
use crate::model::phases::{Phases, Rule, StatedPhase};
use crate::number::int;

pub type Count = Fraction<true>;

#[derive(Deserialize, Serialize)]
pub enum Format {
    #[serde(rename = "ccverify-lower-bound")]
    LowerBound,
}

/// A certificate, or for the search just its phases.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenAdversary {
    #[serde(default)]
    pub format: Stated<Format>,
    #[serde(default)]
    pub version: Stated<u32>,
    #[serde(default)]
    pub k: Stated<u32>,
    #[serde(default)]
    pub ratio: Stated<Fraction>,
    pub phases: Vec<WrittenPhase>,
    #[serde(default)]
    pub plan: Stated<Vec<WrittenStep>>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenPhase {
    pub name: String,
    #[serde(default)]
    pub after: Stated<String>,
    pub size: Fraction,
    pub types: Named<i64>,
    #[serde(default)]
    pub rule: Stated<WrittenRule>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenRule {
    pub items: u32,
    pub load: Fraction,
}

#[derive(Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct WrittenStep {
    pub phase: Stated<String>,
    pub counts: Stated<Vec<Count>>,
    pub ends: Stated<Vec<Vec<(Count, Count)>>>,
    pub cases: Stated<Vec<Vec<WrittenStep>>>,
    pub weights: Stated<Named<Count>>,
    pub stops: Stated<Named<WrittenStop>>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenStop {
    #[serde(default)]
    pub multiplier: Stated<Count>,
    pub packings: Vec<Vec<(Count, Named<u32>)>>,
}

impl WrittenAdversary {
    pub fn build(self) -> Result<Adversary> {
        require!(
            self.format.0.is_some() && self.version.0 == Some(VERSION),
            "the keys \"format\" and \"version\" are needed"
        );
        self.build_parts(None)?.1.ok_or_else(|| Error::input("the keys \"ratio\" and \"plan\" are needed"))
    }

    /// The phases, and the whole adversary if there is more. `k` stands in where the file has none.
    pub fn build_parts(self, k: Option<u32>) -> Result<(Phases, Option<Adversary>)> {
        let phase = |WrittenPhase { name, after, size, types, rule }| {
            let rule = rule.0.map(|rule| Rule { items: rule.items, load: rule.load.0 });
            StatedPhase { name, after: after.0, size: size.0, types: types.0, rule }
        };
        let phases = Phases::new(self.k.0.or(k), self.phases.into_iter().map(phase).collect())?;
        let Some((ratio, steps)) = self.ratio.0.zip(self.plan.0) else { return Ok((phases, None)) };
        let plan = plan(&phases, steps.into_iter(), 0)?;
        Ok((phases.clone(), Some(Adversary { phases, ratio: ratio.0, plan })))
    }
}

fn phase(phases: &Phases, name: &str) -> Result<usize> {
    phases
        .phase(name)
        .ok_or_else(|| Rejection::Phases.fails(format!("the plan names the unknown phase {name:?}")))
}

fn kind(phases: &Phases, name: &str) -> Result<usize> {
    let position = phases.types.iter().position(|own| own.name == name);
    position.ok_or_else(|| Rejection::Phases.fails(format!("the plan names the unknown type {name:?}")))
}

fn plan(phases: &Phases, mut steps: std::vec::IntoIter<WrittenStep>, depth: usize) -> Result<Plan> {
    ensure!(depth <= phases.phases.len(), Plan, "a plan has more steps than there are phases");
    let step = steps.next().ok_or_else(|| {
        Rejection::Plan.fails("a plan must end with an adaptive step or a proof".to_owned())
    })?;
    let is_last = steps.len() == 0;
    match (step.phase.0, step.counts.0, step.ends.0, step.cases.0, step.weights.0, step.stops.0) {
        (Some(name), Some(counts), None, None, None, None) => {
            let next = Box::new(plan(phases, steps, depth + 1)?);
            Ok(Plan::Plain { phase: phase(phases, &name)?, counts: values(counts), next })
        }
        (Some(name), None, Some(ends), Some(cases), None, None) if is_last => {
            let ends = ends
                .into_iter()
                .map(|end| end.into_iter().map(|(large, small)| [large.0, small.0]).collect());
            let cases = cases.into_iter().map(|case| plan(phases, case.into_iter(), depth + 1));
            Ok(Plan::Adaptive {
                phase: phase(phases, &name)?,
                ends: ends.collect(),
                cases: cases.collect::<Result<_>>()?,
            })
        }
        (None, None, None, None, stated, Some(stops)) if is_last => {
            let mut weights = vec![int(0); phases.types.len()];
            for (name, weight) in stated.into_iter().flat_map(|stated| stated.0) {
                weights[kind(phases, &name)?] = weight.0;
            }
            let stops = stops.0.into_iter().map(|(name, written)| stop(phases, &name, written));
            Ok(Plan::Proof(Proof { weights, stops: stops.collect::<Result<_>>()? }))
        }
        _ => Err(Error::input(
            "a step has a phase and counts; only a plan's last step has a phase, ends and cases, or weights and stops",
        )),
    }
}

fn stop(phases: &Phases, name: &str, WrittenStop { multiplier, packings }: WrittenStop) -> Result<Stop> {
    let entry = |(amount, pattern): (Count, Named<u32>)| {
        let pattern = pattern.0.into_iter().map(|(name, count)| Ok((kind(phases, &name)?, count)));
        Ok((amount.0, pattern.collect::<Result<_>>()?))
    };
    let packings = packings.into_iter().map(|packing| packing.into_iter().map(entry).collect());
    let multiplier = multiplier.0.map_or(int(0), |multiplier| multiplier.0);
    Ok(Stop { phase: phase(phases, name)?, multiplier, packings: packings.collect::<Result<_>>()? })
}
