//! Reads an algorithm from TOML, JSON, a certificate or a `.vp` file.

use std::path::Path;

use super::document::{self, Node, Table};
use super::{certificate, text, vp};
use crate::error::{Error, Result};
use crate::model::epstein::Epstein;
use crate::model::harmonic::Harmonic;
use crate::model::pairing::{Color, Group, Pairing, Smallest};
use crate::model::variable::Variable;
use crate::model::weights::Weights;
use crate::model::{Algorithm, Class, FAMILIES, Family};
use crate::number::{Rational, int};

impl Algorithm {
    /// Reads an algorithm in TOML or JSON, the algorithm of a certificate, or a `.vp` file.
    ///
    /// ```
    /// let algorithm = ccverify::Algorithm::parse("family = 'epstein'\nk = 3\nalpha = [0, 0.25]")?;
    /// assert_eq!(algorithm, ccverify::Algorithm::paper(3)?);
    /// # Ok::<(), ccverify::Error>(())
    /// ```
    pub fn parse(source: &str) -> Result<Self> {
        text::check_length(source.len() as u64)?;
        let source = text::normalise(source);
        if vp::recognises(&source) {
            return vp::parse(&source);
        }
        let root = document::parse(&source)?;
        if root.peek("format").is_some() {
            certificate::check_header(&root)?;
        }
        if root.peek("algorithm").is_none() {
            return read(&root);
        }
        // A certificate and the output of `--json` both hold the algorithm in one field.
        let printed = ["claim", "verdict", "seed", "rounds", "bound"];
        read(root.table(&[&certificate::KEYS[..], &printed].concat())?.get("algorithm")?)
    }

    /// Like [`Algorithm::parse`], from a file in UTF-8, UTF-16 or Windows-1252.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        text::read_file(path)
            .and_then(|text| Self::parse(&text.content))
            .map_err(|error| error.at(path.display()))
    }
}

pub fn read(node: &Node) -> Result<Algorithm> {
    let any_family = node.table(&["family", "k", "alpha", "b", "bins", "sand", "cases", "classes"])?;
    let family = match any_family.get("family")?.keyword("family", &FAMILIES)? {
        "epstein" => epstein(&node.table(&["family", "k", "alpha"])?),
        "harmonic" => harmonic(&node.table(&["family", "k", "b"])?),
        "variable" => variable(&node.table(&["family", "bins"])?),
        "pairing" => pairing(&node.table(&["family", "k", "sand", "classes"])?),
        _ => weights(&node.table(&["family", "k", "cases", "classes"])?),
    };
    family.map(Algorithm)
}

fn epstein(table: &Table) -> Result<Family> {
    let (k, alpha) = (table.get("k")?.count()?, table.get("alpha")?.list(Node::rational)?);
    Epstein::new(k, alpha).map(Family::Epstein)
}

fn harmonic(table: &Table) -> Result<Family> {
    let (k, b) = (table.get("k")?.count()?, table.optional("b", Node::rational)?);
    Harmonic::new(k, b.unwrap_or(int(1))).map(Family::Harmonic)
}

fn variable(table: &Table) -> Result<Family> {
    let bins = table.get("bins")?.list(|node| {
        let bin = node.table(&["size", "k"])?;
        Ok((bin.get("size")?.rational()?, bin.get("k")?.count()?))
    })?;
    Variable::new(bins).map(Family::Variable)
}

fn pairing(table: &Table) -> Result<Family> {
    let smallest = match (table.optional("k", Node::count)?, table.optional("sand", Node::rational)?) {
        (Some(k), None) => Smallest::Cardinality(k),
        (None, Some(sand)) => Smallest::Sand(sand),
        _ => {
            return Err(Error::input(
                "a pairing algorithm has either the key \"k\" or the key \"sand\", and not both",
            ));
        }
    };
    let (ends, groups) = classes(table, "groups", |class, node| {
        let group = node.table(&["count", "color", "share"])?;
        let red = group.get("color")?.keyword("color", &["white", "red"])? == "red";
        let color = if red { Color::Red } else { Color::White };
        Ok(Group {
            class,
            count: group.get("count")?.count()?,
            color,
            share: group.get("share")?.rational()?,
        })
    })?;
    Pairing::new(smallest, ends, groups.into_iter().flatten().collect()).map(Family::Pairing)
}

fn weights(table: &Table) -> Result<Family> {
    let (ends, rows) = classes(table, "weights", |_, node| node.rational())?;
    let names = table.optional("cases", |node| node.list(Node::string))?;
    Weights::new(table.get("k")?.count()?, ends, rows, names).map(Family::Weights)
}

type Ends = Vec<(String, Rational)>;

/// Each class's name and upper end, and the entries of its list under `key`.
fn classes<T>(
    table: &Table,
    key: &str,
    entry: impl Fn(usize, &Node) -> Result<T>,
) -> Result<(Ends, Vec<Vec<T>>)> {
    let mut ends = Vec::new();
    let lists = table.get("classes")?.list(|node| {
        let (index, class) = (ends.len(), node.table(&["name", "upper", key])?);
        let name = class.optional("name", Node::string)?.unwrap_or_else(|| Class::default_name(index));
        ends.push((name, class.get("upper")?.rational()?));
        class.get(key)?.list(|node| entry(index, node))
    })?;
    Ok((ends, lists))
}
