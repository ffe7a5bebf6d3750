//! How the reader's fields are written.

use num_traits::ToPrimitive;
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::certificate::field::{Fraction, Stated};
use crate::number::Rational;

impl<T: Serialize> Serialize for Stated<T> {
    fn serialize<S: Serializer>(&self, target: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(target)
    }
}

impl<const BARE: bool> Serialize for Fraction<BARE> {
    /// Any reader of JSON keeps an integer of 53 bits exact.
    fn serialize<S: Serializer>(&self, target: S) -> Result<S::Ok, S::Error> {
        let whole = (BARE && self.0.is_integer()).then(|| self.0.to_i64()).flatten();
        match whole.filter(|whole| whole.unsigned_abs() < 1 << 53) {
            Some(whole) => target.serialize_i64(whole),
            None => target.collect_str(&self.0),
        }
    }
}

pub fn stated<T>(value: T) -> Stated<T> {
    Stated(Some(value))
}

pub fn fraction<const BARE: bool>(value: &Rational) -> Fraction<BARE> {
    Fraction(value.clone())
}

pub fn fractions<const BARE: bool>(values: &[Rational]) -> Vec<Fraction<BARE>> {
    values.iter().map(fraction).collect()
}

/// The value without the fields that are not stated.
pub fn to_value(written: &impl Serialize) -> Value {
    fn prune(value: &mut Value) {
        match value {
            Value::Array(entries) => entries.iter_mut().for_each(prune),
            Value::Object(fields) => {
                fields.retain(|_, field| !field.is_null());
                fields.values_mut().for_each(prune);
            }
            _ => {}
        }
    }
    let mut value = serde_json::json!(written);
    prune(&mut value);
    value
}
