//! JSON: a list of sizes, or an object with a capacity and such a list.

use itertools::Itertools;

use super::Instance;
use super::reader::Reader;
use crate::error::{Error, Result, require};
use crate::input::document::{self, Node};
use crate::input::quoted;

/// What a key of JSON or MiniZinc data holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Capacity,
    Sizes,
    Demands,
    Count,
}

impl Role {
    fn of(key: &str) -> Option<Self> {
        Some(match key.to_lowercase().replace(['_', '-', ' '], "").as_str() {
            "capacity" | "bincapacity" | "binsize" | "cap" | "c" => Self::Capacity,
            "items" | "itemweights" | "itemsizes" | "weights" | "sizes" | "weight" | "size" | "w" => {
                Self::Sizes
            }
            "demands" | "demand" | "copies" | "quantities" => Self::Demands,
            "n" | "numitems" | "nitems" => Self::Count,
            _ => return None,
        })
    }

    /// The value of the one key that has this role.
    pub fn find<T>(self, fields: &[(String, T)]) -> Result<Option<&T>> {
        let found = fields.iter().filter(|(key, _)| Self::of(key) == Some(self)).collect_vec();
        require!(
            found.len() <= 1,
            "the keys {} mean the same; keep one of them",
            found.iter().map(|(key, _)| quoted(key)).join(" and ")
        );
        Ok(found.first().map(|(_, value)| value))
    }

    /// The value with the sizes. Notes the keys that have no role.
    pub fn sizes<'f, T>(fields: &'f [(String, T)], reader: &mut Reader) -> Result<&'f T> {
        for (key, _) in fields.iter().filter(|(key, _)| Self::of(key).is_none()) {
            reader.note(format!("the key {} is passed over", quoted(key)));
        }
        let missing =
            || Error::input("no key holds the sizes; expected one of items, itemWeights, weights, sizes");
        Self::Sizes.find(fields)?.ok_or_else(missing)
    }
}

/// Refuses a count or a list of demands that disagrees with the sizes.
pub fn check_lengths(sizes: usize, demands: Option<usize>, count: Option<u32>) -> Result<()> {
    require!(
        demands.is_none_or(|own| own == sizes),
        "there are {} demands for {sizes} sizes",
        demands.unwrap_or(0)
    );
    require!(
        count.is_none_or(|own| own as usize == sizes),
        "it announces {} items but has {sizes}",
        count.unwrap_or(0)
    );
    Ok(())
}

/// A list with bare fractions is no JSON, and is left to the reader of pasted lists.
pub fn recognises(source: &str) -> bool {
    match source.trim_start().split_at_checked(1) {
        Some(("{", rest)) => rest.trim_start().starts_with(['"', '\'']),
        Some(("[", _)) => document::read(source, |root| root.entries().map(drop)).is_ok(),
        _ => false,
    }
}

pub fn read(source: &str, mut reader: Reader) -> Result<Instance> {
    document::read(source, |root| {
        let fields = root.fields().unwrap_or(&[]);
        let sizes = if root.entries().is_ok() { root } else { Role::sizes(root.fields()?, &mut reader)? }
            .entries()?;
        if let Some(capacity) = Role::Capacity.find(fields)? {
            reader.set_capacity(capacity.numeral()?).map_err(|error| capacity.locate(error))?;
        }
        let demands = Role::Demands.find(fields)?.map(Node::entries).transpose()?;
        check_lengths(
            sizes.len(),
            demands.map(<[_]>::len),
            Role::Count.find(fields)?.map(Node::count).transpose()?,
        )?;
        for (i, size) in sizes.iter().enumerate() {
            let demand = demands.map(|demands| demands[i].numeral()).transpose()?;
            reader.push(size.numeral()?, demand, None).map_err(|error| size.locate(error))?;
        }
        Ok(reader.finish())
    })
}
