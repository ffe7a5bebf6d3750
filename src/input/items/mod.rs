//! Reads item sizes in the layouts that people have: one file for each, and [`pick`] to choose.
//!
//! No line is dropped in silence. Every guess leaves a note, and where two readings are plausible the
//! file is refused with the flag for each.

mod bpplib;
mod dzn;
mod json;
mod lines;
mod list;
mod orlib;
mod reader;
mod table;
mod vbp;

use std::path::Path;

use clap::ValueEnum;
use itertools::Itertools;

use super::{number, pasted, quoted, suggestion};
use crate::error::{Error, Result, require};
use crate::number::Rational;
use lines::{Line, Lines};
use reader::Reader;

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Layout {
    /// Tell from the content
    #[default]
    Auto,
    /// One size a line
    Lines,
    /// Sizes between commas, semicolons or spaces, any number a line
    List,
    /// A table with commas, semicolons, tabs or spaces
    Csv,
    /// The number of items, the capacity, then one size a line
    Bpplib,
    /// The number of types, the capacity, then a size and a demand a line
    CuttingStock,
    /// OR-Library's binpack files, with several named instances
    Orlib,
    /// VPSolver: dimensions, capacity, types, then a size and a demand a line
    Vbp,
    /// A list of sizes, or an object with a capacity and such a list
    Json,
    /// MiniZinc data with a capacity and an array of sizes
    Dzn,
}

/// What a comma inside a number means.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Comma {
    /// 1,500 is one and a half
    Decimal,
    /// 1,500 is fifteen hundred
    Thousands,
}

/// What the user says about the file.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Items")]
pub struct Options {
    /// How the sizes are laid out
    #[arg(long, value_enum, default_value_t)]
    pub layout: Layout,
    /// The size of a bin, where the file does not give it [default: 1]
    #[arg(long, value_name = "C", value_parser = reader::capacity, allow_hyphen_values = true)]
    pub capacity: Option<Rational>,
    /// The table's column with the sizes, by name or position from 1 [default: size]
    #[arg(long)]
    pub column: Option<String>,
    /// The column that says how often each item comes, or none [default: demand, copies, count, quantity or qty]
    #[arg(long, value_name = "COLUMN", visible_alias = "demand-column")]
    pub demand: Option<String>,
    /// Only this instance of an OR-Library file [default: each in turn]
    #[arg(long, value_name = "NAME")]
    pub instance: Option<String>,
    /// What a comma inside a number means, where the file leaves that open
    #[arg(long, value_enum)]
    pub comma: Option<Comma>,
}

/// Equal items that come one after the other.
pub struct Run {
    /// As a part of the bin.
    pub size: Rational,
    pub demand: u32,
    pub name: Option<Box<str>>,
}

pub struct Instance {
    pub name: Option<String>,
    /// The size of a bin in the file's own unit.
    pub capacity: Rational,
    /// The most items in a bin, if the file says so.
    pub k: Option<u32>,
    pub best_known: Option<u32>,
    pub runs: Vec<Run>,
}

/// The file's instances. `notes` gets every guess, also where the file is refused.
pub fn parse(source: &str, path: &Path, options: &Options, notes: &mut Vec<String>) -> Result<Vec<Instance>> {
    let unfenced = pasted::unfenced(source);
    notes.extend(unfenced.as_ref().map(|_| "the Markdown fence around the file is passed over".to_owned()));
    let lines = Lines::of(unfenced.as_deref().unwrap_or(source), options.column.as_deref());
    let layout = if options.layout == Layout::Auto { pick(&lines, path, options)? } else { options.layout };
    let has_columns = options.column.is_some() || options.demand.is_some();
    require!(layout == Layout::Csv || !has_columns, "--column and --demand go with a table only");
    require!(
        layout == Layout::Orlib || options.instance.is_none(),
        "--instance goes with an OR-Library file only, and this file has one instance"
    );
    if options.layout == Layout::Auto {
        notes.extend(announcement(layout).map(str::to_owned));
    }
    if !matches!(layout, Layout::Json | Layout::Dzn) {
        lines.announce(notes)?;
    }
    let reader = Reader::new(options, notes);
    let instance = match layout {
        Layout::Auto | Layout::Lines => list::one_a_line(&lines, reader),
        Layout::List => list::many_a_line(&lines, reader),
        Layout::Csv => table::read(&lines, reader),
        Layout::Bpplib => bpplib::items(&lines, reader),
        Layout::CuttingStock => bpplib::cutting_stock(&lines, reader),
        Layout::Vbp => vbp::read(&lines, reader),
        Layout::Json => json::read(lines.source, reader),
        Layout::Dzn => dzn::read(lines.source, reader),
        Layout::Orlib => return chosen(orlib::read(&lines, reader)?, options.instance.as_deref()),
    };
    Ok(vec![instance?])
}

fn announcement(layout: Layout) -> Option<&'static str> {
    Some(match layout {
        Layout::Auto | Layout::Lines | Layout::Csv => return None,
        Layout::List => "read as a list with several sizes on a line",
        Layout::Bpplib => {
            "read as a BPPLIB instance: the number of items, the capacity, then the sizes; with --capacity every line is a size"
        }
        Layout::CuttingStock => {
            "read as a BPPLIB cutting-stock instance: the number of types, the capacity, then sizes with demands"
        }
        Layout::Orlib => {
            "read as an OR-Library file: after each name, the capacity, the items and the best known"
        }
        Layout::Vbp => "read as a VPSolver file: dimensions, capacity, types, then sizes with demands",
        Layout::Json => "read as JSON",
        Layout::Dzn => "read as MiniZinc data",
    })
}

fn pick(lines: &Lines, path: &Path, options: &Options) -> Result<Layout> {
    let named = |extension: &str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension));
    let head = lines.data().take(4).collect_vec();
    Ok(if options.column.is_some() || options.demand.is_some() {
        Layout::Csv
    } else if named("dzn") || dzn::recognises(lines.source) {
        Layout::Dzn
    } else if json::recognises(lines.source) {
        Layout::Json
    } else if named("vbp") || vbp::recognises(&head) {
        Layout::Vbp
    } else if orlib::recognises(&head) {
        Layout::Orlib
    } else if options.capacity.is_none() && bpplib::recognises(&head) {
        bpplib::form(lines, options)?
    } else if lines.header().is_some_and(table::is_header) {
        Layout::Csv
    } else {
        list::form(lines, options)?
    })
}

fn chosen(mut instances: Vec<Instance>, name: Option<&str>) -> Result<Vec<Instance>> {
    let Some(name) = name else { return Ok(instances) };
    let names = || instances.iter().filter_map(|instance| instance.name.as_deref());
    require!(names().contains(name), "there is no instance {}{}", quoted(name), suggestion(name, names()));
    instances.retain(|instance| instance.name.as_deref() == Some(name));
    Ok(instances)
}

/// A line that holds one count.
fn count(line: Line) -> Result<u32> {
    number::count(line.bare()).map_err(|error| line.fault(error))
}

/// Refuses a count that disagrees with the rows.
fn check_count(line: Line, announced: u32, found: usize, what: &str) -> Result<()> {
    let message = || format!("it announces {announced} {what} but has {found}");
    if found == announced as usize { Ok(()) } else { Err(line.fault(Error::input(message()))) }
}
