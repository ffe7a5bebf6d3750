//! Reads item sizes: one a line, a column of a CSV table, or a BPPLIB instance.
//!
//! Only blank lines, `#` comments and the headings before the first size are passed over. The
//! headings are handed back, so that no line is dropped silently.

use itertools::Itertools;
use num_traits::Signed;

use super::{number, quoted, suggestion};
use crate::error::{Error, Result, require};
use crate::number::{Rational, int, is_size};

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Layout {
    /// Tell from the content
    #[default]
    Auto,
    /// One size a line
    Lines,
    /// A table with commas, semicolons or tabs
    Csv,
    /// The number of items, the capacity, then one size a line
    Bpplib,
}

pub struct Items {
    pub sizes: Vec<Rational>,
    /// The lines read as a title or a header, with their numbers.
    pub headings: Vec<(usize, String)>,
}

/// `column` is a header's name, or a position from 1.
pub fn parse(source: &str, layout: Layout, column: Option<&str>) -> Result<Items> {
    let lines = || {
        source
            .lines()
            .zip(1..)
            .map(|(line, number)| (number, line.trim()))
            .filter(|(_, line)| !is_blank(line))
    };
    let headings = headings(lines(), column.unwrap_or("size"));
    let data = || lines().skip(headings.len());
    let Some((first_number, first)) = data().next() else {
        return match headings.last() {
            Some((number, line)) => Err(Error::input(format!(
                "line {number}: {} is not a size, and no size follows it",
                quoted(line)
            ))),
            None => Ok(Items { sizes: Vec::new(), headings }),
        };
    };
    let header = headings.last().map(|(_, line)| line.as_str());
    let delimiter = delimiter(
        source.lines().nth(first_number - 1).unwrap_or(first),
        header,
        column.is_some() || layout == Layout::Csv,
    );
    let sizes = match layout {
        Layout::Lines | Layout::Bpplib if column.is_some() => {
            Err(Error::input("--column goes with a CSV table only"))
        }
        Layout::Bpplib => bpplib(data()),
        Layout::Auto if column.is_none() && looks_like_bpplib(data()) => bpplib(data()),
        Layout::Auto | Layout::Csv if delimiter.is_some() => {
            table(source, &headings, delimiter.unwrap_or(b','), column)
        }
        _ => data().map(|(number, line)| size(line, &int(1), number)).collect(),
    }?;
    Ok(Items { sizes, headings })
}

/// Spreadsheets write an empty row as its delimiters.
fn is_blank(line: &str) -> bool {
    is_comment(line) || line.chars().all(|c| c.is_whitespace() || ",;\"\u{1a}".contains(c))
}

/// A table's row may start with `#` too, as in `#12,0.5`.
fn is_comment(line: &str) -> bool {
    line.starts_with("# ") || (line.starts_with('#') && !line.contains([',', ';', '\t']))
}

/// The lines up to the header. That is the heading which names the column, or else the first one
/// with the shape of the table, so that a row with a faulty size after it is not taken for another.
fn headings<'a>(
    mut lines: impl Iterator<Item = (usize, &'a str)> + Clone,
    column: &str,
) -> Vec<(usize, String)> {
    let fields = |line: &'a str| line.split([',', ';', '\t']).map(|field| field.trim_matches([' ', '"']));
    let mut headings: Vec<_> = lines.take_while_ref(|(_, line)| is_heading(line)).collect();
    let width = lines.next().map_or(0, |(_, line)| fields(line).count());
    let named = headings
        .iter()
        .position(|(_, line)| fields(line).any(|field| field.eq_ignore_ascii_case(column.trim())));
    let shaped = || {
        headings.iter().position(|(_, line)| {
            width > 1 && fields(line).filter(|field| !field.is_empty()).count() == width
        })
    };
    if let Some(header) = named.or_else(shaped) {
        headings.truncate(header + 1);
    }
    headings.into_iter().map(|(number, line)| (number, line.to_owned())).collect()
}

/// A heading has a word, and nothing that is a size or looks like a mistyped one.
fn is_heading(line: &str) -> bool {
    let numeric = |field: &str| {
        let field = field.trim_matches([' ', '"', '\'']);
        field.starts_with(|c: char| c.is_ascii_digit() || ".+-\u{2212}\\$".contains(c))
            || ["nan", "inf", "infinity", "na", "n/a", "null"].contains(&field.to_lowercase().as_str())
            || field.as_bytes().windows(2).any(|pair| b"./".contains(&pair[0]) && pair[1].is_ascii_digit())
    };
    line.contains(char::is_alphabetic) && !line.split([',', ';', '\t']).any(numeric)
}

/// The table's delimiter, or `None` for a plain list. A lone comma after a 0 or a 1 is a decimal
/// comma, unless the header has a comma too.
fn delimiter(first: &str, header: Option<&str>, must_be_table: bool) -> Option<u8> {
    let has = |line: &str, delimiter: u8| {
        line.split('"').step_by(2).any(|part| part.contains(char::from(delimiter)))
    };
    // A quoted field may run on into the next line, and take the row's delimiters with it.
    let in_row = |delimiter: &u8| has(first, *delimiter) || first.matches('"').count() % 2 == 1;
    let in_header = |delimiter: &u8| header.is_some_and(|header| has(header, *delimiter));
    let candidates = [b';', b'\t', b','].into_iter();
    let found = candidates
        .clone()
        .filter(in_header)
        .find(in_row)
        .or_else(|| candidates.clone().find(|&delimiter| has(first.trim(), delimiter)));
    let decimal_comma = first.trim().split_once(',').is_some_and(|(whole, rest)| {
        matches!(whole, "0" | "1")
            && !rest.contains([',', '.', '/'])
            && !header.is_some_and(|header| header.contains(','))
    });
    match found {
        Some(b',') if decimal_comma => must_be_table.then_some(b';'),
        None => must_be_table.then_some(b';'),
        found => found,
    }
}

