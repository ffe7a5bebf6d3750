//! The report for a terminal.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::{put, view};
use crate::certificate::Heaviest;
use crate::checker::Theorem;
use crate::model::{Case, Class};

/// With more cases than this, the weights go beside each case and not into the table of classes.
const COLUMNS: usize = 6;

/// The classes, every case with its heaviest bin, and the statement.
pub fn report(theorem: &Theorem) -> String {
    let functions = view::weight_functions(theorem);
    let in_table = functions.len() <= COLUMNS;
    let mut text = classes(theorem, if in_table { &functions } else { &[] });
    for (case, stated) in theorem.cases() {
        text += &heaviest(theorem.classes(), case, &stated.heaviest);
        if let Some((lonely, prices)) = view::pricing(theorem, case) {
            put!(text, "  lonely, besides the groups without partners: {lonely}\n  other prices: {prices}");
        }
        if !in_table {
            put!(text, "  weights: {}", case.weights.iter().map(view::brief).join(" "));
        }
    }
    if !in_table {
        put!(text, "\nWeights written as decimals are rounded up; --json gives them exactly.");
    }
    put!(text, "\n{}", theorem.sentences().join("\n"));
    if !theorem.is_attained() {
        put!(
            text,
            "No bin found weighs that much: a limit ended the search, and the true maximum may be a little lower."
        );
    }
    text
}

/// The classes and the statement.
#[cfg(feature = "search")]
pub fn outline(theorem: &Theorem) -> String {
    format!(
        "{}The proof has {} cases.\n{}\n",
        classes(theorem, &[]),
        theorem.cases().len(),
        theorem.sentences().join("\n")
    )
}

fn classes(theorem: &Theorem, cases: &[&Case]) -> String {
    let column =
        |heading: &str, cells: Vec<String>| [heading.to_owned()].into_iter().chain(cells).collect_vec();
    let mut columns = vec![
        column("class", theorem.classes().iter().map(|class| class.name.clone()).collect()),
        column("sizes", theorem.classes().iter().map(view::interval).collect()),
    ];
    columns.extend(view::parameters(theorem).map(|(heading, cells)| column(heading, cells)));
    columns.extend(
        cases.iter().map(|case| column(&case.name, case.weights.iter().map(ToString::to_string).collect())),
    );
    let rows = (0..=theorem.classes().len())
        .map(|row| columns.iter().map(|column| column[row].clone()).collect())
        .collect_vec();
    let sand = view::pairing(theorem).and_then(|pairing| pairing.sand());
    let sand =
        sand.map_or(String::new(), |sand| format!("Items up to {sand} are sand, packed by Next Fit.\n"));
    format!("{}\n\n{}{sand}\n", theorem.subject(), aligned(&rows))
}

pub fn heaviest(classes: &[Class], case: &Case, heaviest: &Heaviest) -> String {
    let (label, weight) = (view::label(case), view::weight_per_cost(case, &heaviest.max));
    let bin = view::bin(classes, case, &heaviest.witness);
    if heaviest.attained {
        format!("{label}: the heaviest bin weighs {weight}\n  {bin}\n")
    } else {
        format!("{label}: no bin weighs more than {weight}\n  heaviest found: {bin}\n")
    }
}

/// Rows with their columns lined up.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths = (0..rows.first().map_or(0, Vec::len)).map(width).collect_vec();
    let mut text = String::new();
    for row in rows {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width - cell.width())));
        put!(text, "{}", cells.format("  ").to_string().trim_end());
    }
    text
}
