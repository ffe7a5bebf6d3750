//! OR-Library's binpack files: the number of instances, and for each a name, a line with the
//! capacity, the number of items and the best known number of bins, and then one size a line.

use itertools::Itertools;

use super::lines::{Line, Lines};
use super::reader::Reader;
use super::{Instance, check_count, count};
use crate::error::{Error, Result};
use crate::input::{number, quoted};

fn is_name(line: &Line) -> bool {
    line.text.starts_with(char::is_alphabetic)
}

pub fn recognises(head: &[Line]) -> bool {
    matches!(head, [count, name, sizes, ..] if count.whole().is_some() && is_name(name) && sizes.words().len() == 3)
}

pub fn read(lines: &Lines, mut reader: Reader) -> Result<Vec<Instance>> {
    let mut data = lines.data();
    let first =
        data.next().ok_or_else(|| Error::input("an OR-Library file starts with the number of instances"))?;
    let (announced, mut instances) = (count(first)?, Vec::<Instance>::new());
    while let Some(name) = data.next() {
        let fault =
            |message: &str| name.fault(Error::input(format!("instance {}: {message}", quoted(name.text))));
        if instances.iter().any(|other| other.name.as_deref() == Some(name.text)) {
            return Err(fault("the name is repeated"));
        }
        let head = data.next().filter(|head| head.words().len() == 3);
        let head =
            head.ok_or_else(|| fault("the capacity, the number of items and the best known must follow"))?;
        let words = head.words();
        let whole = |word: &str| number::count(word).map_err(|error| head.fault(error));
        let (items, best_known) = (whole(words[1])?, whole(words[2])?);
        reader.set_capacity(words[0]).map_err(|error| head.fault(error))?;
        for line in data.take_while_ref(|line| !is_name(line)) {
            reader.push(line.bare(), None, None).map_err(|error| line.fault(error))?;
        }
        check_count(head, items, reader.rows(), "items")?;
        let (name, best_known) = (Some(name.text.to_owned()), Some(best_known));
        instances.push(Instance { name, best_known, ..reader.finish() });
    }
    check_count(first, announced, instances.len(), "instances")?;
    Ok(instances)
}
