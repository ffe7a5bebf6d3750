//! A user's own table of weights. No algorithm stands behind it: it bounds the weight of a bin.

use super::class::check_names;
use super::{Bin, Case, Class, check_cardinality, check_table_size};
use crate::error::{Result, require};
use crate::number::{Rational, int};

#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    k: u32,
    classes: Vec<Class>,
    names: Vec<String>,
    rows: Vec<Vec<Rational>>,
}

impl Weights {
    /// From each class's name and upper end, its row of weights, and the cases' names if any.
    pub fn new(
        k: u32,
        ends: Vec<(String, Rational)>,
        rows: Vec<Vec<Rational>>,
        names: Option<Vec<String>>,
    ) -> Result<Self> {
        check_cardinality(k)?;
        let classes = Class::partition(ends, int(0))?;
        let names = names.unwrap_or_else(|| (1..=rows[0].len()).map(|i| format!("w{i}")).collect());
        require!(!names.is_empty(), "there are no cases: give each class at least one weight");
        check_table_size(classes.len(), names.len())?;
        check_names("case", names.iter())?;
        for (row, i) in rows.iter().zip(1..) {
            require!(
                row.len() == names.len(),
                "class {i} has {} weights, but there are {} cases",
                row.len(),
                names.len()
            );
        }
        Ok(Self { k, classes, names, rows })
    }

    pub fn k(&self) -> u32 {
        self.k
    }

    pub fn classes(&self) -> &[Class] {
        &self.classes
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// For each class, its weight in each case.
    pub fn rows(&self) -> &[Vec<Rational>] {
        &self.rows
    }

    pub(super) fn cases(&self) -> Vec<Case> {
        let column = |case: usize| self.rows.iter().map(|row| row[case].clone()).collect();
        self.names.iter().enumerate().map(|(i, name)| Case::new(name, Bin::unit(self.k), column(i))).collect()
    }
}
