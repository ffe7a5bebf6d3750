//! Lower bounds: the checker and its forgeries, playing them, and showing them.

use ccverify::{Rational, Rejection};
use itertools::Itertools;
use serde_json::{Value, json};

use crate::common::*;
use crate::forgery::assert_refused;

fn example() -> Value {
    serde_json::from_str(&read("examples/lower-k3.json")).unwrap()
}

#[test]
fn verify_prints_the_bound_and_judges_only_the_right_kind_of_claim() {
    let verify = |flags: &str| run(&format!("verify ~/examples/lower-k3.json {flags}"));
    verify("").exits(0).prints("Every deterministic online algorithm for k = 3").prints("at least 13/8");
    let entry = &verify("--json").json()[0];
    assert_eq!(json!([entry["ratio"], entry["bound"], entry["k"]]), json!(["13/8", "lower", 3]));
    verify("--at-least 13/8 --k 3").exits(0);
    for flags in ["--at-least 1.626", "--claim 2", "--claim 1", "--k 4", "--k none", "--family pairing"] {
        verify(flags).exits(1).prints("does not prove the claim");
    }
    run("verify ~/certificates/pairing-k3.json --at-least 1").exits(1).prints("upper bound");
    run("pack ~/examples/lower-k3.json").exits(2).notes("holds no algorithm");
    feed("verify -", format!("```json\n{}\n```", example().to_string().replace("\"1/3\"", "\"1 / 3\"")))
        .exits(0);
    for path in files_in("tests/released/lower-v1", ".json") {
        let stated: Value = serde_json::from_str(&read(&path)).unwrap();
        assert_eq!(run(&format!("verify ~/{path} --json")).json()[0]["ratio"], stated["ratio"]);
    }
}

#[test]
fn each_check_has_a_forgery_that_fails_it() {
    let (few, many) = ("/plan/0/cases/0/3", "/plan/0/cases/1/1");
    let packing = format!("{many}/stops/early huge/packings/0");
    let forgeries = [
        ("/phases/2/name".to_owned(), json!("thirds"), Rejection::Phases, "phase 3 repeats"),
        ("/phases/1/after".into(), json!("halves"), Rejection::Phases, "its parent"),
        ("/phases/0/types/joiner".into(), json!(4), Rejection::Phases, "both its types"),
        ("/phases/0/types/joiner".into(), json!(-2), Rejection::Phases, "its tilts"),
        ("/phases/1/types/third".into(), json!(0), Rejection::Phases, "its tilts"),
        ("/phases/2/types/early".into(), json!(3), Rejection::Phases, "an item of size 1"),
        ("/phases/1/size".into(), json!("-1/3"), Rejection::Phases, "an item of size -1/3"),
        ("/phases/0/types".into(), json!({"opener": -4, "joiner": -2}), Rejection::Phases, "size 0"),
        ("/phases/0/types".into(), json!({"opener": 4}), Rejection::Phases, "it has 1 type,"),
        ("/plan/0/phase".into(), json!("tiniest"), Rejection::Phases, "unknown phase"),
        ("/phases/2/types/early".into(), json!(-4), Rejection::Tilts, "phase \"early huge\""),
        (
            "/plan/0/cases/0/2/phase".into(),
            json!("early huge"),
            Rejection::Plan,
            "phase \"early huge\" is played out of",
        ),
        ("/plan/0/ends/0/0/0".into(), json!(1), Rejection::Plan, "the first end"),
        ("/plan/0/ends/2/0/1".into(), json!(1), Rejection::Plan, "the last end"),
        ("/plan/0/ends".into(), json!([[[0, 32]], [[32, 0]]]), Rejection::Plan, "2 ends for 2 cases"),
        (
            "/plan/0/cases/0/0/counts".into(),
            json!([32]),
            Rejection::Plan,
            "counts for 1 corner in place of 2",
        ),
        ("/plan/0/cases/0/0/counts/0".into(), json!(-1), Rejection::Plan, "negative count"),
        ("/plan/0/cases/1".into(), json!([]), Rejection::Plan, "a plan must end"),
        (
            format!("{many}/weights/opener"),
            json!("1001/1000"),
            Rejection::Gains,
            "a bin that enters phase \"tiny\" empty gains 1/1000",
        ),
        (format!("{few}/stops/halves/multiplier"), json!(-1), Rejection::Gains, "negative multiplier"),
        // A huge item now fits beside an opener.
        ("/phases/2/types/early".into(), json!(-5), Rejection::Gains, ""),
        ("/phases/0/rule".into(), json!({"items": 1, "load": "0"}), Rejection::Gains, ""),
        (
            format!("{packing}/0/1"),
            json!({"early": 1, "joiner": 1, "opener": 1}),
            Rejection::Packings,
            "corner 1",
        ),
        (format!("{packing}/1/1"), json!({"opener": 4}), Rejection::Packings, "does not fit"),
        (
            format!("{packing}/1/1"),
            json!({"opener": 2, "third": 1}),
            Rejection::Packings,
            "not in this stop's input",
        ),
        (format!("{packing}/1/0"), json!(4), Rejection::Packings, "holds 12 of the 13 items"),
        (format!("{packing}/1/0"), json!(-4), Rejection::Packings, "negative amount"),
        (
            format!("{many}/stops/early huge/packings"),
            json!([]),
            Rejection::Packings,
            "0 packings for 2 corners",
        ),
        ("/ratio".into(), json!("1625001/1000000"), Rejection::Corners, "corner"),
        (many.into(), json!({"stops": {}}), Rejection::Corners, "corner 1 has cost 0"),
    ];
    for (pointer, value, step, reason) in forgeries {
        let mut forged = example();
        *forged.pointer_mut(&pointer).unwrap() = value;
        assert_refused(&forged, step, reason);
    }
    let text = example().to_string();
    feed("verify -", text.replace("\"k\":3,", "")).exits(1).notes("size 0 needs k");
    feed("verify -", text.replace("\"opener\":1,", "\"opener\":1,\"opener\":0,")).exits(2).notes("repeated");
    feed("verify -", text.replace("\"version\":1", "\"version\":2"))
        .exits(2)
        .notes("unknown certificate version");
}