fn size(text: &str, capacity: &Rational, line: usize) -> Result<Rational> {
    let text = text.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(text);
    let value = if text.contains(',') {
        number::rational(&text.replacen(',', ".", 1))
    } else {
        number::rational(text)
    };
    let value = value.map_err(|error| error.at(format!("line {line}")))?;
    let size =
        if capacity.is_integer() && capacity.numer() == capacity.denom() { value } else { value / capacity };
    require!(is_size(&size), "line {line}: the size {} is outside (0, {capacity}]", quoted(text));
    Ok(size)
}

/// Two whole numbers come first, and they are not both the size 1.
fn looks_like_bpplib<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> bool {
    let numbers: Vec<u128> = lines.take(2).map_while(|(_, line)| line.parse().ok()).collect();
    matches!(numbers[..], [count, capacity] if count > 1 || capacity > 1)
}

fn bpplib<'a>(mut lines: impl Iterator<Item = (usize, &'a str)>) -> Result<Vec<Rational>> {
    let Some(((count_line, count), (capacity_line, capacity))) = lines.next_tuple() else {
        return Err(Error::input("a BPPLIB instance starts with the number of items and the capacity"));
    };
    let count = number::count(count).map_err(|error| error.at(format!("line {count_line}")))?;
    let capacity = number::rational(capacity).map_err(|error| error.at(format!("line {capacity_line}")))?;
    require!(capacity.is_positive(), "line {capacity_line}: the capacity {capacity} is not positive");
    let sizes: Vec<_> = lines.map(|(number, line)| size(line, &capacity, number)).collect::<Result<_>>()?;
    require!(
        sizes.len() == count as usize,
        "line {count_line}: {count} is not a size in (0, 1], and as a BPPLIB instance it announces {count} items but has {}",
        sizes.len()
    );
    Ok(sizes)
}

fn table(
    source: &str,
    headings: &[(usize, String)],
    delimiter: u8,
    column: Option<&str>,
) -> Result<Vec<Rational>> {
    // The headings before the header are cut off, since a stray quote in a title opens no field.
    let skipped = headings.last().map_or(0, |(number, _)| number - 1);
    let body = source.splitn(skipped + 1, '\n').last().unwrap_or("");
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
    let (mut header, mut shape, mut sizes) = (None, None, Vec::new());
    for record in builder.from_reader(body.as_bytes()).into_records() {
        let record = record.map_err(|error| Error::input(format!("invalid CSV: {error}")))?;
        // The reader puts a record's start before the blank lines that precede it.
        let start = record.position().map_or((0, 0), |at| (at.line() as usize, at.byte() as usize));
        let line = skipped + start.0 + body[start.1..].bytes().take_while(|&byte| byte == b'\n').count();
        if record.iter().all(str::is_empty)
            || body[start.1..].trim_start().lines().next().is_some_and(is_comment)
        {
            continue;
        }
        if header.is_none() && !headings.is_empty() {
            header = Some(record);
            continue;
        }
        let (index, width) = match shape {
            Some(shape) => shape,
            None => *shape.insert((
                choose_column(header.as_ref(), &record, column)
                    .map_err(|error| error.at(format!("line {line}")))?,
                record.len(),
            )),
        };
        require!(
            record.len() == width,
            "line {line}: it has {} fields, but the first row has {width} (a decimal comma needs quotes or semicolons)",
            record.len()
        );
        sizes.push(size(&record[index], &int(1), line)?);
    }
    Ok(sizes)
}

fn choose_column(
    header: Option<&csv::StringRecord>,
    first: &csv::StringRecord,
    column: Option<&str>,
) -> Result<usize> {
    let names: Vec<_> = header.into_iter().flatten().collect();
    require!(
        names.len() <= 1 || first.iter().skip(names.len()).all(str::is_empty),
        "it has {} fields, but the header has {} (a decimal comma needs quotes or semicolons)",
        first.len(),
        names.len()
    );
    let wanted = column.unwrap_or("size").trim();
    let named: Vec<_> = names.iter().positions(|name| name.to_lowercase() == wanted.to_lowercase()).collect();
    require!(
        named.len() <= 1,
        "{} columns are named {}; choose one by its position with --column",
        named.len(),
        quoted(wanted)
    );
    let filled: Vec<_> = first.iter().positions(|field| !field.is_empty()).collect();
    let index = match (named.first(), column.map(|_| wanted.parse::<usize>())) {
        (Some(&index), _) => index,
        (None, Some(Ok(position))) => {
            position.checked_sub(1).ok_or_else(|| Error::input("columns are counted from 1"))?
        }
        (None, Some(Err(_))) if names.is_empty() => {
            return Err(Error::input(format!("there is no header to find {} in", quoted(wanted))));
        }
        (None, Some(Err(_))) => {
            return Err(Error::input(format!(
                "there is no column {}{}",
                quoted(wanted),
                suggestion(wanted, names)
            )));
        }
        (None, None) if filled.len() == 1 && names.iter().filter(|name| !name.is_empty()).count() <= 1 => {
            filled[0]
        }
        (None, None) => {
            return Err(Error::input(
                "there are several columns and none is named \"size\"; choose one with --column",
            ));
        }
    };
    require!(index < first.len(), "there is no column {}: the row has {} fields", index + 1, first.len());
    Ok(index)
}
