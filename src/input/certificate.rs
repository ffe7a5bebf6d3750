//! Opens a certificate. Reading proves nothing: the result goes to the checker.

use super::document::{self, Node};
use super::{quoted, text};
use crate::certificate::read::WrittenCertificate;
use crate::certificate::{Certificate, FORMAT, NEWEST_VERSION};
use crate::error::{Error, Result, require};

/// The strict reader goes first. What it refuses is read again in every spelling, which also finds
/// the better message for a real fault.
pub fn parse(source: &str) -> Result<Certificate> {
    document::check_size(source)?;
    let strict = serde_json::from_str::<WrittenCertificate>(source).ok();
    if let Some(certificate) = strict.and_then(|written| written.build().ok()) {
        return Ok(certificate);
    }
    document::read(&text::normalise(source), |root| {
        check_header(root)?;
        root.read::<WrittenCertificate>()?.build()
    })
}

/// Whether the text says that it is a certificate, sound or not.
pub fn recognises(source: &str) -> bool {
    document::read(source, |root| Ok(root.peek("format").is_some())).unwrap_or(false)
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
        version.count().is_ok_and(|version| (1..=NEWEST_VERSION).contains(&version)),
        "unknown certificate version {}: this release reads the versions up to {NEWEST_VERSION}",
        quoted(version.text()?)
    );
    Ok(())
}