#[test]
fn past_a_limit_it_refuses() {
    let adversary = |k: Value, phases: Vec<Value>, plan: Value| {
        let mut file = json!({"format": "ccverify-lower-bound", "version": 1, "ratio": 1, "phases": phases, "plan": plan});
        k.as_u64().inspect(|k| file["k"] = json!(k));
        feed("verify -", file.to_string()).exits(3)
    };
    let plain =
        |i: u32, size: &str| json!({"name": format!("p{i}"), "size": size, "types": {format!("t{i}"): 1}});
    adversary(json!(3), (0..65).map(|i| plain(i, "1/3")).collect(), json!([{"stops": {}}]))
        .notes("limit of 64");
    adversary(Value::Null, vec![plain(0, "1/100000000")], json!([{"stops": {}}]))
        .notes("states pass the limit");
    let adaptive = |i: u32| json!({"name": format!("p{i}"), "size": "1/3", "types": {format!("l{i}"): 2, format!("s{i}"): 1}, "rule": {"items": 0, "load": 0}});
    let nested = (0..14).rev().fold(
        json!([{"stops": {}}]),
        |case, i| json!([{"phase": format!("p{i}"), "ends": vec![vec![[0, 0]; 1 << i]; 2], "cases": [case]}]),
    );
    adversary(json!(3), (0..14).map(adaptive).collect(), nested).notes("corners pass the limit");
}

fn size(line: &str) -> Rational {
    line.split_once('.')
        .map_or_else(|| q(line), |(whole, rest)| q(&format!("{whole}{rest}/1{}", "0".repeat(rest.len()))))
}

/// The bins that the opponent used and those of the offline packing.
fn reported(run: &Run) -> (u64, u64) {
    let after =
        |words: &str| run.err.split(words).nth(1).unwrap().split([' ', ':']).next().unwrap().parse().unwrap();
    (after(" uses "), after("offline packing "))
}

#[test]
fn every_opponent_is_forced_to_the_bound_less_the_rounding() {
    let folder = Folder::new();
    let random =
        (0..24).map(random_wide).filter(|algorithm| algorithm["k"] == 3).enumerate().map(|(i, algorithm)| {
            folder.write(&format!("{i}.json"), algorithm.to_string());
            ("k3", format!("{i}.json"))
        });
    let fixed = ["k2", "k3", "k6", "classic"]
        .into_iter()
        .cartesian_product(["first-fit", "best-fit", "pairing"].map(str::to_owned));
    let others = [("k3", "k=3".to_owned()), ("k6", "'family=harmonic k=6'".to_owned())];
    for (name, opponent) in fixed.chain(others).chain(random) {
        let path = format!("certificates/lower-{name}.json");
        let bound = rational(&serde_json::from_str::<Value>(&read(&path)).unwrap()["ratio"]);
        let n = if name == "classic" { 500 } else { 900 };
        let played = folder.run(&format!("adversary ~/{path} --against {opponent} --n {n}")).exits(0);
        let ((bins, offline), sizes) = (
            reported(&played),
            played.out.lines().dedup_with_count().map(|(n, line)| (n, size(line))).collect_vec(),
        );
        assert!(
            whole(&json!(bins + 12)) >= bound * whole(&json!(offline)),
            "{name} {opponent}: {}",
            played.err
        );
        assert!(
            sizes.iter().map(|(n, size)| size * whole(&json!(n))).sum::<Rational>() <= whole(&json!(offline))
        );

        // `pack` on the printed input pays what was reported.
        let record = format!("--family pairing --k {}", name.strip_prefix('k').unwrap_or("none"));
        let (algorithm, key) = match opponent.as_str() {
            "best-fit" => continue,
            "first-fit" => (record + " --compare", "first_fit"),
            "pairing" => (record, "cost"),
            other => (other.trim_matches('\'').to_owned(), "cost"),
        };
        assert_eq!(
            folder.feed(&format!("pack {algorithm} --summary --json"), &played.out).json()[key],
            bins.to_string()
        );
    }
    run("adversary ~/examples/lower-k3.json k=4 --n 9").exits(2).notes("k = 4");
    run("adversary ~/examples/lower-k3.json --n 99999").exits(2).notes("limit of 20000 items");
    run("adversary k=3 --against best-fit --n 9").exits(2).notes("lower-bound certificate");
}

