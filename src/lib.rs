//! Proves competitive ratios for online bin packing with at most k items a bin.
//!
//! [`check`] turns an [`Algorithm`] into a [`Theorem`], whose certificate [`verify`] accepts on any
//! machine. A [`Packer`] runs the algorithm itself. Every verdict comes from exact arithmetic.
//!
//! ```
//! use ccverify::{Algorithm, check, verify};
//!
//! let theorem = check(&Algorithm::paper(6)?)?;
//! let certificate = theorem.to_json();
//! assert_eq!(verify(&certificate)?.ratio().to_string(), "287/144");
//! # Ok::<(), ccverify::Error>(())
//! ```
//!
//! Searching, exporting and lower bounds are offered by the `ccverify` command.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod certificate;
mod checker;
mod cli;
mod error;
mod export;
#[cfg(fuzzing)]
#[allow(missing_docs)]
pub mod fuzzing;
mod input;
mod knapsack;
mod limits;
mod model;
mod number;
mod pack;
mod paper;
mod play;
mod prove;
mod proved;
mod published;
mod records;
#[cfg(feature = "search")]
mod search;
mod store;

pub use checker::{LowerTheorem, Theorem};
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use error::{Error, ErrorKind};
pub use export::format::Format;
pub use model::Algorithm;
pub use number::Rational;
pub use pack::Packer;
pub use prove::check;

/// Checks the text of a certificate, and takes nothing in it on trust.
///
/// ```
/// use ccverify::{Algorithm, ErrorKind, check, verify};
///
/// let forged = check(&Algorithm::paper(3)?)?.to_json().replace("7/4", "5/3");
/// assert_eq!(verify(&forged).unwrap_err().kind(), ErrorKind::Invalid);
/// # Ok::<(), ccverify::Error>(())
/// ```
pub fn verify(certificate: &str) -> Result<Theorem, Error> {
    checker::accept(input::certificate::parse(certificate)?)
}
