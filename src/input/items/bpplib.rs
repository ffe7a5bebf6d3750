//! BPPLIB's two forms: a count and the capacity, then sizes, or sizes with demands.

use itertools::Itertools;

use super::lines::{Line, Lines};
use super::list::{is_whole_pair, sizes_read};
use super::reader::Reader;
use super::{Instance, Layout, Options, check_count, count};
use crate::error::{Error, Result};
use crate::input::{number, quoted};
use crate::number::int;

/// A whole number and a number come first, and they are not both sizes for a bin of size 1.
pub fn recognises(head: &[Line]) -> bool {
    let [count, capacity, ..] = head else { return false };
    let capacity = number::rational(&capacity.bare().replace(',', "."));
    count
        .whole()
        .zip(capacity.ok())
        .is_some_and(|(count, capacity)| capacity > int(1) || (count > int(1) && capacity.is_integer()))
}

/// Which of the two forms the rows have.
pub fn form(lines: &Lines, options: &Options) -> Result<Layout> {
    let rows = || lines.data().skip(2);
    let Some(first) = rows().next() else { return Ok(Layout::Bpplib) };
    if first.words().len() == 2 {
        return Ok(Layout::CuttingStock);
    }
    let text = first.bare();
    let may_be_pair = |row: Line| is_whole_pair(row.bare()) && !row.text.starts_with("0,");
    if options.comma.is_none() && rows().all(may_be_pair) {
        return Err(first.fault(Error::input(format!(
            "{} has more than one reading: {}, or a size and a demand with --layout cutting-stock",
            quoted(text),
            sizes_read(text)
        ))));
    }
    let is_pair = text.split_once(',').is_some_and(|(size, _)| size.contains(['.', '/']));
    Ok(if is_pair { Layout::CuttingStock } else { Layout::Bpplib })
}

pub fn items(lines: &Lines, reader: Reader) -> Result<Instance> {
    read(lines, reader, "items", |reader, line| reader.push(line.bare(), None, None))
}

pub fn cutting_stock(lines: &Lines, reader: Reader) -> Result<Instance> {
    read(lines, reader, "types", |reader, line| {
        let words = line.words();
        let words = if let [word] = words[..] { word.split(',').collect() } else { words };
        let [size, demand] = words[..] else {
            return Err(Error::input(format!("{} is not a size and a demand", quoted(line.text))));
        };
        reader.push(size, Some(demand), None)
    })
}

fn read(
    lines: &Lines,
    mut reader: Reader,
    what: &str,
    row: impl Fn(&mut Reader, Line) -> Result<()>,
) -> Result<Instance> {
    let mut data = lines.data();
    let Some((first, capacity)) = data.next_tuple() else {
        return Err(Error::input(format!(
            "a BPPLIB instance starts with the number of {what} and the capacity"
        )));
    };
    // The count goes first: if it is wrong, the file is most likely a plain list in another unit.
    let checked =
        count(first).and_then(|announced| check_count(first, announced, data.clone().count(), what));
    checked.map_err(|error| {
        Error::input(format!(
            "{error}, read as a BPPLIB instance; if every line is a size, give the size of a bin with --capacity"
        ))
    })?;
    reader.set_capacity(capacity.bare()).map_err(|error| capacity.fault(error))?;
    for line in data {
        row(&mut reader, line).map_err(|error| line.fault(error))?;
    }
    Ok(reader.finish())
}
