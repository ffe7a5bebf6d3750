//! `ccverify export`.

use std::path::PathBuf;

use super::algorithm::AlgorithmArgs;
use super::{Status, output};
use crate::error::{Result, require};
use crate::export::{coq, html, latex, lp, smt2};
use crate::input::certificate;
use crate::model::Algorithm;
use crate::prove;

const EXAMPLES: &str = "\
Examples:
  ccverify export k=6 --format coq --out k6.v
  ccverify export certificates/pairing-k7.json --format html --out k7.html";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// A proof for coqc
    Coq,
    /// Questions to which an SMT solver answers unsat
    Smt2,
    /// The knapsacks in CPLEX LP format
    Lp,
    /// The theorem and its tables
    Latex,
    /// A report in one page
    Html,
}

/// Verify a certificate or prove an algorithm, then write the result for another checker or for a reader
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// What to write
    #[arg(long, value_enum, ignore_case = true)]
    format: Format,
    /// Where to write it [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// For lp: only the case with this name
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    case: Option<String>,
    #[command(flatten)]
    algorithm: AlgorithmArgs,
}

pub fn run(args: Args) -> Result<Status> {
    require!(args.case.is_none() || args.format == Format::Lp, "--case goes with --format lp only");
    let read = |text: &str| match certificate::format(text).is_some() {
        true => crate::verify(text),
        false => prove::check(&Algorithm::parse(text)?),
    };
    let (theorem, file) = args.algorithm.resolve_with(read, |algorithm| prove::check(&algorithm))?;
    file.map_or(Ok(()), |file| output::keep_input(&file, args.out.as_deref()))?;
    let text = match args.format {
        Format::Coq => coq::export(&theorem)?,
        Format::Smt2 => smt2::export(&theorem)?,
        Format::Latex => latex::export(&theorem),
        Format::Html => html::export(&theorem),
        Format::Lp => {
            let (text, rounding) = lp::export(&theorem, args.case.as_deref())?;
            rounding.inspect(|rounding| output::note(format_args!("note: {rounding}")));
            text
        }
    };
    output::print_or_write(args.out.as_deref(), &text)?;
    Ok(Status::Holds)
}
