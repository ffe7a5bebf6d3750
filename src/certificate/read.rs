//! The checker's reader: strict JSON, derived with serde. An unknown key, a repeated key and a
//! null are errors, and so is any number but an integer or a fraction of two. Besides what ccverify writes, serde
//! takes an object as the list of its values, and a keyword as an object with that one key; both mean the same.

use std::fmt;

use num_bigint::BigInt;
use num_traits::Zero;
use serde::Deserialize;
use serde::de::{self, Deserializer, Visitor};

use super::algorithm::WrittenAlgorithm;
use super::{Certificate, DualRow, Function, Heaviest, LowerBound, Node, Proof, StatedCase};
use crate::error::{Result, require};
use crate::limits;
use crate::model::Class;
use crate::number::{Rational, frac};

/// A field that may be left out.
pub struct Stated<T>(pub Option<T>);

impl<T> Default for Stated<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Stated<T> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        T::deserialize(source).map(|value| Self(Some(value)))
    }
}

/// An integer, or a string such as `"7"` or `"-19/2"`.
#[derive(Deserialize)]
pub struct Fraction(#[serde(deserialize_with = "fraction")] pub Rational);

fn fraction<'de, D: Deserializer<'de>>(source: D) -> Result<Rational, D::Error> {
    source.deserialize_any(Digits)
}

struct Digits;

impl Visitor<'_> for Digits {
    type Value = Rational;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a fraction such as \"3/8\"")
    }

    fn visit_i64<E>(self, value: i64) -> Result<Rational, E> {
        Ok(frac(value, 1))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Rational, E> {
        Ok(frac(value, 1))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Rational, E> {
        let natural = |digits: &str| {
            let plain = digits.len() <= limits::DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
            plain.then(|| digits.parse::<BigInt>().ok())?
        };
        let (sign, rest) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
        let (top, bottom) = rest.split_once('/').unwrap_or((rest, "1"));
        match (natural(top), natural(bottom)) {
            (Some(top), Some(bottom)) if !bottom.is_zero() => Ok(frac(top * sign, bottom)),
            _ => Err(E::custom(format!("expected a fraction of at most {} digits", limits::DIGITS))),
        }
    }
}

pub fn values(fractions: Vec<Fraction>) -> Vec<Rational> {
    fractions.into_iter().map(|fraction| fraction.0).collect()
}

/// Stars for splits and numbers for leaves, with spaces between numbers.
#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Tree(Vec<Node>);

impl TryFrom<String> for Tree {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (mut nodes, mut slope) = (Vec::new(), None::<u32>);
        for symbol in text.chars().chain([' ']) {
            if let Some(digit) = symbol.to_digit(10) {
                // An index too large for a word names no slope either way.
                slope = Some(slope.unwrap_or(0).saturating_mul(10).saturating_add(digit));
                continue;
            }
            nodes.extend(slope.take().map(Node::leaf));
            match symbol {
                '*' => nodes.push(Node::SPLIT),
                ' ' => {}
                _ => return Err(format!("a tree holds stars, digits and spaces, not {symbol:?}")),
            }
        }
        Ok(Self(nodes))
    }
}

#[derive(Deserialize)]
enum Format {
    #[serde(rename = "ccverify-certificate")]
    Certificate,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenCertificate {
    #[serde(rename = "format")]
    _format: Format,
    version: u32,
    algorithm: WrittenAlgorithm,
    ratio: Fraction,
    #[serde(default)]
    additive_constant: Stated<Fraction>,
    #[serde(default)]
    optimal: Stated<bool>,
    classes: Vec<WrittenClass>,
    cases: Vec<WrittenCase>,
    #[serde(default)]
    lower_bound: Stated<WrittenBound>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenClass {
    name: String,
    lower: Fraction,
    upper: Fraction,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenCase {
    name: String,
    #[serde(default)]
    bin: Stated<Fraction>,
    #[serde(default)]
    lonely: Stated<Vec<u32>>,
    #[serde(default)]
    prices: Stated<Vec<Fraction>>,
    #[serde(default)]
    bonuses: Stated<Vec<Fraction>>,
    #[serde(default)]
    low: Stated<WrittenFunction>,
    weights: Vec<Fraction>,
    max: Fraction,
    #[serde(default)]
    attained: Stated<bool>,
    witness: Vec<u32>,
    proof: WrittenProof,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenFunction {
    weights: Vec<Fraction>,
    max: Fraction,
    #[serde(default)]
    attained: Stated<bool>,
    witness: Vec<u32>,
    proof: WrittenProof,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenProof {
    slopes: Vec<Fraction>,
    tree: Tree,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenBound {
    value: Fraction,
    rows: Vec<WrittenRow>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenRow {
    case: String,
    pattern: Vec<u32>,
    multiplier: Fraction,
}

impl WrittenCertificate {
    /// Validates the algorithm. Everything else is for the checker to judge.
    pub fn build(self) -> Result<Certificate> {
        let algorithm = self.algorithm.build()?;
        let version = algorithm.scheme().version();
        require!(
            self.version == version,
            "the version is stated as {}, but this algorithm's certificates have version {version}",
            self.version
        );
        let class = |c: WrittenClass| Class { name: c.name, lower: c.lower.0, upper: c.upper.0 };
        let bound = |bound: WrittenBound| LowerBound {
            value: bound.value.0,
            rows: bound.rows.into_iter().map(WrittenRow::build).collect(),
        };
        Ok(Certificate {
            algorithm,
            ratio: self.ratio.0,
            additive_constant: self.additive_constant.0.map(|constant| constant.0),
            optimal: self.optimal.0,
            classes: self.classes.into_iter().map(class).collect(),
            cases: self.cases.into_iter().map(WrittenCase::build).collect(),
            lower_bound: self.lower_bound.0.map(bound),
        })
    }
}

impl WrittenCase {
    fn build(self) -> StatedCase {
        let Self { name, bin, lonely, prices, bonuses, low, weights, max, attained, witness, proof } = self;
        let functions = [WrittenFunction { weights, max, attained, witness, proof }].into_iter().chain(low.0);
        StatedCase {
            name,
            bin: bin.0.map(|size| size.0),
            lonely: lonely.0.map(|groups| groups.into_iter().map(|group| group as usize).collect()),
            prices: prices.0.map(values),
            bonuses: bonuses.0.map(values),
            functions: functions.map(WrittenFunction::build).collect(),
        }
    }
}

impl WrittenFunction {
    fn build(self) -> Function {
        let proof = Proof { slopes: values(self.proof.slopes), tree: self.proof.tree.0 };
        let attained = self.attained.0.unwrap_or(true);
        Function {
            weights: values(self.weights),
            heaviest: Heaviest { max: self.max.0, attained, witness: self.witness, proof },
        }
    }
}

impl WrittenRow {
    pub fn build(self) -> DualRow {
        DualRow { case: self.case, pattern: self.pattern, multiplier: self.multiplier.0 }
    }
}
