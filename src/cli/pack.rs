//! `ccverify pack`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use super::algorithm::AlgorithmArgs;
use super::{Status, files, output};
use crate::error::{Error, Result, require};
use crate::export::packing::Packing;
use crate::input::items::{self, Instance};
use crate::input::{printable, shown};
use crate::model::{Algorithm, cardinality};
use crate::pack::Packer;

const EXAMPLES: &str = "\
Examples:
  ccverify pack k=5 --items examples/items.csv --compare
  ccverify pack --family pairing --k 7 --items examples/orders.csv --capacity 1000
  ccverify adversary k=5 --n 2000 | ccverify pack k=5 --summary";

/// Run an algorithm on item sizes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The item sizes [default: standard input]
    #[arg(long, value_name = "FILE")]
    items: Option<PathBuf>,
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
    options: items::Options,
    #[command(flatten)]
    algorithm: AlgorithmArgs,
}

pub fn run(mut args: Args) -> Result<Status> {
    if let Some(file) = args.algorithm.stray_file()?.filter(|_| args.items.is_none()) {
        return Err(Error::input(format!(
            "the algorithm is named already; if {0} holds the items, write --items {0}",
            shown(&file)
        )));
    }
    let (algorithm, _) = args.algorithm.resolve()?;
    let packer = Packer::new(&algorithm)?;
    let path = args.items.unwrap_or("-".into());
    if path.as_os_str() == "-" && io::stdin().is_terminal() {
        output::note(format_args!("reading one size a line; end with Ctrl-D"));
    }
    let mut notes = Vec::new();
    let instances = files::read(&path, |text| items::parse(text, &path, &args.options, &mut notes));
    notes.iter().for_each(|note| output::note(format_args!("note: {note}")));
    let instances = instances?;
    let packings = instances.iter().map(|instance| {
        let packing = pack(&algorithm, packer.clone(), instance, args.compare);
        packing.map_err(|error| instance.name.iter().fold(error, |error, name| error.at(printable(name))))
    });
    let packings: Vec<_> = packings.collect::<Result<_>>()?;
    // A file of named instances gives a list, however many it has.
    let listed =
        args.json && args.options.instance.is_none() && instances.iter().all(|own| own.name.is_some());
    let (open, between, close) = if listed { ("[\n", ",\n", "]\n") } else { ("", "\n", "") };
    output::stream(|out| {
        out.write_all(open.as_bytes())?;
        for (packing, i) in packings.iter().zip(0..) {
            out.write_all(if i == 0 { b"" } else { between.as_bytes() })?;
            if args.json { packing.json(out, !args.summary) } else { packing.text(out, !args.summary) }?;
        }
        out.write_all(close.as_bytes())
    })?;
    Ok(Status::Holds)
}

fn pack<'a>(
    algorithm: &Algorithm,
    packer: Packer,
    instance: &'a Instance,
    compare: bool,
) -> Result<Packing<'a>> {
    require!(
        instance.k.is_none() || instance.k == algorithm.k(),
        "the file is an instance {}, but the algorithm is {}",
        cardinality(instance.k),
        algorithm.k().map_or("not".to_owned(), |k| cardinality(Some(k)))
    );
    if instance.runs.iter().all(|run| run.demand == 0) {
        output::note(format_args!("note: the input has no items"));
    }
    let packing = Packing::new(algorithm, packer, instance, compare)?;
    if packing.optimum.is_none() {
        output::note(format_args!(
            "note: an item is larger than 1/b, so the optimum cannot pack it and the ratio says nothing about this input"
        ));
    }
    Ok(packing)
}
