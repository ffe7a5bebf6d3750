//! `ccverify export`.

use std::path::PathBuf;

use super::algorithm::AlgorithmArgs;
use super::{Status, output};
use crate::error::{Error, Result, require};
use crate::export::{coq, html, latex, lp, smt2};
use crate::prove;
use crate::proved::Proved;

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
    let proved = |algorithm| prove::check(&algorithm).map(Proved::Upper);
    let (proved, file) = args.algorithm.resolve_with(Proved::verify_or_prove, proved)?;
    file.map_or(Ok(()), |file| output::keep_input(&file, args.out.as_deref()))?;
    let text = match (&proved, args.format) {
        (Proved::Upper(theorem), Format::Coq) => coq::export(theorem)?,
        (Proved::Upper(theorem), Format::Smt2) => smt2::export(theorem)?,
        (Proved::Upper(theorem), Format::Latex) => latex::export(theorem),
        (Proved::Upper(theorem), Format::Html) => html::export(theorem),
        (Proved::Upper(theorem), Format::Lp) => {
            let (text, rounding) = lp::export(theorem, args.case.as_deref())?;
            rounding.inspect(|rounding| output::note(format_args!("note: {rounding}")));
            text
        }
        (Proved::Lower(theorem), Format::Coq) => coq::export_lower(theorem)?,
        (Proved::Lower(theorem), Format::Latex) => latex::lower::export(theorem),
        (Proved::Lower(theorem), Format::Html) => html::lower::export(theorem),
        (Proved::Lower(_), Format::Smt2 | Format::Lp) => {
            return Err(Error::input(
                "a lower bound has no knapsacks for a solver; export it as coq, latex or html",
            ));
        }
    };
    output::print_or_write(args.out.as_deref(), &text)?;
    Ok(Status::Holds)
}
