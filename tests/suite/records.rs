//! The shipped certificates say what the project claims.

use crate::common::*;

#[test]
fn the_pairing_records_stay_below_their_ceilings() {
    let ceilings = [
        "11/6",
        "18760/10000",
        "19026/10000",
        "19326/10000",
        "19583/10000",
        "19709/10000",
        "19805/10000",
        "19922/10000",
        "19922/10000",
    ];
    for k in 4..=20 {
        let text = read(&format!("certificates/pairing-k{k}.json"));
        let theorem = ccverify::verify(&text).unwrap();
        assert!(theorem.statement().starts_with(&format!("A pairing algorithm for k = {k},")));
        assert!(
            *theorem.ratio() < q("2")
                && ceilings.get(k - 4).is_none_or(|ceiling| *theorem.ratio() <= q(ceiling)),
            "k = {k}"
        );
        assert!(text.len() < 2_000_000, "k = {k}");
    }
}

#[test]
fn the_readmes_table_and_plot_are_current() {
    let paths = files_in("certificates", ".json").into_iter().filter(|path| path.contains("/pairing-"));
    let paths = paths.map(|path| format!("~/{path}")).collect::<Vec<_>>().join(" ");
    let table = run(&format!("table {paths} --format markdown")).exits(0).out;
    assert!(read("README.md").contains(&format!("\n\n{table}\n")), "README.md needs this table:\n{table}");
    assert!(
        run(&format!("table {paths} --format svg")).out == read("docs/ratios.svg"),
        "docs/ratios.svg is stale; see docs/development.md"
    );
}
