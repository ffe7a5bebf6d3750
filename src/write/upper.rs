//! The certificate of an upper bound.

use std::fmt::Write;

use serde::{Serialize, Serializer};
use serde_json::Value;

use super::algorithm;
use super::field::{fraction, fractions, stated, to_value};
use super::value::pretty;
use crate::certificate::field::Stated;
use crate::certificate::read::{
    Format, Tree, WrittenBound, WrittenCase, WrittenCertificate, WrittenClass, WrittenFunction, WrittenProof,
    WrittenRow,
};
use crate::certificate::{Certificate, DualRow, Function, LowerBound, StatedCase};
use crate::model::Class;

pub fn classes(classes: &[Class]) -> Value {
    to_value(&classes.iter().map(class).collect::<Vec<_>>())
}

fn class(Class { name, lower, upper }: &Class) -> WrittenClass {
    WrittenClass { name: name.clone(), lower: fraction(lower), upper: fraction(upper) }
}

impl Certificate {
    /// The whole certificate, as its file holds it.
    pub fn to_json(&self) -> String {
        pretty(&self.fields())
    }

    /// The result without its proofs, as `--json` prints it.
    pub fn summary(&self) -> Value {
        let remove =
            |value: &mut Value, key: &str| value.as_object_mut().map(|fields| fields.shift_remove(key));
        let mut summary = self.fields();
        remove(&mut summary, "format");
        remove(&mut summary, "version");
        for case in summary["cases"].as_array_mut().into_iter().flatten() {
            remove(case, "proof");
            case.get_mut("low").map(|low| remove(low, "proof"));
        }
        summary
    }

    fn fields(&self) -> Value {
        to_value(&WrittenCertificate {
            format: Format::Certificate,
            version: self.algorithm.scheme().version(),
            algorithm: algorithm::written(&self.algorithm),
            ratio: fraction(&self.ratio),
            additive_constant: Stated(self.additive_constant.as_ref().map(fraction)),
            optimal: Stated(self.optimal),
            classes: self.classes.iter().map(class).collect(),
            cases: self.cases.iter().map(case).collect(),
            lower_bound: Stated(self.lower_bound.as_ref().map(lower_bound)),
        })
    }
}

fn case(case: &StatedCase) -> WrittenCase {
    let WrittenFunction { weights, max, attained, witness, proof } = function(&case.functions[0]);
    WrittenCase {
        name: case.name.clone(),
        bin: Stated(case.bin.as_ref().map(fraction)),
        lonely: Stated(case.lonely.as_ref().map(|groups| groups.iter().map(|&group| group as u32).collect())),
        prices: Stated(case.prices.as_deref().map(fractions)),
        bonuses: Stated(case.bonuses.as_deref().map(fractions)),
        side: Stated(case.side),
        transfers: Stated(case.transfers.as_deref().map(fractions)),
        weights,
        max,
        attained,
        witness,
        proof,
        low: Stated(case.functions.get(1).map(function)),
    }
}

fn function(Function { weights, heaviest }: &Function) -> WrittenFunction {
    WrittenFunction {
        weights: Stated(weights.as_deref().map(fractions)),
        max: fraction(&heaviest.max),
        attained: if heaviest.attained { Stated(None) } else { stated(false) },
        witness: heaviest.witness.clone(),
        proof: WrittenProof {
            slopes: fractions(&heaviest.proof.slopes),
            tree: Tree(heaviest.proof.tree.clone()),
        },
    }
}

impl Serialize for Tree {
    fn serialize<S: Serializer>(&self, target: S) -> Result<S::Ok, S::Error> {
        let mut text = String::with_capacity(2 * self.0.len());
        for node in &self.0 {
            match node.slope() {
                None => text.push('*'),
                Some(slope) => {
                    let gap = if text.ends_with(|c: char| c.is_ascii_digit()) { " " } else { "" };
                    let _ = write!(text, "{gap}{slope}");
                }
            }
        }
        target.serialize_str(&text)
    }
}

fn lower_bound(bound: &LowerBound) -> WrittenBound {
    let row = |DualRow { case, pattern, loads, multiplier }: &DualRow| WrittenRow {
        case: case.clone(),
        pattern: pattern.clone(),
        loads: Stated(loads.as_deref().map(fractions)),
        multiplier: fraction(multiplier),
    };
    WrittenBound {
        value: fraction(&bound.value),
        rows: bound.rows.iter().map(row).collect(),
        conditions: Stated(bound.conditions.as_deref().map(fractions)),
    }
}
