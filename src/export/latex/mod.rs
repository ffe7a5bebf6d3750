//! LaTeX: the statement and booktabs tables, in a small document that pdflatex compiles.

use itertools::Itertools;
use num_traits::Signed;

use super::{put, view};
use crate::checker::Theorem;
use crate::model::Case;
use crate::number::Rational;

/// Weight functions in one table.
const COLUMNS: usize = 7;

pub fn export(theorem: &Theorem) -> String {
    let mut text = String::from(
        "\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}\n\\usepackage{booktabs,array}\n\
         \\newtheorem{theorem}{Theorem}\n\\begin{document}\n% Paste from here. It needs booktabs, array and a theorem environment.\n\n",
    );
    put!(
        text,
        "\\begin{{theorem}}\\raggedright\n{}\n\\end{{theorem}}\n",
        theorem.sentences().iter().map(|sentence| prose(sentence)).join("\n")
    );
    let classes = theorem.classes();
    view::sand(theorem).inspect(|sand| put!(text, "{}\n", prose(sand)));

    let parameters = theorem.algorithm().scheme().parameters();
    let heading = parameters
        .as_ref()
        .map_or("", |(heading, _)| if *heading == "alpha" { "$\\alpha$" } else { heading });
    let rows = classes.iter().enumerate().map(|(i, class)| {
        let entry = parameters.as_ref().map_or(String::new(), |(_, cells)| prose(&cells[i]));
        vec![name(&class.name), prose(&view::interval(class)), entry]
    });
    let wide = if view::pairing(theorem).is_some() { paragraph(0.6) } else { "l".to_owned() };
    let mut all = tables(
        "Classes and parameters",
        &format!("ll{wide}"),
        vec!["Class".into(), "Sizes".into(), heading.into()],
        rows,
    );

    for cases in view::weight_functions(theorem).chunks(COLUMNS) {
        all.extend(weights(theorem, cases));
    }

    let rows = theorem.cases().map(|(case, stated)| {
        let label = name(&case.title())
            + &case.bin.named_size().map_or(String::new(), |size| format!(", bin {}", number(size)));
        let used = classes.iter().zip(&stated.heaviest.witness).filter(|(_, count)| **count > 0);
        let items = used.map(|(class, count)| {
            format!("{}{}", if *count == 1 { String::new() } else { format!("{count}~") }, name(&class.name))
        });
        let bound = format!(
            "{}{}",
            if stated.heaviest.attained { "" } else { "$\\le$ " },
            number(&stated.heaviest.max)
        );
        let sizes = view::sizes(classes, case, &stated.heaviest.witness).replace(" x ", "$\\times$");
        vec![label, bound, items.format(" + ").to_string(), sizes]
    });
    let headings = ["Case", "Weight", "Heaviest bin", "For example"].map(str::to_owned).to_vec();
    all.extend(tables(
        "Heaviest bins (decimal weights are rounded up)",
        &format!("ll{0}{0}", paragraph(0.32)),
        headings,
        rows,
    ));
    // LaTeX holds back only so many floats.
    text += &all.chunks(12).map(<[String]>::concat).join("\\clearpage\n\n");
    text + "% Paste up to here.\n\\end{document}\n"
}

fn weights(theorem: &Theorem, cases: &[&Case]) -> Vec<String> {
    let rounded = cases
        .iter()
        .flat_map(|case| case.weights.iter().chain([&case.sand]))
        .any(|weight| !view::is_short(weight));
    let caption = if rounded { "Weights (decimals are rounded up)" } else { "Weights" };
    let headings =
        ["Class".to_owned()].into_iter().chain(cases.iter().map(|case| name(&case.title()))).collect();
    let rows = theorem.classes().iter().enumerate().map(|(i, class)| {
        [name(&class.name)].into_iter().chain(cases.iter().map(|case| number(&case.weights[i]))).collect()
    });
    let rates =
        ["Sand, by size".to_owned()].into_iter().chain(cases.iter().map(|case| number(&case.sand))).collect();
    let rows = rows.chain(theorem.algorithm().sand().map(|_| rates));
    tables(caption, &format!("l{}", "r".repeat(cases.len())), headings, rows)
}

