//! Reads a certificate. Reading proves nothing: the result goes to the checker.

use super::document::{self, Node};
use super::{algorithm, quoted, text};
use crate::certificate::{
    self, Certificate, DualRow, FORMAT, Heaviest, LowerBound, Proof, StatedCase, VERSION,
};
use crate::error::{Error, Result, require};
use crate::model::Class;

pub(super) const KEYS: [&str; 9] = [
    "format",
    "version",
    "algorithm",
    "ratio",
    "additive_constant",
    "optimal",
    "classes",
    "cases",
    "lower_bound",
];

pub fn parse(source: &str) -> Result<Certificate> {
    text::check_length(source.len() as u64)?;
    let source = text::normalise(source);
    let root = document::parse(&source)?;
    check_header(&root)?;
    let table = root.table(&KEYS)?;
    Ok(Certificate {
        algorithm: algorithm::read(table.get("algorithm")?)?,
        ratio: table.get("ratio")?.rational()?,
        additive_constant: table.optional("additive_constant", Node::rational)?,
        optimal: table.optional("optimal", Node::flag)?,
        classes: table.get("classes")?.list(class)?,
        cases: table.get("cases")?.list(case)?,
        lower_bound: table.optional("lower_bound", lower_bound)?,
    })
}

/// Comes before any other key is looked at, since another version may have other keys.
pub(super) fn check_header(root: &Node) -> Result<()> {
    let Some(format) = root.peek("format") else {
        return Err(Error::input(
            "it is not a certificate: the key \"format\" is missing (`ccverify check FILE --out CERT` writes one)",
        ));
    };
    format.keyword("format", &[FORMAT])?;
    let version = root.peek("version").ok_or_else(|| Error::input("the key \"version\" is missing"))?;
    require!(
        version.count().ok() == Some(VERSION),
        "unknown certificate version {}: this release reads version {VERSION}",
        quoted(version.text()?)
    );
    Ok(())
}

fn class(node: &Node) -> Result<Class> {
    let table = node.table(&["name", "lower", "upper"])?;
    Ok(Class {
        name: table.get("name")?.string()?,
        lower: table.get("lower")?.rational()?,
        upper: table.get("upper")?.rational()?,
    })
}

fn case(node: &Node) -> Result<StatedCase> {
    let table =
        node.table(&["name", "bin", "lonely", "prices", "weights", "max", "attained", "witness", "proof"])?;
    let proof = table.get("proof")?.table(&["slopes", "tree"])?;
    Ok(StatedCase {
        name: table.get("name")?.string()?,
        bin: table.optional("bin", Node::rational)?,
        lonely: table.optional("lonely", |node| node.list(|group| Ok(group.count()? as usize)))?,
        prices: table.optional("prices", |node| node.list(Node::rational))?,
        weights: table.get("weights")?.list(Node::rational)?,
        heaviest: Heaviest {
            max: table.get("max")?.rational()?,
            attained: table.optional("attained", Node::flag)?.unwrap_or(true),
            witness: table.get("witness")?.list(Node::count)?,
            proof: Proof {
                slopes: proof.get("slopes")?.list(Node::rational)?,
                tree: tree(proof.get("tree")?)?,
            },
        },
    })
}

fn tree(node: &Node) -> Result<Vec<certificate::Node>> {
    let mut nodes = Vec::new();
    let mut slope: Option<u32> = None;
    for symbol in node.text()?.chars().chain([' ']) {
        if let Some(digit) = symbol.to_digit(10) {
            // An index too large for a word names no slope either way.
            slope = Some(slope.unwrap_or(0).saturating_mul(10).saturating_add(digit));
            continue;
        }
        nodes.extend(slope.take().map(certificate::Node::leaf));
        match symbol {
            '*' => nodes.push(certificate::Node::SPLIT),
            ' ' => {}
            _ => {
                return Err(node
                    .locate(Error::input(format!("a tree holds stars, digits and spaces, not {symbol:?}"))));
            }
        }
    }
    Ok(nodes)
}

fn lower_bound(node: &Node) -> Result<LowerBound> {
    let table = node.table(&["value", "rows"])?;
    Ok(LowerBound { value: table.get("value")?.rational()?, rows: table.get("rows")?.list(dual_row)? })
}

pub fn dual_row(node: &Node) -> Result<DualRow> {
    let row = node.table(&["case", "pattern", "multiplier"])?;
    Ok(DualRow {
        case: row.get("case")?.string()?,
        pattern: row.get("pattern")?.list(Node::count)?,
        multiplier: row.get("multiplier")?.rational()?,
    })
}
