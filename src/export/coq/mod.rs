//! Coq: one file that proves the weight bound from the algorithm's parameters.
//!
//! The `.v` files beside this one hold the statements and the checkers that are proved sound. This
//! file adds a certificate's data and the theorems that run the checkers on it.

use itertools::Itertools;

use super::{put, view};
use crate::checker::Theorem;
use crate::error::Result;
use crate::model::pairing::Pairing;
use crate::model::{Color, Family, Scheme};
use crate::number::{Rational, frac};

/// Coq's parser recurses on a list, so a tree's nodes come in lists of this length.
const CHUNK: usize = 500;

pub fn export(theorem: &Theorem) -> Result<String> {
    let (definitions, parameters) = family(theorem);
    let mut text = header(theorem);
    put!(text, "{}\n{definitions}\n(** * This algorithm *)\n", include_str!("checker.v"));
    put!(text, "Definition ratio : Q := {}.", number(theorem.ratio()));
    let names = theorem.classes().iter().map(|class| string(&class.name));
    put!(text, "Definition class_names : list string := {}%string.", list(names));
    put!(
        text,
        "Definition case_names : list string := {}%string.",
        list(theorem.cases().map(|(case, _)| string(&case.name)))
    );
    put!(text, "{parameters}\n(** * The certificate's hints, which a reader may skip *)\n");
    for ((case, stated), c) in theorem.cases().zip(1..) {
        let (knapsack, proof) = (case.knapsack(theorem.classes())?, &stated.heaviest.proof);
        let chunks = proof.tree.chunks(CHUNK);
        for (chunk, i) in chunks.clone().zip(1..) {
            let nodes = chunk.iter().map(|node| node.slope().map_or(0, |slope| slope + 1).to_string());
            put!(text, "Definition nodes_{c}_{i} : list N := {}%N.", list(nodes));
        }
        let slopes = proof.slopes.iter().map(|slope| {
            let scaled = frac(slope.numer() * &knapsack.weight_unit, slope.denom() * &knapsack.size_unit);
            format!("({}, {})", scaled.numer(), scaled.denom())
        });
        put!(
            text,
            "Definition hints_{c} : hints := Build_hints {} {} {}",
            knapsack.size_unit,
            knapsack.weight_unit,
            knapsack.slots
        );
        put!(text, "  {}%Z\n  {}.", list(slopes), list((1..=chunks.len()).map(|i| format!("nodes_{c}_{i}"))));
    }
    put!(text, "\n(** * The theorem *)\n");
    let hints = list((1..=theorem.cases().count()).map(|c| format!("hints_{c}")));
    let compute = "vm_cast_no_check (eq_refl true)";
    put!(text, "Lemma every_case_is_light : Forall (light ratio) cases.");
    put!(text, "Proof. apply (check_cases_sound ratio cases {hints}). {compute}. Qed.\n");
    if view::pairing(theorem).is_some() {
        put!(
            text,
            "Theorem certified :\n  Forall (light ratio) cases /\\ well_formed k uppers groups = true /\\ always_paid k groups price_lists."
        );
        put!(
            text,
            "Proof. split; [exact every_case_is_light|]. split; [|apply check_prices_sound]; {compute}. Qed."
        );
    } else {
        put!(text, "Theorem certified : Forall (light ratio) cases.\nProof. exact every_case_is_light. Qed.");
    }
    Ok(text + "\nPrint Assumptions certified.\n")
}

fn header(theorem: &Theorem) -> String {
    let on_paper = match &theorem.algorithm().0 {
        Family::Weights(_) => {
            "Nothing remains on paper for this bound. No algorithm stands behind the\n    table, so it is not a competitive ratio."
        }
        Family::Pairing(_) => {
            "Coq also proves the counting step: for any bins with one batch or two in\n    \
             which no two lonely groups are compatible, some case prices every bin at 1\n    \
             or more.\n\n    \
             On paper remain: that a run of the algorithm ends with such bins; that a\n    \
             group of a class with n items has fewer than share * n / count + 1 batches;\n    \
             where there is sand, that Next Fit fills all its bins but one beyond 1 less\n    \
             the largest grain; and the sum of these over the optimum's bins. That no\n    \
             pairing algorithm beats the family's limit is not proved here either."
        }
        _ => {
            "On paper remain: that every run of the algorithm costs at most the weight\n    \
             of its items in some case plus a constant, and the sum over the optimum's\n    \
             bins (L. Epstein, Online Bin Packing with Cardinality Constraints, Theorems\n    \
             2, 7 and 9 and Lemma 11). No lower bound or optimality is proved here."
        }
    };
    format!(
        "(** {}.\n\n    \
         Coq proves, in the theorem [certified] at the end: in each case, every list\n    \
         of rational sizes in (0, 1] that fits the bin, in number and in sum, weighs\n    \
         at most the ratio times the bin's cost. The weights are defined here from\n    \
         the parameters.\n\n    {on_paper}\n\n    \
         Check it with coqc. It needs only the standard library. *)\n\n",
        theorem.subject()
    )
}

