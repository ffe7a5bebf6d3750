//! Reads an algorithm from TOML, JSON, a certificate or a `.vp` file.

use std::path::Path;

use super::document::{self, Node};
use super::{certificate, pasted, shown, text, vp};
use crate::certificate::FORMAT;
use crate::certificate::algorithm::WrittenAlgorithm;
use crate::error::{Error, Result, require};
use crate::model::Algorithm;

/// The keys that stand beside the algorithm in a certificate, or in the output of `--json`.
const BESIDE: [&str; 14] = [
    "format",
    "version",
    "algorithm",
    "ratio",
    "additive_constant",
    "optimal",
    "classes",
    "cases",
    "lower_bound",
    "claim",
    "verdict",
    "seed",
    "rounds",
    "bound",
];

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
            return vp::parse(pasted::unfenced(&source).as_deref().unwrap_or(&source));
        }
        document::read(&source, |root| {
            if root.peek("format").is_some() {
                certificate::check_header(root, FORMAT)?;
            }
            require!(
                root.peek("phases").is_none(),
                "it holds the phases of a lower bound, and no algorithm; `ccverify search --lower --from FILE` finds their plan"
            );
            if root.peek("algorithm").is_some() {
                read(root.table(&BESIDE)?.get("algorithm")?)
            } else {
                read(root)
            }
        })
    }

    /// Like [`Algorithm::parse`], from a file in UTF-8, UTF-16 or Windows-1252.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        text::read_file(path)
            .and_then(|text| Self::parse(&text.content))
            .map_err(|error| error.at(shown(path)))
    }
}

pub fn read(node: &Node) -> Result<Algorithm> {
    if let Some(k) = node.peek("k").filter(|k| k.is_no_cardinality() && node.peek("sand").is_none()) {
        return Err(k.locate(Error::input(
            "without a cardinality, family pairing or weights needs the key \"sand\": the size at which the last class starts, as in sand = \"1/10\"",
        )));
    }
    node.read::<WrittenAlgorithm>()?.build()
}