fn paragraph(share: f64) -> String {
    format!(">{{\\raggedright\\arraybackslash}}p{{{share}\\linewidth}}")
}

/// One table, or several if the rows pass what a page holds.
fn tables(
    caption: &str,
    columns: &str,
    headings: Vec<String>,
    rows: impl Iterator<Item = Vec<String>>,
) -> Vec<String> {
    // A paragraph column may take several lines for each row.
    let most = if columns.contains("linewidth") { 16 } else { 44 };
    let table = |(part, rows): (usize, &[Vec<String>])| {
        let mut text = format!(
            "\\begin{{table}}[htbp]\n\\centering\n\\caption{{{caption}{}.}}\n\\smallskip\n",
            if part > 0 { ", continued" } else { "" }
        );
        put!(text, "\\begin{{tabular}}{{{columns}}}\n\\toprule\n{} \\\\\n\\midrule", headings.join(" & "));
        for row in rows {
            put!(text, "{} \\\\", row.join(" & "));
        }
        text + "\\bottomrule\n\\end{tabular}\n\\end{table}\n\n"
    };
    rows.collect_vec().chunks(most).enumerate().map(table).collect()
}

fn number(value: &Rational) -> String {
    if value.is_negative() || view::is_short(value) {
        format!("${}$", view::brief(value))
    } else {
        view::brief(value)
    }
}

/// Our own sentences hold letters, digits and plain punctuation. A long fraction may break at its bar.
fn prose(text: &str) -> String {
    let word =
        |word: &str| if word.len() > 24 { word.replace('/', "/\\allowbreak ") } else { word.to_owned() };
    text.replace("k = ", "$k$ = ")
        .replace("b = ", "$b$ = ")
        .replace("alpha", "$\\alpha$")
        .split(' ')
        .map(word)
        .join(" ")
}

/// Users' text in the typewriter font, which has every ASCII character at its own code. A character
/// that pdflatex has no glyph for appears as its code point.
fn name(text: &str) -> String {
    let symbol = |c: char| match c {
        _ if c.is_ascii_alphanumeric() || " .,:;()+=/".contains(c) => c.to_string(),
        _ if c.is_ascii() => format!("{{\\char{}{{}}}}", u32::from(c)),
        '\u{c0}'..='\u{ff}' if !"ÐÞðþ×÷".contains(c) => format!("\\textrm{{{c}}}"),
        _ => greek(c).map_or_else(|| format!("[U+{:04X}]", u32::from(c)), |letter| format!("${letter}$")),
    };
    format!("\\texttt{{{}}}", text.chars().map(symbol).join(""))
}

/// A Greek letter in math mode. Those that look like Latin letters have no command of their own.
fn greek(letter: char) -> Option<&'static str> {
    const LETTERS: &str = "αβγδεζηθικλμνξοπρςστυφχψωΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩϵϑϕϖϱ\u{b5}\u{2126}\u{2206}";
    const COMMANDS: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu
        \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega \mathrm{A} \mathrm{B} \Gamma
        \Delta \mathrm{E} \mathrm{Z} \mathrm{H} \Theta \mathrm{I} \mathrm{K} \Lambda \mathrm{M} \mathrm{N} \Xi
        \mathrm{O} \Pi \mathrm{P} \Sigma \mathrm{T} \Upsilon \Phi \mathrm{X} \Psi \Omega \epsilon \vartheta \phi
        \varpi \varrho \mu \Omega \Delta";
    const ACCENTED: [(char, &str); 7] = [
        ('ά', r"\acute\alpha"),
        ('έ', r"\acute\varepsilon"),
        ('ή', r"\acute\eta"),
        ('ί', r"\acute\iota"),
        ('ό', r"\acute{o}"),
        ('ύ', r"\acute\upsilon"),
        ('ώ', r"\acute\omega"),
    ];
    let mut all = LETTERS.chars().zip_eq(COMMANDS.split_whitespace()).chain(ACCENTED);
    all.find(|(own, _)| *own == letter).map(|(_, command)| command)
}
