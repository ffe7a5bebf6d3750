//! Writes algorithms and certificates as JSON. Equal values give equal bytes.

use std::fmt::Write;

use serde_json::{Map, Value, json};

use super::{Certificate, FORMAT, LowerBound, Node, StatedCase, VERSION};
use crate::model::{Algorithm, Class, Family};
use crate::number::Rational;

pub fn rational(value: &Rational) -> Value {
    Value::String(value.to_string())
}

pub fn rationals(values: &[Rational]) -> Value {
    values.iter().map(rational).collect()
}

/// An object without the fields that are null.
pub fn object<const N: usize>(fields: [(&str, Value); N]) -> Value {
    let stated = fields.into_iter().filter(|(_, value)| !value.is_null());
    Value::Object(stated.map(|(key, value)| (key.to_owned(), value)).collect::<Map<_, _>>())
}

pub fn algorithm(algorithm: &Algorithm) -> Value {
    let class = |index: usize, key: &str, value: Value| {
        let Class { name, upper, .. } = &algorithm.classes()[index];
        let name = (*name != Class::default_name(index)).then_some(name);
        object([("name", json!(name)), ("upper", rational(upper)), (key, value)])
    };
    let (family, k) = (("family", json!(algorithm.family())), ("k", json!(algorithm.k())));
    match &algorithm.0 {
        Family::Epstein(a) => object([family, k, ("alpha", rationals(a.alpha()))]),
        Family::Harmonic(a) => object([family, k, ("b", rational(a.b()))]),
        Family::Variable(a) => {
            let bins = a.bins().iter().map(|bin| json!({"size": rational(&bin.capacity), "k": bin.slots}));
            object([family, ("bins", bins.collect())])
        }
        Family::Pairing(a) => {
            let classes = a.groups().chunk_by(|g, h| g.class == h.class).map(|groups| {
                let written = groups
                    .iter()
                    .map(|g| json!({"count": g.count, "color": g.color.name(), "share": rational(&g.share)}));
                class(groups[0].class, "groups", written.collect())
            });
            object([family, k, ("sand", json!(a.sand().map(rational))), ("classes", classes.collect())])
        }
        Family::Weights(a) => {
            let classes = a.rows().iter().enumerate().map(|(i, row)| class(i, "weights", rationals(row)));
            object([family, k, ("cases", json!(a.names())), ("classes", classes.collect())])
        }
    }
}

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
            ("version", json!(proofs.then_some(VERSION))),
            ("algorithm", algorithm(&self.algorithm)),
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
    let heaviest = &case.heaviest;
    let proof = || json!({"slopes": rationals(&heaviest.proof.slopes), "tree": tree(&heaviest.proof.tree)});
    object([
        ("name", json!(case.name)),
        ("bin", json!(case.bin.as_ref().map(rational))),
        ("lonely", json!(case.lonely)),
        ("prices", json!(case.prices.as_deref().map(rationals))),
        ("weights", rationals(&case.weights)),
        ("max", rational(&heaviest.max)),
        ("attained", json!((!heaviest.attained).then_some(false))),
        ("witness", json!(heaviest.witness)),
        ("proof", if proofs { proof() } else { Value::Null }),
    ])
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

/// One field or list entry a line, except that a list of numbers or a record of them stays on one.
pub fn pretty(value: &Value) -> String {
    let mut text = String::new();
    write_pretty(&mut text, value, 0);
    text + "\n"
}

fn write_pretty(text: &mut String, value: &Value, depth: usize) {
    let nested = |value: &Value| value.is_array() || value.is_object();
    let (brackets, entries): (_, Vec<_>) = match value {
        Value::Array(items) if items.iter().any(nested) && depth < 4 => {
            (['[', ']'], items.iter().map(|v| (None, v)).collect())
        }
        Value::Object(fields) if depth == 0 || fields.values().any(nested) && depth < 3 => {
            (['{', '}'], fields.iter().map(|(key, v)| (Some(key), v)).collect())
        }
        _ => return text.push_str(&value.to_string()),
    };
    text.push(brackets[0]);
    for (i, (key, entry)) in entries.into_iter().enumerate() {
        text.push_str(if i == 0 { "\n" } else { ",\n" });
        text.push_str(&"  ".repeat(depth + 1));
        if let Some(key) = key {
            let _ = write!(text, "{}: ", json!(key));
        }
        write_pretty(text, entry, depth + 1);
    }
    let _ = write!(text, "\n{}{}", "  ".repeat(depth), brackets[1]);
}
