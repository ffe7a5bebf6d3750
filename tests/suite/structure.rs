//! The imports follow the flow of docs/architecture.md.

use std::collections::{BTreeMap, BTreeSet};

use crate::common::*;

/// Each module, with the modules that its files name after `crate::`, and its code.
fn modules() -> BTreeMap<String, (BTreeSet<String>, String)> {
    let mut modules: BTreeMap<String, (BTreeSet<String>, String)> = BTreeMap::new();
    for file in walkdir::WalkDir::new(project("src")).into_iter().map(Result::unwrap) {
        let path = file.path().strip_prefix(project("src")).unwrap();
        if path.extension().is_none_or(|extension| extension != "rs") || path.ends_with("tests.rs") {
            continue;
        }
        let text = std::fs::read_to_string(file.path()).unwrap();
        let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        let module = path.iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
        let (imports, all) = modules.entry(module.to_owned()).or_default();
        for rest in code.split("crate::").skip(1) {
            let names = rest
                .strip_prefix('{')
                .map_or(vec![rest], |list| list.split('}').next().unwrap().split(',').collect());
            let names = names
                .into_iter()
                .map(|name| name.trim().split(|c: char| !c.is_alphanumeric()).next().unwrap());
            imports.extend(names.filter(|name| name != &module).map(str::to_owned));
        }
        *all += &code;
    }
    modules
}

#[test]
fn the_trusted_code_imports_only_itself_and_has_no_floats() {
    let (modules, trusted) = (modules(), ["checker", "certificate", "model", "number", "limits", "error"]);
    for name in trusted {
        let (imports, code) = &modules[name];
        assert!(
            imports.iter().all(|import| trusted.contains(&import.as_str())),
            "{name} imports {imports:?}"
        );
        assert!(!code.contains("toml") && !code.contains("unsafe"), "{name}");
        // `number::approximate` is the one door to floats, and the others do not go through it.
        assert!(
            name == "number" || ["f64", "f32", "approximate"].iter().all(|word| !code.contains(word)),
            "{name}"
        );
    }
    assert!(modules["checker"].0.contains("model") && modules["search"].0.contains("knapsack"));
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let mut left = modules();
    while !left.is_empty() {
        let names: BTreeSet<_> = left.keys().cloned().collect();
        left.retain(|_, (imports, _)| !imports.is_disjoint(&names));
        assert!(left.len() < names.len(), "a circle among {names:?}");
    }
}
