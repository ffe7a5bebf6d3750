//! `ccverify table`.

use std::path::PathBuf;

use super::{Status, files, output};
use crate::error::{Result, require};
use crate::export::plot;
use crate::export::table::{Entry, Table};

const EXAMPLES: &str = "\
Examples:
  ccverify table
  ccverify table certificates --format svg --out ratios.svg";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    #[value(alias = "md")]
    Markdown,
    Csv,
    Json,
    Svg,
}

/// Show the certified ratios by k, beside the published ones
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Certificates, and folders of them
    #[arg(value_name = "PATH", default_value = "certificates")]
    paths: Vec<PathBuf>,
    /// What to write
    #[arg(long, value_enum, default_value = "text", ignore_case = true)]
    format: Format,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Where to write it [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<Status> {
    let (mut entries, mut left_out) = (Vec::new(), 0);
    for (path, entry) in files::verify_all(&args.paths, |theorem| Entry::of(&theorem)) {
        output::keep_input(&path, args.out.as_deref())?;
        match entry? {
            Some(entry) => entries.push(entry),
            None => left_out += 1,
        }
    }
    const OTHERS: &str = "augmentation, variable bins, sand and tables of weights are other problems";
    require!(!entries.is_empty(), "no certificate has a place in the table: {OTHERS}");
    if left_out > 0 {
        output::note(format_args!("note: certificates left out: {left_out} ({OTHERS})"));
    }
    let table = Table::new(entries)?;
    let text = match if args.json { Format::Json } else { args.format } {
        Format::Text => table.text(),
        Format::Markdown => table.markdown(),
        Format::Csv => table.csv(),
        Format::Json => table.json(),
        Format::Svg => plot::svg(&table),
    };
    output::print_or_write(args.out.as_deref(), &text)?;
    Ok(Status::Holds)
}
