//! Writes lower-bound certificates as JSON. Equal values give equal bytes.

use num_traits::{ToPrimitive, Zero};
use serde_json::{Value, json};

use super::{Adversary, FORMAT, Plan, Proof, VERSION};
use crate::certificate::value::{object, pretty, rational};
use crate::model::phases::{Phase, Phases};
use crate::number::Rational;

/// An integer where any reader of JSON keeps it exact, and otherwise a string.
fn number(value: &Rational) -> Value {
    let small = value.to_i64().filter(|whole| value.is_integer() && whole.unsigned_abs() < 1 << 53);
    small.map_or_else(|| rational(value), Value::from)
}

impl Adversary {
    pub fn to_json(&self) -> String {
        pretty(&self.fields())
    }

    pub fn fields(&self) -> Value {
        let phase = |Phase { stated, .. }: &Phase| {
            object([
                ("name", json!(stated.name)),
                ("after", json!(stated.after)),
                ("size", rational(&stated.size)),
                ("types", stated.types.iter().cloned().collect()),
                (
                    "rule",
                    json!(
                        stated
                            .rule
                            .as_ref()
                            .map(|rule| json!({"items": rule.items, "load": rational(&rule.load)}))
                    ),
                ),
            ])
        };
        object([
            ("format", json!(FORMAT)),
            ("version", json!(VERSION)),
            ("k", json!(self.phases.k)),
            ("ratio", rational(&self.ratio)),
            ("phases", self.phases.phases.iter().map(phase).collect()),
            ("plan", plan(&self.phases, &self.plan)),
        ])
    }
}

fn plan(phases: &Phases, mut rest: &Plan) -> Value {
    let (name, mut steps) = (|phase: usize| &phases.phases[phase].stated.name, Vec::new());
    let last = loop {
        match rest {
            Plan::Plain { phase, counts, next } => {
                steps.push(
                    json!({"phase": name(*phase), "counts": counts.iter().map(number).collect::<Value>()}),
                );
                rest = next;
            }
            Plan::Adaptive { phase, ends, cases } => {
                let ends = ends
                    .iter()
                    .map(|end| end.iter().map(|pair| json!(pair.each_ref().map(number))).collect::<Value>());
                let cases = cases.iter().map(|case| plan(phases, case));
                break json!({"phase": name(*phase), "ends": ends.collect::<Value>(), "cases": cases.collect::<Value>()});
            }
            Plan::Proof(own) => break proof(phases, own),
        }
    };
    steps.into_iter().chain([last]).collect()
}

fn proof(phases: &Phases, Proof { weights, stops }: &Proof) -> Value {
    let weights = phases.types.iter().zip(weights).filter(|(_, weight)| !weight.is_zero());
    let pattern = |pattern: &[(usize, u32)]| {
        pattern.iter().map(|&(kind, count)| (&phases.types[kind].name, count)).collect::<Value>()
    };
    let stops = stops.iter().map(|stop| {
        let packings = stop.packings.iter().map(|packing| {
            packing.iter().map(|(amount, own)| json!([number(amount), pattern(own)])).collect::<Value>()
        });
        (
            &phases.phases[stop.phase].stated.name,
            json!({"multiplier": number(&stop.multiplier), "packings": packings.collect::<Value>()}),
        )
    });
    json!({"weights": weights.map(|(kind, weight)| (&kind.name, number(weight))).collect::<Value>(), "stops": stops.collect::<Value>()})
}