/// The family's definitions, and this algorithm's parameters ending with `cases`.
fn family(theorem: &Theorem) -> (&'static str, String) {
    let uppers = format!(
        "Definition uppers : list Q := {}.\n",
        numbers(theorem.classes().iter().map(|class| &class.upper))
    );
    let cases = |value: String| format!("Definition cases : list case :=\n  {value}.\n");
    match &theorem.algorithm().0 {
        Family::Epstein(a) => {
            (include_str!("epstein.v"), cases(format!("epstein_cases {} {}", a.k(), numbers(a.alpha()))))
        }
        Family::Harmonic(a) => (
            include_str!("harmonic.v"),
            cases(format!("harmonic_cases {} ({})", a.classes().len(), number(a.b()))),
        ),
        Family::Variable(a) => {
            let bins = a.bins().iter().map(|bin| format!("({}, {}%Z)", number(&bin.capacity), bin.slots));
            (include_str!("variable.v"), cases(format!("variable_cases {}", list(bins))))
        }
        Family::Weights(_) => {
            let floor = theorem.algorithm().sand().map_or("0".to_owned(), number);
            let k = theorem.algorithm().k().map_or("None".to_owned(), |k| format!("(Some {k}%Z)"));
            let each = theorem.cases().map(|(case, _)| {
                format!(
                    "Build_case (make_table uppers ({floor}) {}) ({}) 1 {k} 1",
                    numbers(&case.weights),
                    number(&case.sand)
                )
            });
            ("", uppers + &cases(list(each)))
        }
        Family::Pairing(a) => {
            let (floor, rate) =
                a.sand().map_or(("0".to_owned(), "0"), |sand| (number(sand), "/ (1 - floor)"));
            let case = format!(
                "map (fun prices =>\n    {{| table := make_table uppers floor (map (class_weight groups prices) uppers);\n       \
                 sand := {rate}; capacity := 1; cardinality := k; cost := 1 |}}) price_lists"
            );
            (
                include_str!("pairing.v"),
                format!("{uppers}Definition floor : Q := {floor}.\n{}{}", pairing(theorem, a), cases(case)),
            )
        }
    }
}

fn pairing(theorem: &Theorem, algorithm: &Pairing) -> String {
    let mut text = format!(
        "Definition k : option Z := {}.\n",
        algorithm.k().map_or("None".to_owned(), |k| format!("Some {k}%Z"))
    );
    let groups = algorithm.groups().iter().map(|group| {
        let color = if group.color == Color::White { "White" } else { "Red" };
        format!(
            "Build_group ({}) {} {color} ({})",
            number(&algorithm.classes()[group.class].upper),
            group.count,
            number(&group.share)
        )
    });
    put!(text, "Definition groups : list group :=\n  [{}].", groups.format(";\n   "));
    // A case has few different prices, and naming them once spares Coq most of its reading.
    for (stated, c) in theorem.certificate().cases.iter().zip(1..) {
        let prices = stated.prices.as_deref().unwrap_or_default();
        let different = prices.iter().unique().collect_vec();
        let names = different
            .iter()
            .enumerate()
            .map(|(i, price)| format!("let p{i} := {} in ", number(price)))
            .join("");
        let named = prices
            .iter()
            .map(|price| format!("p{}", different.iter().position(|other| *other == price).unwrap_or(0)));
        put!(text, "Definition prices_{c} : list Q :=\n  {names}\n  {}.", list(named));
    }
    put!(
        text,
        "Definition price_lists : list (list Q) := {}.",
        list((1..=theorem.cases().count()).map(|c| format!("prices_{c}")))
    );
    text
}

fn number(value: &Rational) -> String {
    format!("{} # {}", value.numer(), value.denom())
}

fn numbers<'a>(values: impl IntoIterator<Item = &'a Rational>) -> String {
    list(values.into_iter().map(number))
}

/// Names go into string literals and never into comments, which they could close.
fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

fn list(entries: impl Iterator<Item = String>) -> String {
    let (mut text, mut width) = (String::from("["), 0);
    for (entry, i) in entries.zip(0..) {
        if i > 0 {
            text += if width > 60 { ";\n   " } else { "; " };
        }
        width = entry.len() + 2 + if width > 60 { 0 } else { width };
        text += &entry;
    }
    text + "]"
}
