//! The page's drawings, as inline SVG.

use itertools::Itertools;
use num_traits::{CheckedDiv, Zero};

use super::escape;
use crate::certificate::Heaviest;
use crate::decimal::approximate;
use crate::export::{put, view};
use crate::model::pairing::Pairing;
use crate::model::{Case, Class, Color};

const WIDTH: f64 = 330.0;
const LEFT: f64 = 38.0;
const RIGHT: f64 = WIDTH - 8.0;
/// Light enough for dark labels, and told apart also by the color-blind.
const PALETTE: [&str; 6] = ["#e69f00", "#56b4e9", "#7ccba2", "#f0e442", "#d9a0c0", "#b0b0b0"];

/// For the plots of weights.
pub const LEGEND: &str = "<p class=\"legend\"><span><i style=\"background:#0072b2;height:2px\"></i>weight over size</span>\
    <span><i style=\"background:#e69f00;border-radius:50%;width:.7em\"></i>an item of the heaviest bin, in its bars' color</span></p>\n";

/// The weight function over a logarithmic axis of sizes.
pub fn steps(classes: &[Class], case: &Case, witness: &[u32]) -> String {
    let (top, bottom) = (8.0, 118.0);
    let last = &classes[classes.len() - 1];
    let smallest =
        (approximate(if case.sand.is_zero() { &last.upper } else { &last.lower }) / 2.0).max(1e-12);
    let weight = |class: usize, size: f64| {
        let slope = case.slopes.get(class).map_or(0.0, approximate).clamp(-1e300, 1e300);
        approximate(&case.weights[class]).clamp(-1e300, 1e300)
            + slope * (size - approximate(&classes[class].lower))
    };
    // A straight line bends over this axis, so it is drawn through several points.
    let curve = |from: f64, to: f64, parts: u8, weight: &dyn Fn(f64) -> f64| {
        let sizes =
            (0..=parts).map(|part| from * (to.max(smallest) / from).powf(f64::from(part) / f64::from(parts)));
        sizes.map(|size| (size, weight(size))).collect_vec()
    };
    let parts =
        |class: usize| if case.slopes.get(class).is_some_and(|slope| !slope.is_zero()) { 12 } else { 1 };
    let curves = classes.iter().enumerate().map(|(i, class)| {
        curve(approximate(&class.upper).max(smallest), approximate(&class.lower), parts(i), &|size| {
            weight(i, size)
        })
    });
    let sand = (!case.sand.is_zero())
        .then(|| curve(approximate(&last.lower), 0.0, 6, &|size| size * approximate(&case.sand).min(1e300)));
    let curves = curves.chain(sand).collect_vec();
    let weights = curves.iter().flatten().map(|point| point.1).collect_vec();
    let low = weights.iter().copied().fold(0.0, f64::min);
    let high = weights.iter().copied().fold(low, f64::max).max(if low < 0.0 { 0.0 } else { 1e-9 });
    let x = |size: f64| RIGHT - (RIGHT - LEFT) * size.max(smallest).ln() / smallest.ln();
    let y = |weight: f64| bottom - (bottom - top) * (weight - low) / (high - low);

    let mut svg = format!("<svg viewBox=\"0 0 {WIDTH} 136\" role=\"img\" aria-label=\"Weight over size\">");
    for weight in (0..=4).map(|quarter| low + (high - low) * f64::from(quarter) / 4.0) {
        let label = if weight.abs() < 1e3 { format!("{weight:.2}") } else { format!("{weight:.0e}") };
        put!(
            svg,
            "<path class=\"grid\" d=\"M{LEFT} {0:.1}H{RIGHT}\"/><text x=\"{1}\" y=\"{0:.1}\" dy=\"3\" text-anchor=\"end\">{label}</text>",
            y(weight),
            LEFT - 4.0
        );
    }
    let mut free = f64::INFINITY;
    for parts in [1.0, 2.0, 3.0, 6.0, 12.0, 30.0, 1e2, 3e2, 1e3, 1e4, 1e6, 1e9]
        .into_iter()
        .filter(|parts| 1.0 / parts >= smallest)
    {
        let (at, label) = (x(1.0 / parts), if parts == 1.0 { "1".to_owned() } else { format!("1/{parts}") });
        if at + 3.0 * label.len() as f64 + 2.0 <= free {
            free = at - 3.0 * label.len() as f64;
            put!(
                svg,
                "<path class=\"grid\" d=\"M{at:.1} {top}V{bottom}\"/><text x=\"{at:.1}\" y=\"131\" text-anchor=\"middle\">{label}</text>"
            );
        }
    }
    let point = |&(size, weight): &(f64, f64)| format!("{:.1} {:.1}", x(size), y(weight));
    let risers =
        curves.iter().tuple_windows().map(|(a, b)| format!("M{}L{}", point(&a[a.len() - 1]), point(&b[0])));
    let treads = curves.iter().map(|curve| format!("M{}", curve.iter().map(point).format("L")));
    let sizes = view::heaviest_sizes(classes, case, witness);
    put!(
        svg,
        "<path class=\"riser\" d=\"{}\"/><path class=\"step\" d=\"{}\"/>",
        risers.format(""),
        treads.format("")
    );
    for (class, color) in witness.iter().positions(|&count| count > 0).zip(PALETTE.iter().cycle()) {
        let size = approximate(sizes.as_ref().map_or(&classes[class].lower, |sizes| &sizes[class]));
        let (at, height) = (x(size), y(weight(class, size)));
        put!(
            svg,
            "<circle cx=\"{at:.1}\" cy=\"{height:.1}\" r=\"3.5\" fill=\"{color}\" stroke=\"#333\"><title>{}</title></circle>",
            escape(&classes[class].name)
        );
    }
    svg + "</svg>"
}

