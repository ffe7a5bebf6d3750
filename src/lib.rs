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
//! | to | use |
//! | --- | --- |
//! | take a built-in record | [`Algorithm::record`], [`LowerTheorem::record`] |
//! | check a certificate | [`verify`], [`verify_lower`], [`verify_any`] |
//! | write a proof for Coq, or a page for a reader | [`Theorem::export`], [`LowerTheorem::export`] |
//! | look for a better algorithm, weights or lower bound | the module `search`, with the feature of that name |
//! | play a lower bound against your own heuristic | [`LowerTheorem::play`] |
//!
//! The library prints nothing and installs no signal handler.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod certificate;
mod checker;
mod cli;
mod decimal;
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
pub mod search;
mod store;
mod theorem;
mod words;
mod write;

pub use checker::{LowerTheorem, Theorem};
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use error::{Error, ErrorKind, Rejection};
pub use export::format::Format;
pub use model::{Algorithm, Family};
pub use number::Rational;
pub use pack::Packer;
pub use play::{Bin, OnlineAlgorithm, Outcome};
pub use prove::check;
pub use proved::{Proved, verify, verify_any, verify_lower};
pub use theorem::ProblemKind;
