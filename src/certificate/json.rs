//! Writes certificates as JSON. Equal values give equal bytes.

use std::fmt::Write;

use serde_json::{Value, json};

use super::value::{object, pretty, rational, rationals};
use super::{Certificate, FORMAT, Function, LowerBound, Node, StatedCase, algorithm};
use crate::model::Class;

pub fn classes(classes: &[Class]) -> Value {
    classes
        .iter()
        .map(|c| json!({"name": c.name, "lower": rational(&c.lower), "upper": rational(&c.upper)}))
        .collect()
}

impl Certificate {
    /// The whole certificate, as its file holds it.
    pub fn to_json(&self) -> String {
        pretty(&self.fields(true))
    }

    /// The result without its proofs, as `--json` prints it.
    pub fn summary(&self) -> Value {
        self.fields(false)
    }

    fn fields(&self, proofs: bool) -> Value {
        object([
            ("format", json!(proofs.then_some(FORMAT))),
            ("version", json!(proofs.then_some(self.algorithm.scheme().version()))),
            ("algorithm", algorithm::written(&self.algorithm)),
            ("ratio", rational(&self.ratio)),
            ("additive_constant", json!(self.additive_constant.as_ref().map(rational))),
            ("optimal", json!(self.optimal)),
            ("classes", classes(&self.classes)),
            ("cases", self.cases.iter().map(|stated| case(stated, proofs)).collect()),
            ("lower_bound", self.lower_bound.as_ref().map_or(Value::Null, lower_bound)),
        ])
    }
}

fn case(case: &StatedCase, proofs: bool) -> Value {
    let head = [
        ("name", json!(case.name)),
        ("bin", json!(case.bin.as_ref().map(rational))),
        ("lonely", json!(case.lonely)),
        ("prices", json!(case.prices.as_deref().map(rationals))),
        ("bonuses", json!(case.bonuses.as_deref().map(rationals))),
    ];
    let low = case.functions.get(1).map(|low| ("low", object(function(low, proofs))));
    object(head.into_iter().chain(function(&case.functions[0], proofs)).chain(low))
}

fn function(Function { weights, heaviest }: &Function, proofs: bool) -> [(&'static str, Value); 5] {
    let proof = || json!({"slopes": rationals(&heaviest.proof.slopes), "tree": tree(&heaviest.proof.tree)});
    [
        ("weights", rationals(weights)),
        ("max", rational(&heaviest.max)),
        ("attained", json!((!heaviest.attained).then_some(false))),
        ("witness", json!(heaviest.witness)),
        ("proof", if proofs { proof() } else { Value::Null }),
    ]
}

fn tree(nodes: &[Node]) -> String {
    let mut text = String::with_capacity(2 * nodes.len());
    for node in nodes {
        match node.slope() {
            None => text.push('*'),
            Some(slope) => {
                let gap = if text.ends_with(|c: char| c.is_ascii_digit()) { " " } else { "" };
                let _ = write!(text, "{gap}{slope}");
            }
        }
    }
    text
}

fn lower_bound(bound: &LowerBound) -> Value {
    let rows = bound.rows.iter().map(
        |row| json!({"case": row.case, "pattern": row.pattern, "multiplier": rational(&row.multiplier)}),
    );
    json!({"value": rational(&bound.value), "rows": rows.collect::<Value>()})
}
