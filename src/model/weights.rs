//! A user's own table of weights. No algorithm stands behind it: it bounds the weight of a bin.

use num_traits::{One, Signed, Zero};

use super::class::check_names;
use super::form::{Condition, Form, Template, Weight};
use super::{Bin, Case, Class, Problem, Scheme, Smallest, cardinality, check_table_size};
use crate::error::{Error, Result, counted, require};
use crate::limits;
use crate::number::{Rational, common_denominator, int, is_size};

/// `left - right` is at least 0, at most 0, or both.
#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    pub text: String,
    pub difference: Form,
    pub signs: &'static [i8],
}

/// A table as a file states it.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub smallest: Smallest,
    /// No item is larger.
    pub largest: Rational,
    /// Each class's name and upper end.
    pub ends: Vec<(String, Rational)>,
    pub rows: Vec<Vec<Weight>>,
    pub cases: Option<Vec<String>>,
    pub rates: Option<Vec<Form>>,
    pub unknowns: Vec<String>,
    pub constraints: Vec<Constraint>,
    /// One for each unknown, or none while they are open.
    pub values: Vec<Rational>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    table: Table,
    slots: u32,
    classes: Vec<Class>,
    names: Vec<String>,
    template: Template,
}

impl Weights {
    pub fn new(mut table: Table) -> Result<Self> {
        let slots = table.smallest.slots()?;
        require!(is_size(&table.largest), "largest is {}, outside (0, 1]", table.largest);
        let classes = Class::partition_from(&table.largest, table.ends.clone(), table.smallest.floor())?;
        let numbered = || (1..=table.rows[0].len()).map(|i| format!("w{i}")).collect();
        let names = table.cases.get_or_insert_with(numbered).clone();
        let cases = names.len();
        require!(cases > 0, "there are no cases: give each class at least one weight");
        check_table_size(classes.len(), cases)?;
        check_names("case", names.iter())?;
        for (row, i) in table.rows.iter().zip(1..) {
            require!(
                row.len() == cases,
                "class {i} has {} for {}",
                counted(row.len(), "weight"),
                counted(cases, "case")
            );
        }
        require!(
            classes.len() <= limits::SLOPED_CLASSES || table.rows.iter().flatten().all(Weight::is_flat),
            "with weights that depend on the size, the classes pass the limit of {}",
            limits::SLOPED_CLASSES
        );
        require!(
            table.rates.is_some() == table.smallest.sand().is_some(),
            "the keys \"sand\" and \"sand_rates\" go together: where sand ends, and its weight for each unit of size in each case"
        );
        let rates = table.rates.clone().unwrap_or(vec![Form::default(); cases]);
        require!(
            rates.len() == cases,
            "it has {} for {}",
            counted(rates.len(), "sand rate"),
            counted(cases, "case")
        );
        let conditions = conditions(&table, &classes, &names, &rates)?;
        let template = Template { rows: table.rows.clone(), rates, conditions };

        common_denominator(&table.values)?;
        for (name, value) in table.unknowns.iter().zip(&table.values) {
            require!(!value.is_negative(), "{name} is {value}, but an unknown is at least 0");
        }
        let is_known = |own: &&Condition| own.form.terms.is_empty() || !table.values.is_empty();
        let failed = template
            .conditions
            .iter()
            .filter(is_known)
            .filter(|own| own.form.at(&table.values).is_negative());
        let failed: Vec<_> =
            failed.map(|own| format!("{} fails by {}", own.says, -own.form.at(&table.values))).collect();
        require!(failed.is_empty(), "{}", failed.join("; "));
        Ok(Self { table, slots, classes, names, template })
    }

    pub fn table(&self) -> &Table {
        &self.table
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn template(&self) -> &Template {
        &self.template
    }
}

/// The constraints, and that no sand rate and no weight is negative. A weight that is a plain number may be.
fn conditions(table: &Table, classes: &[Class], names: &[String], rates: &[Form]) -> Result<Vec<Condition>> {
    let mut conditions = Vec::new();
    for (Constraint { text, difference, signs }, i) in table.constraints.iter().zip(1..) {
        for &sign in *signs {
            let mut form = Form::default();
            form.add(&int(sign), difference);
            conditions.push(Condition { says: format!("constraint {i} ({text})"), form });
        }
    }
    for (class, row) in classes.iter().zip(&table.rows) {
        for (weight, case) in row.iter().zip(names).filter(|(weight, _)| !weight.is_number()) {
            for size in [&class.lower, &class.upper].into_iter().skip(usize::from(weight.is_flat())) {
                let says = format!(
                    "the rule that no weight is negative (class {}, case {case}, x = {size})",
                    class.name
                );
                conditions.push(Condition { says, form: weight.of(1, size) });
            }
        }
    }
    for (rate, case) in rates.iter().zip(names) {
        require!(!rate.terms.is_empty() || !rate.constant.is_negative(), "a sand rate is negative");
        let says = format!("the rule that no sand rate is negative (case {case})");
        conditions.extend((!rate.terms.is_empty()).then(|| Condition { says, form: rate.clone() }));
    }
    Ok(conditions)
}

impl Scheme for Weights {
    fn subject(&self) -> String {
        let Table { smallest, largest, .. } = &self.table;
        let items =
            if largest.is_one() { String::new() } else { format!(", for items up to {largest} only") };
        format!("A table of weights {}{items}", cardinality(smallest.k()))
    }

    fn qualifier(&self) -> Option<String> {
        let values = self
            .table
            .unknowns
            .iter()
            .zip(&self.table.values)
            .map(|(name, value)| format!("{name} = {value}"));
        let values = Some(values.collect::<Vec<_>>().join(", ")).filter(|values| values.len() <= 200);
        let values = values.unwrap_or("the given values".to_owned());
        (!values.is_empty()).then(|| format!("at {values}, where the constraints hold"))
    }

    fn problem(&self) -> Problem {
        Problem::Weights(self.table.smallest.k(), self.table.largest.clone())
    }

    fn classes(&self) -> &[Class] {
        &self.classes
    }

    fn cases(&self) -> Result<Vec<Case>> {
        let Table { unknowns, values, rows, .. } = &self.table;
        if values.len() != unknowns.len() {
            return Err(Error::input(format!(
                "the unknowns have no values: `ccverify search FILE` finds the best ones, and `check FILE --set {}=1/2` gives one",
                unknowns[0]
            )));
        }
        let case = |(i, name): (usize, &String)| {
            let mut slopes: Vec<_> = rows.iter().map(|row| row[i].slope.at(values)).collect();
            let weights = itertools::izip!(rows, &slopes, &self.classes);
            let weights =
                weights.map(|(row, slope, class)| row[i].fixed.at(values) + slope * &class.lower).collect();
            if slopes.iter().all(Zero::is_zero) {
                slopes.clear();
            }
            Case {
                slopes,
                sand: self.template.rates[i].at(values),
                ..Case::new(name, Bin::unit(self.slots), weights)
            }
        };
        Ok(self.names.iter().enumerate().map(case).collect())
    }

    fn additive_constant(&self, _: &[Case]) -> Result<Option<Rational>> {
        Ok(None)
    }

    fn version(&self) -> u32 {
        let Table { largest, rows, unknowns, constraints, rates, .. } = &self.table;
        let is_plain = largest.is_one() && unknowns.is_empty() && constraints.is_empty();
        if is_plain && rows.iter().flatten().all(Weight::is_flat) {
            1 + u32::from(rates.is_some())
        } else {
            3
        }
    }
}
