//! A certificate of an upper bound as its file holds it, and what that states.

use serde::{Deserialize, Serialize};

use super::algorithm::WrittenAlgorithm;
use super::field::{Fraction, Stated, values};
use super::{Certificate, DualRow, Function, Heaviest, LowerBound, Node, Proof, StatedCase};
use crate::error::{Result, require};
use crate::model::{Class, Side};

/// Stars for splits and numbers for leaves, with spaces between numbers.
#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct Tree(pub Vec<Node>);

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

#[derive(Deserialize, Serialize)]
pub enum Format {
    #[serde(rename = "ccverify-certificate")]
    Certificate,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenCertificate {
    pub format: Format,
    pub version: u32,
    pub algorithm: WrittenAlgorithm,
    pub ratio: Fraction,
    #[serde(default)]
    pub additive_constant: Stated<Fraction>,
    #[serde(default)]
    pub optimal: Stated<bool>,
    pub classes: Vec<WrittenClass>,
    pub cases: Vec<WrittenCase>,
    #[serde(default)]
    pub lower_bound: Stated<WrittenBound>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenClass {
    pub name: String,
    pub lower: Fraction,
    pub upper: Fraction,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenCase {
    pub name: String,
    #[serde(default)]
    pub bin: Stated<Fraction>,
    #[serde(default)]
    pub lonely: Stated<Vec<u32>>,
    #[serde(default)]
    pub side: Stated<Side>,
    #[serde(default)]
    pub prices: Stated<Vec<Fraction>>,
    #[serde(default)]
    pub bonuses: Stated<Vec<Fraction>>,
    #[serde(default)]
    pub transfers: Stated<Vec<Fraction>>,
    #[serde(default)]
    pub weights: Stated<Vec<Fraction>>,
    pub max: Fraction,
    #[serde(default)]
    pub attained: Stated<bool>,
    pub witness: Vec<u32>,
    pub proof: WrittenProof,
    #[serde(default)]
    pub low: Stated<WrittenFunction>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenFunction {
    #[serde(default)]
    pub weights: Stated<Vec<Fraction>>,
    pub max: Fraction,
    #[serde(default)]
    pub attained: Stated<bool>,
    pub witness: Vec<u32>,
    pub proof: WrittenProof,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenProof {
    pub slopes: Vec<Fraction>,
    pub tree: Tree,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenBound {
    pub value: Fraction,
    pub rows: Vec<WrittenRow>,
    #[serde(default)]
    pub conditions: Stated<Vec<Fraction>>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenRow {
    pub case: String,
    pub pattern: Vec<u32>,
    #[serde(default)]
    pub loads: Stated<Vec<Fraction>>,
    pub multiplier: Fraction,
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
            conditions: bound.conditions.0.map(values),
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
        let Self {
            name,
            bin,
            lonely,
            side,
            prices,
            bonuses,
            transfers,
            low,
            weights,
            max,
            attained,
            witness,
            proof,
        } = self;
        let functions = [WrittenFunction { weights, max, attained, witness, proof }].into_iter().chain(low.0);
        StatedCase {
            name,
            bin: bin.0.map(|size| size.0),
            lonely: lonely.0.map(|groups| groups.into_iter().map(|group| group as usize).collect()),
            prices: prices.0.map(values),
            bonuses: bonuses.0.map(values),
            side: side.0,
            transfers: transfers.0.map(values),
            functions: functions.map(WrittenFunction::build).collect(),
        }
    }
}

impl WrittenFunction {
    fn build(self) -> Function {
        let proof = Proof { slopes: values(self.proof.slopes), tree: self.proof.tree.0 };
        let attained = self.attained.0.unwrap_or(true);
        Function {
            weights: self.weights.0.map(values),
            heaviest: Heaviest { max: self.max.0, attained, witness: self.witness, proof },
        }
    }
}

impl WrittenRow {
    pub fn build(self) -> DualRow {
        DualRow {
            case: self.case,
            pattern: self.pattern,
            loads: self.loads.0.map(values),
            multiplier: self.multiplier.0,
        }
    }
}
