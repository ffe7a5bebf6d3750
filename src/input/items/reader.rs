//! Collects an instance's items, for every layout: sizes within the capacity, and demands within the limit.

use num_traits::{One, Signed, ToPrimitive};

use super::{Comma, Instance, Options, Run};
use crate::error::{Error, Result, require};
use crate::input::{number, quoted};
use crate::limits;
use crate::number::{Rational, decimal_or_fraction, frac, int, is_size};

pub fn capacity(text: &str) -> Result<Rational> {
    let capacity = number::rational(text)?;
    require!(capacity.is_positive(), "the capacity {capacity} is not positive");
    Ok(capacity)
}

/// The digits of a number such as `90,000`, if its commas can separate thousands.
pub fn without_thousands(text: &str) -> Option<String> {
    let (head, tail) = text.split_once(',')?;
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = tail.split('.').next()?.split(',');
    let leads = (1..=3).contains(&head.len()) && digits(head) && !head.starts_with('0');
    (leads && groups.all(|group| group.len() == 3 && digits(group))).then(|| text.replace(',', ""))
}

pub struct Reader<'a> {
    pub options: &'a Options,
    notes: &'a mut Vec<String>,
    /// From the file or the flag.
    capacity: Option<Rational>,
    runs: Vec<Run>,
    items: u64,
    /// The notes that are given once a file, and have been.
    noted: Vec<&'static str>,
}

impl<'a> Reader<'a> {
    pub fn new(options: &'a Options, notes: &'a mut Vec<String>) -> Self {
        Self {
            options,
            notes,
            capacity: options.capacity.clone(),
            runs: Vec::new(),
            items: 0,
            noted: Vec::new(),
        }
    }

    pub fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    fn note_once(&mut self, note: &'static str) {
        if !self.noted.contains(&note) {
            self.noted.push(note);
            self.note(note.to_owned());
        }
    }

    /// Takes the capacity that the file gives.
    pub fn set_capacity(&mut self, text: &str) -> Result<()> {
        self.capacity = None;
        let own = capacity(&self.spelled(text, true)?)?;
        if let Some(given) = &self.options.capacity {
            require!(*given == own, "the file gives the capacity {own}, but --capacity is {given}");
        }
        self.capacity = Some(own);
        Ok(())
    }

    /// Adds an item, as often as its demand says.
    pub fn push(&mut self, size: &str, demand: Option<&str>, name: Option<&str>) -> Result<()> {
        let text = size.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(size);
        let mut size = number::rational(&self.spelled(text, false)?)?;
        if let Some(capacity) = self.capacity.as_ref().filter(|capacity| !capacity.is_one()) {
            size = frac(size.numer() * capacity.denom(), size.denom() * capacity.numer());
        }
        require!(
            is_size(&size),
            "the size {} is outside (0, {}]{}",
            quoted(text),
            self.capacity.as_ref().map_or("1".to_owned(), decimal_or_fraction),
            if self.capacity.is_none() && size.is_positive() {
                "; for larger bins, give --capacity"
            } else {
                ""
            }
        );
        let demand = demand.map_or(Ok(1), |demand| self.demand(demand))?;
        self.items += u64::from(demand);
        self.runs.push(Run { size, demand, name: name.filter(|name| !name.is_empty()).map(Box::from) });
        Ok(())
    }

    fn demand(&mut self, text: &str) -> Result<u32> {
        let demand = number::rational(&self.spelled(text, true)?).map_err(|error| error.at("the demand"))?;
        require!(
            demand.is_integer() && !demand.is_negative(),
            "the demand {} is not a whole number from 0 on",
            quoted(text)
        );
        let demand = demand.to_u32().filter(|&demand| self.items + u64::from(demand) <= limits::ITEMS);
        if demand == Some(0) {
            self.note_once("a row with the demand 0 gives no item");
        }
        demand.ok_or_else(|| {
            Error::input(format!("the demand {} passes the limit of {} items", quoted(text), limits::ITEMS))
        })
    }

    /// The number without its commas. Unless it is `unbounded`, only a size that fits is a reading.
    fn spelled<'t>(&mut self, text: &'t str, unbounded: bool) -> Result<std::borrow::Cow<'t, str>> {
        if !text.contains(',') {
            return Ok(text.into());
        }
        let (decimal, large) = (text.replacen(',', ".", 1), without_thousands(text));
        let capacity = self.capacity.clone().unwrap_or(int(1));
        let fits = |large: &String| unbounded || number::rational(large).is_ok_and(|size| size <= capacity);
        match (self.options.comma, large) {
            (Some(Comma::Thousands), Some(large)) => Ok(large.into()),
            (Some(Comma::Thousands), None) => Ok(text.into()),
            (None, Some(large)) if fits(&large) => Err(Error::input(format!(
                "{} is {decimal} with --comma decimal, or {large} with --comma thousands; give one of them",
                quoted(text)
            ))),
            _ if number::rational(&decimal).is_err() => Ok(text.into()),
            (comma, _) => {
                if comma.is_none() {
                    self.note_once("a comma inside a number is read as a decimal comma");
                }
                Ok(decimal.into())
            }
        }
    }

    /// The rows since the last instance.
    pub fn rows(&self) -> usize {
        self.runs.len()
    }

    pub fn finish(&mut self) -> Instance {
        let (capacity, runs) = (self.capacity.clone().unwrap_or(int(1)), std::mem::take(&mut self.runs));
        Instance { name: None, capacity, k: None, best_known: None, runs }
    }
}
