//! The algorithms of the certificates that ccverify ships, and its lower bounds, built in by
//! `build.rs`. Each is proved anew when it is used.

use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::model::{Algorithm, Problem, cardinality};
use crate::proved::Proved;

/// Each certificate's name, and as JSON its algorithm or, for a lower bound, all of it.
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

/// Proves every record, and keeps what `keep` makes of it.
pub fn all<T: Send>(keep: impl Fn(&Proved) -> T + Sync) -> Result<Vec<T>> {
    RECORDS.par_iter().with_max_len(1).map(|(_, text)| Ok(keep(&Proved::verify_or_prove(text)?))).collect()
}
