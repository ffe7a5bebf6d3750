//! The fields of the checker's reader, which is strict JSON, derived with serde.
//! An unknown key, a repeated key and a
//! null are errors, and so is any number but an integer or a fraction of two. Besides what ccverify writes, serde
//! takes an object as the list of its values, and a keyword as an object with that one key; both mean the same.

use std::fmt;

use num_bigint::BigInt;
use num_traits::Zero;
use serde::Deserialize;
use serde::de::{self, Deserializer, Visitor};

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
        let natural = |digits: &str| {
            let plain = digits.len() <= limits::DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
            plain.then(|| digits.parse::<BigInt>().ok())?
        };
        let (sign, rest) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
        let (top, bottom) = rest.split_once('/').unwrap_or((rest, "1"));
        match (natural(top), natural(bottom)) {
            (Some(top), Some(bottom)) if !bottom.is_zero() => Ok(frac(top * sign, bottom)),
            _ => Err(E::custom(format!("expected a fraction of at most {} digits", limits::DIGITS))),
        }
    }
}

pub fn values<const BARE: bool>(fractions: Vec<Fraction<BARE>>) -> Vec<Rational> {
    fractions.into_iter().map(|fraction| fraction.0).collect()
}
