//! The fields of the checker's reader, which is strict JSON, derived with serde.
//! An unknown key, a repeated key and a
//! null are errors, and so is any number but an integer or a fraction of two. Besides what ccverify writes, serde
//! takes an object as the list of its values, and a keyword as an object with that one key; both mean the same.

use std::fmt;
use std::marker::PhantomData;

use num_bigint::BigInt;
use num_traits::Zero;
use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, Visitor};

use crate::limits;
use crate::number::{Rational, frac};

/// A field that may be left out.
pub struct Stated<T>(pub Option<T>);

impl<T> Default for Stated<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Stated<T> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        T::deserialize(source).map(|value| Self(Some(value)))
    }
}

/// An integer, or a string such as `"7"` or `"-19/2"`. A `BARE` one is written as an integer if it is a short one.
#[derive(Deserialize)]
pub struct Fraction<const BARE: bool = false>(#[serde(deserialize_with = "fraction")] pub Rational);

fn fraction<'de, D: Deserializer<'de>>(source: D) -> Result<Rational, D::Error> {
    source.deserialize_any(Digits)
}

struct Digits;

impl Visitor<'_> for Digits {
    type Value = Rational;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a fraction such as \"3/8\"")
    }

    fn visit_i64<E>(self, value: i64) -> Result<Rational, E> {
        Ok(frac(value, 1))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Rational, E> {
        Ok(frac(value, 1))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Rational, E> {
        parse(text)
            .ok_or_else(|| E::custom(format!("expected a fraction of at most {} digits", limits::DIGITS)))
    }
}

pub fn parse(text: &str) -> Option<Rational> {
    let natural = |digits: &str| {
        let plain = digits.len() <= limits::DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
        plain.then(|| digits.parse::<BigInt>().ok())?
    };
    let (sign, rest) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let (top, bottom) = rest.split_once('/').unwrap_or((rest, "1"));
    let (top, bottom) = (natural(top)?, natural(bottom)?);
    (!bottom.is_zero()).then(|| frac(top * sign, bottom))
}

pub fn values<const BARE: bool>(fractions: Vec<Fraction<BARE>>) -> Vec<Rational> {
    fractions.into_iter().map(|fraction| fraction.0).collect()
}

/// An object whose keys are names, none of them repeated.
pub struct Named<T>(pub Vec<(String, T)>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_map(Entries(PhantomData))
    }
}

struct Entries<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
    type Value = Named<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Named<T>, A::Error> {
        let (mut entries, mut seen) = (Vec::new(), std::collections::HashSet::new());
        while let Some((name, value)) = map.next_entry::<String, T>()? {
            if !seen.insert(name.clone()) {
                return Err(de::Error::custom(format!("the key {name:?} is repeated")));
            }
            entries.push((name, value));
        }
        Ok(Named(entries))
    }
}
