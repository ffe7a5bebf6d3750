//! The certified ratios by k, beside the best published bound we know of.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde_json::{Value, json};

use super::text::aligned;
use super::{put, view};
use crate::certificate::value::{pretty, rational};
use crate::checker::Theorem;
use crate::error::Result;
use crate::model::{Problem, pairing};
use crate::number::{Rational, decimal_down, decimal_up};
use crate::published;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Column {
    Published,
    Pairing,
    Limit,
    Epstein,
    Harmonic,
}

const COLUMNS: [Column; 5] =
    [Column::Published, Column::Pairing, Column::Limit, Column::Epstein, Column::Harmonic];

impl Column {
    fn key(self) -> &'static str {
        ["published", "pairing", "pairing_limit", "epstein", "harmonic"][self as usize]
    }

    pub fn heading(self) -> &'static str {
        [
            "best published bound we know of",
            "pairing, certified",
            "limit without singles",
            "epstein, certified",
            "harmonic, certified",
        ][self as usize]
    }

    /// Upper bounds are rounded up, and the limit, a lower bound, down.
    fn decimal(self, value: &Rational) -> String {
        if self == Self::Limit { decimal_down(value, 5) } else { decimal_up(value, 5) }
    }
}

pub fn label(k: Option<u32>) -> String {
    k.map_or("none".to_owned(), |k| k.to_string())
}

pub struct Entry {
    k: Option<u32>,
    column: Column,
    ratio: Rational,
}

impl Entry {
    pub fn is_record(&self) -> bool {
        !matches!(self.column, Column::Epstein | Column::Harmonic)
    }

    /// `None` for a theorem about another problem than bins of size 1.
    pub fn of(theorem: &Theorem) -> Option<Self> {
        let Problem::Unit(k) = theorem.algorithm().problem() else { return None };
        let column = COLUMNS.into_iter().find(|column| column.key() == theorem.algorithm().family())?;
        Some(Self { k, column, ratio: theorem.ratio().clone() })
    }
}

pub struct Table {
    /// The classic problem comes first.
    pub rows: BTreeMap<Option<u32>, BTreeMap<Column, Rational>>,
}

impl Table {
    /// Of several ratios for one family and k, the lowest counts.
    pub fn new(entries: Vec<Entry>) -> Result<Self> {
        let mut rows: BTreeMap<Option<u32>, BTreeMap<Column, Rational>> = BTreeMap::new();
        for Entry { k, column, ratio } in entries.into_iter().sorted_by(|a, b| b.ratio.cmp(&a.ratio)) {
            rows.entry(k).or_default().insert(column, ratio);
        }
        for (&k, row) in &mut rows {
            row.extend(published::best_known(k)?.map(|bound| (Column::Published, bound)));
            row.extend(k.and_then(pairing::limit).map(|limit| (Column::Limit, limit)));
        }
        Ok(Self { rows })
    }

    /// The columns that have a value.
    pub fn columns(&self) -> Vec<Column> {
        COLUMNS.into_iter().filter(|column| self.rows.values().any(|row| row.contains_key(column))).collect()
    }

    fn cells(&self) -> Vec<Vec<String>> {
        let columns = self.columns();
        let cell = |column: Column, value: &Rational| match column {
            _ if value.is_integer() => value.to_string(),
            Column::Pairing if view::is_short(value) && *value.denom() < 100.into() => {
                format!("{} ({value})", column.decimal(value))
            }
            _ => column.decimal(value),
        };
        let headings = ["k"]
            .into_iter()
            .chain(columns.iter().map(|column| column.heading()))
            .map(str::to_owned)
            .collect();
        let rows = self.rows.iter().map(|(k, row)| {
            let cells = columns
                .iter()
                .map(|column| row.get(column).map_or(String::new(), |value| cell(*column, value)));
            [label(*k)].into_iter().chain(cells).collect()
        });
        [headings].into_iter().chain(rows).collect()
    }

    pub fn text(&self) -> String {
        format!(
            "{}\nUpper bounds are rounded up, and the limit down.\n{}\n",
            aligned(&self.cells()),
            published::UNREAD
        )
    }

    pub fn markdown(&self) -> String {
        let mut rows = self.cells();
        rows.insert(1, vec!["---".to_owned(); rows[0].len()]);
        rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).join("") + "\n" + published::UNREAD + "\n"
    }

    /// Decimals, since a spreadsheet would read a fraction as a date.
    pub fn csv(&self) -> String {
        let mut text = format!("k,{}\n", COLUMNS.map(Column::key).join(","));
        for (k, row) in &self.rows {
            put!(
                text,
                "{},{}",
                label(*k),
                COLUMNS
                    .map(|column| row.get(&column).map_or(String::new(), |value| column.decimal(value)))
                    .join(",")
            );
        }
        text
    }

    pub fn json(&self) -> String {
        let rows = self.rows.iter().map(|(k, row)| {
            let values = COLUMNS.map(|column| (column.key(), json!(row.get(&column).map(rational))));
            [("k", json!(k))].into_iter().chain(values).collect::<Value>()
        });
        pretty(&rows.collect())
    }
}
