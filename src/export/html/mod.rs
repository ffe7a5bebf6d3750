//! HTML: one page with the statement, the classes and a card for each case. It has no scripts and
//! loads nothing.

mod drawings;
pub mod lower;

use itertools::Itertools;

use super::{put, view};
use crate::certificate::Function;
use crate::checker::Theorem;
use crate::error::counted;
use crate::model::Case;

/// Cards that are in view at first. The lighter cases are folded away.
const OPEN_CARDS: usize = 12;
/// Classes that are in view at first.
const OPEN_CLASSES: usize = 24;

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// A page up to its statement.
fn opening(subject: &str, sentences: &[String]) -> String {
    let title = escape(subject);
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1>{title}</h1>\n",
        include_str!("page.css")
    );
    put!(
        page,
        "<div class=\"statement\">{}</div>",
        sentences.iter().map(|sentence| format!("<p>{}</p>", escape(sentence))).join("")
    );
    page
}

pub fn export(theorem: &Theorem) -> String {
    let mut page = opening(&theorem.subject(), &theorem.sentences());
    let sharing = view::pairing(theorem).and_then(drawings::sharing);
    let link = if sharing.is_some() { "<a href=\"#sharing\">Groups that share bins</a>" } else { "" };
    put!(page, "<nav><a href=\"#classes\">Classes</a>{link}<a href=\"#cases\">Cases</a></nav>");
    page += &classes(theorem);
    if let Some(sharing) = sharing {
        put!(page, "<h2 id=\"sharing\">Groups that share bins</h2>");
        put!(
            page,
            "<p class=\"hint\">A dark square: a white batch (row) and a red batch (column) fit one bin. An orange one: a single and a big item do if their sizes allow. Groups are named by class and count, and are ordered by count, then by size. Groups without a partner are left out.</p>"
        );
        put!(page, "<div class=\"scroll\">{sharing}</div>");
    }
    page + &cases(theorem) + "</body>\n</html>\n"
}

fn table(headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let rows = rows.map(|row| {
        format!("<tr>{}</tr>\n", row.iter().map(|cell| format!("<td>{}</td>", escape(cell))).join(""))
    });
    let headings = headings.iter().map(|heading| format!("<th>{}</th>", escape(heading))).join("");
    format!("<div class=\"scroll\"><table>\n<tr>{headings}</tr>\n{}</table></div>\n", rows.format(""))
}

fn classes(theorem: &Theorem) -> String {
    let (classes, parameters) = (theorem.classes(), theorem.algorithm().parameters());
    let headings =
        ["class", "sizes"].into_iter().chain(parameters.as_ref().map(|(heading, _)| *heading)).collect_vec();
    let rows = classes.iter().enumerate().map(|(i, class)| {
        [class.name.clone(), view::interval(class)]
            .into_iter()
            .chain(parameters.as_ref().map(|(_, cells)| cells[i].clone()))
            .collect()
    });
    let open = if classes.len() <= OPEN_CLASSES { " open" } else { "" };
    format!(
        "<h2 id=\"classes\">Classes</h2>\n<details{open}><summary>{}, from the largest down</summary>\n{}</details>\n{}",
        counted(classes.len(), "class"),
        table(&headings, rows),
        view::sand(theorem)
            .into_iter()
            .chain(view::unknowns(theorem))
            .map(|line| format!("<p>{}</p>\n", escape(&line)))
            .join("")
    )
}

fn cases(theorem: &Theorem) -> String {
    let cards = view::heaviest_first(theorem).map(|(case, stated)| card(theorem, case, stated)).collect_vec();
    let (open, folded) = cards.split_at(cards.len().min(OPEN_CARDS));
    let mut text = String::from("<h2 id=\"cases\">Cases</h2>\n");
    put!(
        text,
        "<p class=\"hint\">Heaviest first; a tight case weighs the ratio. Each plot shows an item's weight over its size, on a logarithmic scale, with dots at the items of the heaviest bin. The bars stack those items by size and by weight. Decimals are rounded up.</p>"
    );
    text += drawings::LEGEND;
    put!(text, "<div class=\"cards\">\n{}</div>", open.concat());
    if !folded.is_empty() {
        put!(
            text,
            "<details><summary>{}</summary><div class=\"cards\">\n{}</div></details>",
            counted(folded.len(), "more case"),
            folded.concat()
        );
    }
    text
}

fn card(theorem: &Theorem, case: &Case, stated: &Function) -> String {
    let (classes, heaviest) = (theorem.classes(), &stated.heaviest);
    let (style, badge) = if theorem.is_tight(case, stated) {
        (" tight", " <span class=\"badge\">tight</span>")
    } else {
        ("", "")
    };
    let mut card = format!(
        "<section class=\"card{style}\"><h3>{}: at most {}{badge}</h3>\n",
        escape(&view::label(case)),
        view::brief(&heaviest.max)
    );
    put!(
        card,
        "{}\n{}",
        drawings::steps(classes, case, &heaviest.witness),
        drawings::bars(classes, case, heaviest)
    );
    put!(card, "<p>{}</p>", escape(&view::bin(classes, case, &heaviest.witness)));
    put!(
        card,
        "<details><summary>Exact values</summary><p>Bound: {}</p>",
        view::weight_per_cost(case, &heaviest.max)
    );
    if let Some((lonely, prices)) = view::pricing(theorem, case) {
        put!(
            card,
            "<p>Lonely, besides the groups without partners: {}</p><p>Other prices: {}</p>",
            escape(&lonely),
            escape(&prices)
        );
    }
    let rows = classes.iter().enumerate().map(|(i, class)| {
        vec![
            class.name.clone(),
            view::sloped(classes, case, i).unwrap_or_else(|| case.weights[i].to_string()),
        ]
    });
    let rows = rows
        .chain(theorem.algorithm().sand().map(|_| vec!["sand, by size".to_owned(), case.sand.to_string()]));
    card + &table(&["class", "weight"], rows) + "</details></section>\n"
}
