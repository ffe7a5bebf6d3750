//! `ccverify export`.

use std::path::PathBuf;

use super::{Status, files, output};
use crate::error::{Result, require};
use crate::export::{coq, html, latex, lp, smt2};

const EXAMPLES: &str = "\
Examples:
  ccverify export certificates/epstein-k6.json --format coq --out k6.v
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

/// Verify a certificate, then write it for another checker or for a reader
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The certificate
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// What to write
    #[arg(long, value_enum, ignore_case = true)]
    format: Format,
    /// Where to write it [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// For lp: only the case with this name
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    case: Option<String>,
}

pub fn run(args: Args) -> Result<Status> {
    require!(args.case.is_none() || args.format == Format::Lp, "--case goes with --format lp only");
    output::keep_input(&args.certificate, args.out.as_deref())?;
    let theorem = files::read(&args.certificate, crate::verify)?;
    let text = match args.format {
        Format::Coq => coq::export(&theorem)?,
        Format::Smt2 => smt2::export(&theorem)?,
        Format::Latex => latex::export(&theorem),
        Format::Html => html::export(&theorem),
        Format::Lp => {
            let (text, warning) = lp::export(&theorem, args.case.as_deref())?;
            warning.inspect(|warning| output::note(format_args!("warning: {warning}")));
            text
        }
    };
    output::print_or_write(args.out.as_deref(), &text)?;
    Ok(Status::Holds)
}
