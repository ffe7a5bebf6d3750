//! Reads a list of what a repository claims: for each certificate, its problem and its ratio.

use std::path::{Path, PathBuf};

use super::document::{self, Node};
use super::number;
use crate::error::{Result, require};
use crate::model::FAMILIES;
use crate::number::Rational;

/// What a certificate has to prove. What is `None` is not asked.
#[derive(Clone, Default)]
pub struct Claim {
    pub family: Option<&'static str>,
    /// `Some(None)` is the classic problem.
    pub k: Option<Option<u32>>,
    pub at_most: Option<Rational>,
}

/// Each certificate's path, from the list's own folder on, with its claim.
pub fn parse(source: &str, folder: &Path) -> Result<Vec<(PathBuf, Claim)>> {
    let claims = document::read(source, |root| {
        root.table(&["records"])?.get("records")?.list(|node| {
            let record = node.table(&["certificate", "family", "k", "at_most"])?;
            let k = |node: &Node| number::cardinality(node.numeral()?).map_err(|error| node.locate(error));
            let claim = Claim {
                family: record.optional("family", |node| node.keyword("family", &FAMILIES))?,
                k: record.optional("k", k)?,
                at_most: Some(record.get("at_most")?.rational()?),
            };
            Ok((folder.join(record.get("certificate")?.text()?), claim))
        })
    })?;
    require!(!claims.is_empty(), "it lists no records");
    Ok(claims)
}
