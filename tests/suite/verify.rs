use crate::common::*;

#[test]
fn it_prints_the_statement_and_judges_a_claim() {
    run("verify ~/certificates/epstein-k7.json")
        .exits(0)
        .prints("competitive ratio at most 26079/12826")
        .prints("No alpha proves less");
    run("verify ~/certificates/epstein-k7.json --claim 26079/12826").exits(0);
    run("verify ~/certificates/epstein-k7.json --claim 2")
        .exits(1)
        .prints("does not prove the claim")
        .prints("for example");
}

#[test]
fn it_reports_every_file_and_names_the_step() {
    let (folder, good) = (Folder::new(), read("certificates/epstein-k3.json"));
    folder
        .write("all/a.json", good.replace(r#""ratio": "7/4""#, r#""ratio": "3/2""#))
        .write("all/deep/b.JSON", &good)
        .write("all/notes.txt", "");
    folder
        .run("verify all")
        .exits(1)
        .prints("a.json: REFUSED")
        .prints("b.JSON: verified")
        .prints("1 of 2 passed")
        .notes("step `ratio` fails");
    let entries: serde_json::Value =
        serde_json::from_str(&folder.run("verify all --json").exits(1).out).unwrap();
    assert_eq!(
        (&entries[0]["valid"], &entries[1]["valid"], &entries[1]["ratio"]),
        (&false.into(), &true.into(), &"7/4".into())
    );
}

#[test]
fn the_gate_cannot_pass_by_default() {
    let (folder, good) = (Folder::new(), read("certificates/epstein-k3.json"));
    folder.write("good.json", &good).write("empty/notes.txt", "").write("cut.json", &good[..good.len() / 2]);
    folder.write("later.json", good.replace(r#""version": 1"#, r#""version": 2, "new": 1"#));
    folder
        .run("verify good.json missing")
        .exits(2)
        .prints("good.json: verified")
        .notes("missing: cannot read it");
    folder.run("verify empty").exits(2).notes("no .json files");
    folder.run("verify later.json").exits(2).notes("unknown certificate version \"2\"");
    folder.run("check later.json").exits(2).notes("unknown certificate version");
    folder.run("verify cut.json").exits(2).notes("invalid JSON");
    folder.run("verify ~/examples/pairing.toml").exits(2).notes("not a certificate");
    folder.run("verify").exits(2);
}

/// `tests/released` holds files as releases wrote them. They are never regenerated.
#[test]
fn released_files_still_open_whole() {
    for path in files_in("tests/released/v1", ".json") {
        let stated: serde_json::Value = serde_json::from_str(&read(&path)).unwrap();
        let theorem = ccverify::verify(&read(&path)).unwrap();
        assert_eq!(serde_json::from_str::<serde_json::Value>(&theorem.to_json()).unwrap(), stated, "{path}");
        assert_eq!(
            &ccverify::Algorithm::parse(&stated["algorithm"].to_string()).unwrap(),
            theorem.algorithm()
        );
        assert_eq!(&ccverify::Algorithm::read(project(&path)).unwrap(), theorem.algorithm());
    }
}

#[test]
fn a_claim_between_the_witness_and_an_unattained_bound_is_undecided() {
    let verify = |claim: &str| run(&format!("verify ~/tests/released/v1/unattained.json --claim {claim}"));
    verify("1.8").exits(0);
    verify("1.76").exits(3).prints("undecided");
    verify("1.74").exits(1);
}

#[test]
fn the_checker_uses_only_the_model_and_the_certificate() {
    for path in [files_in("src/checker", ".rs"), files_in("src/model", ".rs")].concat() {
        let code: String = read(&path).lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        for word in ["f64", "f32", "approximate", "crate::knapsack", "crate::prove", "crate::search"] {
            assert!(!code.contains(word), "{path} uses {word}");
        }
    }
}
