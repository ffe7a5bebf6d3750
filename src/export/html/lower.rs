//! The page of a lower bound: its statement, its tree of phases and its proofs.

use super::{escape, opening, table};
use crate::checker::LowerTheorem;
use crate::export::{phases, put};

const ROW: usize = 26;
const INDENT: usize = 24;

pub fn export(theorem: &LowerTheorem) -> String {
    let mut page = opening(&theorem.subject(), &[theorem.statement()]);
    put!(page, "<h2>Phases</h2>");
    put!(
        page,
        "<p class=\"hint\">A phase's input is that of its parent, and then its own items. An orange phase is adaptive: an item's type is decided after it is placed. A tilt of greater magnitude outweighs all lesser ones.</p>"
    );
    put!(page, "<div class=\"scroll\">{}</div>\n<h2>Proofs</h2>", tree(theorem));
    put!(
        page,
        "<p class=\"hint\">The algorithm's answers in the adaptive phases lead to one of these. Under its weights no bin gains, so the algorithm is forced to the ratio at one of its stops. Decimals are rounded; the certificate has the exact values.</p>"
    );
    page + &table(
        &["cases", "stops and multipliers", "weights"],
        phases::proofs(theorem).into_iter().map(Vec::from),
    ) + "</body>\n</html>\n"
}

fn tree(theorem: &LowerTheorem) -> String {
    let all = &theorem.adversary().phases;
    let (rows, mut lines, mut nodes, mut width) = (phases::tree(all), String::new(), String::new(), 0);
    for (row, &(phase, depth)) in rows.iter().enumerate() {
        let (own, x, y) = (&all.phases[phase], 10 + INDENT * depth, ROW / 2 + ROW * row);
        if let Some(above) = rows.iter().position(|(other, _)| Some(*other) == own.parent) {
            put!(lines, "<path class=\"branch\" d=\"M{} {}V{y}H{x}\"/>", x - INDENT, ROW / 2 + ROW * above);
        }
        let (name, description) = (&own.stated.name, phases::description(own));
        width = width.max(x + 20 + 8 * (name.chars().count() + description.len()));
        put!(
            nodes,
            "<circle class=\"{}\" cx=\"{x}\" cy=\"{y}\" r=\"6\"/><text x=\"{}\" y=\"{}\"><tspan font-weight=\"bold\">{}</tspan>: {description}</text>",
            if own.types.len() == 2 { "by-size" } else { "shared" },
            x + 12,
            y + 4,
            escape(name)
        );
    }
    format!(
        "<svg class=\"tree\" width=\"{width}\" height=\"{}\" role=\"img\" aria-label=\"The tree of phases\">{lines}{nodes}</svg>",
        ROW * rows.len()
    )
}
