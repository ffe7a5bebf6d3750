//! A lower bound in LaTeX: its statement, its tree of phases as a picture, and its proofs.

use super::escape::{name, prose};
use super::{document, paragraph, tables};
use crate::checker::LowerTheorem;
use crate::export::{phases, put};

/// In points. A page holds this many rows.
const ROW: usize = 13;
const INDENT: usize = 10;
const ROWS: usize = 44;

pub fn export(theorem: &LowerTheorem) -> String {
    let all = &theorem.adversary().phases;
    let rows = phases::tree(all);
    let step = ROW * ROWS / rows.len().max(ROWS);
    let mut figure = format!(
        "\\begin{{figure}}[htbp]\n\\centering\\footnotesize\\setlength{{\\unitlength}}{{1pt}}\n\\begin{{picture}}(470,{})\n",
        step * (rows.len() + 1)
    );
    for (row, &(phase, depth)) in rows.iter().enumerate() {
        let (own, x, y) = (&all.phases[phase], INDENT * depth, step * (rows.len() - row));
        if let Some(above) = rows.iter().position(|(other, _)| Some(*other) == own.parent) {
            let (left, rise) = (x - INDENT, step * (row - above) - 2);
            put!(
                figure,
                "\\put({left},{y}){{\\line(0,1){{{rise}}}}}\\put({left},{y}){{\\line(1,0){{{}}}}}",
                INDENT - 2
            );
        }
        let (mark, label) = (if own.types.len() == 2 { "circle" } else { "circle*" }, name(&own.stated.name));
        put!(
            figure,
            "\\put({x},{y}){{\\{mark}{{4}}}}\\put({},{}){{{label}: {}}}",
            x + 6,
            y - 2,
            prose(&phases::description(own))
        );
    }
    figure +=
        "\\end{picture}\n\\caption{The tree of phases. The hollow ones are adaptive.}\n\\end{figure}\n\n";

    let headings = ["Cases", "Stops and multipliers", "Weights"].map(str::to_owned).to_vec();
    let proofs = phases::proofs(theorem)
        .into_iter()
        .map(|row| row.iter().map(|cell| format!("\\scriptsize{}", name(cell))).collect());
    let columns = [0.2, 0.3, 0.4].map(paragraph).concat();
    let tables = tables("The proofs (decimals are rounded)", &columns, headings, proofs, 6);
    document(&[theorem.statement()], "", &[vec![figure], tables].concat())
}
