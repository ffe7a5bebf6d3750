//! The algorithms of the certificates that ccverify ships, built in by `build.rs`. No ratio is.

use crate::error::{Error, Result};
use crate::model::{Algorithm, Problem, cardinality};

/// Each certificate's name, and its algorithm as JSON.
const RECORDS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/records.rs"));

/// A record's name, as in `pairing-k7` and `pairing-classic`.
pub fn name(kind: &str, k: Option<u32>) -> String {
    k.map_or(format!("{kind}-classic"), |k| format!("{kind}-k{k}"))
}

/// The best pairing algorithm that ccverify ships for a cardinality.
pub fn pairing(k: Option<u32>) -> Result<Algorithm> {
    let found = RECORDS.iter().find(|(own, _)| *own == name("pairing", k));
    let algorithm = found.map(|(_, text)| Algorithm::parse(text)).transpose()?;
    algorithm.filter(|algorithm| algorithm.problem() == Problem::Unit(k)).ok_or_else(|| {
        Error::input(format!(
            "no pairing algorithm {} is built in; name a file, or find one with `ccverify search --family pairing --k {}`",
            cardinality(k),
            k.map_or("none".to_owned(), |k| k.to_string())
        ))
    })
}

pub fn algorithms() -> Result<Vec<Algorithm>> {
    RECORDS.iter().map(|(_, text)| Algorithm::parse(text)).collect()
}