/// The heaviest bin's items, stacked once by size and once by weight.
pub fn bars(classes: &[Class], case: &Case, heaviest: &Heaviest) -> String {
    let used = heaviest.witness.iter().positions(|&count| count > 0).collect_vec();
    let sizes = view::example(classes, case, &heaviest.witness);
    let by_size = sizes.iter().map(|(size, _)| size / &case.bin.capacity).collect_vec();
    let by_weight = used
        .iter()
        .zip(&sizes)
        .map(|(&class, (size, _))| {
            view::weight_at(classes, case, class, size).checked_div(&heaviest.max).unwrap_or_default()
        })
        .collect_vec();
    let mut svg = format!("<svg viewBox=\"0 0 {WIDTH} 52\" role=\"img\" aria-label=\"The heaviest bin\">");
    for (label, top, shares) in [("size", 2, by_size), ("weight", 28, by_weight)] {
        put!(svg, "<text x=\"{}\" y=\"{}\" text-anchor=\"end\">{label}</text>", LEFT - 4.0, top + 14);
        put!(svg, "<rect class=\"room\" x=\"{LEFT}\" y=\"{top}\" width=\"{}\" height=\"21\"/>", RIGHT - LEFT);
        let mut at = LEFT;
        for ((&class, share), color) in used.iter().zip(shares).zip(PALETTE.iter().cycle()) {
            let (count, name) = (heaviest.witness[class], &classes[class].name);
            let each = (RIGHT - LEFT) * approximate(&share).clamp(0.0, 1.0);
            // Items too thin to tell apart are drawn as one block.
            let (blocks, width) = if each < 2.0 { (1, each * f64::from(count)) } else { (count, each) };
            for _ in 0..blocks {
                put!(
                    svg,
                    "<rect class=\"item\" x=\"{at:.2}\" y=\"{top}\" width=\"{width:.2}\" height=\"21\" fill=\"{color}\"><title>{count} x {}</title></rect>",
                    escape(name)
                );
                if width >= 6.5 * name.chars().count() as f64 + 2.0 {
                    put!(
                        svg,
                        "<text x=\"{:.1}\" y=\"{}\" text-anchor=\"middle\">{}</text>",
                        at + width / 2.0,
                        top + 14,
                        escape(name)
                    );
                }
                at += width;
            }
        }
    }
    svg + "</svg>"
}

/// Which white and red groups are compatible, if any are.
pub fn sharing(algorithm: &Pairing) -> Option<String> {
    const CELL: usize = 13;
    let (groups, partners) = (algorithm.groups(), algorithm.partners());
    let side = |color: Color| {
        let paired = (0..groups.len())
            .filter(|&group| groups[group].color == color && !algorithm.sharers()[group].is_clear());
        paired.sorted_by_key(|&group| (groups[group].count, std::cmp::Reverse(group))).collect_vec()
    };
    let (whites, reds) = (side(Color::White), side(Color::Red));
    let name = |group: usize| {
        let (class, batch) = view::group(algorithm, group);
        format!("{class}: {batch}")
    };
    let margin = 12 + 6 * whites.iter().chain(&reds).map(|&group| name(group).chars().count()).max()?;
    let (width, height) = (margin + CELL * reds.len(), margin + CELL * whites.len());
    let mut svg =
        format!("<svg width=\"{width}\" height=\"{height}\" role=\"img\" aria-label=\"Compatible groups\">");
    for (column, &red) in reds.iter().enumerate() {
        put!(
            svg,
            "<text transform=\"translate({} {}) rotate(-90)\">{}</text>",
            margin + CELL * column + 10,
            margin - 4,
            escape(&name(red))
        );
    }
    for (row, &white) in whites.iter().enumerate() {
        let top = margin + CELL * row;
        put!(
            svg,
            "<text x=\"{}\" y=\"{}\" text-anchor=\"end\">{}</text>",
            margin - 4,
            top + 10,
            escape(&name(white))
        );
        for (style, shared) in
            [("shared", (true, true)), ("by-size", (false, true)), ("apart", (false, false))]
        {
            let cells = reds.iter().positions(|&red| {
                (partners[white].contains(red), algorithm.sharers()[white].contains(red)) == shared
            });
            put!(
                svg,
                "<path class=\"{style}\" d=\"{}\"/>",
                cells
                    .map(|column| format!("M{} {top}h{CELL}v{CELL}h-{CELL}z", margin + CELL * column))
                    .join("")
            );
        }
    }
    Some(svg + "</svg>")
}