#[test]
fn the_table_and_the_pages_show_both_sides() {
    let row = &run("table ~/examples/lower-k3.json ~/certificates/epstein-k3.json --json").json()[0];
    assert_eq!(
        json!([row["lower"], row["epstein"], row["gap"], row["published_lower"]]),
        json!(["13/8", "7/4", "1/8", "3/2"])
    );
    assert_eq!(run("table ~/certificates/lower-k6.json --json").json()[0]["published_lower"], Value::Null);
    run("table ~/examples/lower-k3.json").exits(0).prints("arXiv 1608.06415");
    let awkward = example().to_string().replace("late huge", "<b> \\\\end{x} *)");
    feed("export - --format html", &awkward).exits(0).prints("The tree of phases").prints("&lt;b&gt;");
    for (format, markup, escaped) in [("html", "<b>", "&lt;b&gt;"), ("latex", "\\end{x}", "\\char92{}}end")] {
        let page = feed(&format!("export - --format {format}"), &awkward).exits(0).out;
        assert!(page.contains(escaped) && !page.contains(markup), "{format}");
    }
    // The Coq file holds no names at all.
    assert_eq!(
        feed("export - --format coq", &awkward).exits(0).out,
        run("export ~/examples/lower-k3.json --format coq").out
    );
    feed("export - --format lp", &awkward).exits(2).notes("coq, latex or html");
}

#[cfg(feature = "search")]
mod search {
    use super::*;

    #[test]
    fn plain_phases_without_k_give_the_known_bounds_exactly() {
        for (parts, ratio) in
            [(&[7, 3, 2][..], "3/2"), (&[43, 7, 3, 2], "217/141"), (&[295, 49, 7, 3, 2], "10633/6903")]
        {
            let mut phases = parts.iter().zip(1..).map(|(d, tilt)| json!({"name": d.to_string(), "size": format!("1/{d}"), "types": {d.to_string(): tilt}})).collect_vec();
            (1..parts.len()).for_each(|i| phases[i]["after"] = json!(parts[i - 1].to_string()));
            let result =
                feed("search --lower --from - --rounds 3 --json", json!({"phases": phases}).to_string())
                    .json();
            assert_eq!(result["ratio"], ratio);
        }
        assert!(
            rational(
                &run("search --lower --from ~/examples/phases-k3.json --rounds 5 --json").json()["ratio"]
            ) >= q("13/8")
        );
    }

    #[test]
    fn from_nothing_it_grows_a_tree_and_a_seed_repeats_the_run() {
        let folder = Folder::new();
        for (k, bound) in [(3, "1.625"), (6, "1.8")] {
            folder
                .run(&format!("search --lower --k {k} --rounds 12 --threads 1"))
                .exits(0)
                .notes("wrote certificates/lower-k");
            folder.run(&format!("verify certificates/lower-k{k}.json --k {k} --at-least {bound}")).exits(0);
        }
        folder
            .run("search --lower --k 6 --rounds 12 --threads 3 --out again.json")
            .exits(0)
            .prints("--rounds 12");
        assert_eq!(folder.read("again.json"), folder.read("certificates/lower-k6.json"));
    }

    #[test]
    fn it_keeps_a_better_record_and_any_other_file() {
        let (folder, record) = (Folder::new(), read("certificates/lower-k5.json"));
        folder
            .write("c.json", &record)
            .run("search --lower --k 5 --rounds 0 --out c.json")
            .exits(0)
            .notes("kept");
        folder.run("search --family pairing --k 5 --out c.json").exits(2).notes("would be lost");
        assert_eq!(folder.read("c.json"), record);
        let ratio = |text: &str| rational(&serde_json::from_str::<Value>(text).unwrap()["ratio"]);
        assert!(
            ratio(&folder.run("search --lower --from c.json --time-limit 0 --json").exits(0).out)
                >= ratio(&record)
        );
        assert!(
            ratio(&folder.run("search --lower --from c.json --k 6 --rounds 0 --json").exits(0).out)
                > q("18/10")
        );
        folder.run("search --lower --k 1").exits(2).notes("from 2");
    }
}
