//! The numbers that the engine runs on: machine integers, big integers, and doubles for proposals.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

pub trait Scalar: Clone + PartialOrd + Default {
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn repeated(&self, count: u32) -> Self;
}

/// A scalar that verdicts may rest on.
pub trait Exact: Scalar {
    /// The caller has shown that the value fits.
    fn from_big(value: &BigInt) -> Self;
    fn to_big(&self) -> BigInt;
}

macro_rules! scalar {
    ($($type:ty),*) => {$(
        impl Scalar for $type {
            #[inline]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }
            #[inline]
            fn minus(&self, other: &Self) -> Self {
                self - other
            }
            #[inline]
            fn times(&self, other: &Self) -> Self {
                self * other
            }
            #[inline]
            fn repeated(&self, count: u32) -> Self {
                self * <$type>::from(count)
            }
        }
    )*};
}
scalar!(i128, BigInt, f64);

impl Exact for i128 {
    fn from_big(value: &BigInt) -> Self {
        value.to_i128().expect("machine integers are chosen only where every value fits them")
    }

    fn to_big(&self) -> BigInt {
        BigInt::from(*self)
    }
}

impl Exact for BigInt {
    fn from_big(value: &BigInt) -> Self {
        value.clone()
    }

    fn to_big(&self) -> BigInt {
        self.clone()
    }
}
