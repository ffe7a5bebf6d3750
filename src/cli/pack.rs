//! `ccverify pack`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use itertools::Itertools;

use super::algorithm::AlgorithmArgs;
use super::{Status, files, output};
use crate::error::Result;
use crate::input::items::{self, Layout};
use crate::input::quoted;
use crate::number::{Rational, int};
use crate::pack::{Packer, baseline};

const EXAMPLES: &str = "\
Examples:
  ccverify pack k=5 --items examples/items.csv --compare
  ccverify adversary k=5 --n 2000 | ccverify pack k=5 --summary";

/// Run an algorithm on item sizes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The item sizes [default: standard input]
    #[arg(long, value_name = "FILE", default_value = "-", hide_default_value = true)]
    items: PathBuf,
    /// How the sizes are laid out
    #[arg(long, value_enum, default_value_t)]
    layout: Layout,
    /// The CSV column with the sizes, by name or position from 1 [default: size]
    #[arg(long)]
    column: Option<String>,
    /// Also run Next Fit and First Fit with the same cardinality
    #[arg(long)]
    compare: bool,
    /// Leave the bins out
    #[arg(long)]
    summary: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    algorithm: AlgorithmArgs,
}

struct Packing {
    packer: Packer,
    /// Each item's bin and position, by bin.
    placed: Vec<(usize, usize)>,
    optimum: Option<Rational>,
    /// The bins of Next Fit and of First Fit.
    others: Option<(usize, usize)>,
}

pub fn run(args: Args) -> Result<Status> {
    let (algorithm, _) = args.algorithm.resolve()?;
    let mut packer = Packer::new(&algorithm)?;
    if args.items.as_os_str() == "-" && io::stdin().is_terminal() {
        output::note(format_args!("reading one size a line; end with Ctrl-D"));
    }
    let items = files::read(&args.items, |text| items::parse(text, args.layout, args.column.as_deref()))?;
    for (line, heading) in &items.headings {
        output::note(format_args!("note: line {line}, {}, is read as a heading", quoted(heading)));
    }
    let sizes = &items.sizes;
    if sizes.is_empty() {
        output::note(format_args!("note: the input has no items"));
    }
    let placed = sizes
        .iter()
        .enumerate()
        .map(|(item, size)| Ok((packer.pack(size).map_err(|error| error.at(format!("item {item}")))?, item)));
    let mut placed: Vec<_> = placed.collect::<Result<_>>()?;
    placed.sort_unstable();
    let optimum = baseline::optimum_at_least(&algorithm, sizes);
    if optimum.is_none() {
        output::note(format_args!(
            "note: an item is larger than 1/b, so the optimum cannot pack it and the ratio says nothing about this input"
        ));
    }
    let slots = baseline::unit_slots(&algorithm);
    let others = if args.compare {
        Some((baseline::next_fit(sizes, slots)?, baseline::first_fit(sizes, slots)?))
    } else {
        None
    };
    let packing = Packing { packer, placed, optimum, others };
    output::stream(|out| {
        if args.json { packing.json(out, !args.summary) } else { packing.text(out, !args.summary) }
    })?;
    Ok(Status::Holds)
}

impl Packing {
    /// Each bin's number, size and items.
    fn bins(&self) -> impl Iterator<Item = (usize, Rational, impl Iterator<Item = usize>)> {
        self.placed.chunk_by(|a, b| a.0 == b.0).map(|items| {
            let bin = items[0].0;
            (bin, self.packer.bin_size(bin).cloned().unwrap_or(int(1)), items.iter().map(|(_, item)| *item))
        })
    }

    fn text(&self, out: &mut dyn Write, with_bins: bool) -> io::Result<()> {
        for (bin, size, items) in self.bins().take_while(|_| with_bins) {
            writeln!(out, "bin {bin} (size {size}): items {}", items.format(" "))?;
        }
        let bins = self.placed.last().map_or(0, |(bin, _)| bin + 1);
        writeln!(out, "items: {}\nbins: {bins}\ncost: {}", self.placed.len(), self.packer.cost())?;
        if let Some(optimum) = &self.optimum {
            writeln!(out, "optimum: at least {optimum}")?;
        }
        self.others.map_or(Ok(()), |(next, first)| writeln!(out, "Next Fit: {next}\nFirst Fit: {first}"))
    }

    /// Written piece by piece, since there may be millions of bins.
    fn json(&self, out: &mut dyn Write, with_bins: bool) -> io::Result<()> {
        write!(out, "{{\"cost\": \"{}\"", self.packer.cost())?;
        if let Some(optimum) = &self.optimum {
            write!(out, ", \"lower_bound\": \"{optimum}\"")?;
        }
        if let Some((next, first)) = self.others {
            write!(out, ", \"next_fit\": \"{next}\", \"first_fit\": \"{first}\"")?;
        }
        if with_bins {
            write!(out, ", \"bins\": [")?;
            for (bin, size, items) in self.bins() {
                write!(
                    out,
                    "{}\n  {{\"size\": \"{size}\", \"items\": [{}]}}",
                    if bin == 0 { "" } else { "," },
                    items.format(", ")
                )?;
            }
            write!(out, "\n]")?;
        }
        writeln!(out, "}}")
    }
}
