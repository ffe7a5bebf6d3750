//! A user's own table of weights. No algorithm stands behind it: it bounds the weight of a bin.

use num_traits::Signed;

use super::class::check_names;
use super::{Bin, Case, Class, Problem, Scheme, Smallest, cardinality, check_table_size};
use crate::error::{Result, counted, require};
use crate::number::Rational;

#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    smallest: Smallest,
    slots: u32,
    classes: Vec<Class>,
    names: Vec<String>,
    rows: Vec<Vec<Rational>>,
    rates: Option<Vec<Rational>>,
}

impl Weights {
    /// From each class's name and upper end, its row of weights, the cases' names if any, and with
    /// sand its weight for each unit of size in each case.
    pub fn new(
        smallest: Smallest,
        ends: Vec<(String, Rational)>,
        rows: Vec<Vec<Rational>>,
        names: Option<Vec<String>>,
        rates: Option<Vec<Rational>>,
    ) -> Result<Self> {
        let slots = smallest.slots()?;
        let classes = Class::partition(ends, smallest.floor())?;
        let names = names.unwrap_or_else(|| (1..=rows[0].len()).map(|i| format!("w{i}")).collect());
        let cases = names.len();
        require!(cases > 0, "there are no cases: give each class at least one weight");
        check_table_size(classes.len(), cases)?;
        check_names("case", names.iter())?;
        for (row, i) in rows.iter().zip(1..) {
            require!(
                row.len() == cases,
                "class {i} has {} for {}",
                counted(row.len(), "weight"),
                counted(cases, "case")
            );
        }
        require!(
            rates.is_some() == smallest.sand().is_some(),
            "the keys \"sand\" and \"sand_rates\" go together: where sand ends, and its weight for each unit of size in each case"
        );
        if let Some(rates) = &rates {
            require!(
                rates.len() == cases,
                "it has {} for {}",
                counted(rates.len(), "sand rate"),
                counted(cases, "case")
            );
            require!(!rates.iter().any(Signed::is_negative), "a sand rate is negative");
        }
        Ok(Self { smallest, slots, classes, names, rows, rates })
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// For each class, its weight in each case.
    pub fn rows(&self) -> &[Vec<Rational>] {
        &self.rows
    }

    pub fn rates(&self) -> Option<&[Rational]> {
        self.rates.as_deref()
    }
}

impl Scheme for Weights {
    fn subject(&self) -> String {
        format!("A table of weights {}", cardinality(self.smallest.k()))
    }

    fn problem(&self) -> Problem {
        Problem::Weights(self.smallest.k())
    }

    fn classes(&self) -> &[Class] {
        &self.classes
    }

    fn cases(&self) -> Option<Vec<Case>> {
        let case = |(i, name): (usize, &String)| Case {
            sand: self.rates().map(|rates| rates[i].clone()).unwrap_or_default(),
            ..Case::new(name, Bin::unit(self.slots), self.rows.iter().map(|row| row[i].clone()).collect())
        };
        Some(self.names.iter().enumerate().map(case).collect())
    }

    fn additive_constant(&self, _: &[Case]) -> Result<Option<Rational>> {
        Ok(None)
    }

    fn version(&self) -> u32 {
        if self.rates.is_some() { 2 } else { 1 }
    }
}
