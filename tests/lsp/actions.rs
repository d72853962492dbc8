//! Code actions: which are offered, what they insert, and when they are refused.

use serde_json::{Value, json};

use crate::client::{Client, column, list, rich, titles};
use crate::samples::*;

/// The titles of the conversions, without those that only change the notation.
fn conversions(text: &str, needle: &str) -> Vec<String> {
    let mut client = Client::on(text);
    client.hints_where(|hints| !hints.is_empty() && hints.iter().all(|hint| !hint.contains('?')));
    let starts = [
        "Convert to minimal",
        "Convert to CRA",
        "Convert to WA",
        "Minimize",
        "Determinize",
        "Disambiguate",
    ];
    let actions = client.actions(needle);
    let all = titles(&actions).into_iter();
    all.filter(|title| starts.iter().any(|start| title.starts_with(start)))
        .map(String::from)
        .collect()
}

#[test]
fn only_conversions_that_exist_and_change_something_are_offered() {
    assert_eq!(
        conversions(EVEN_POWERS, "final"),
        [
            "Convert to minimal CRA (2 states, 1 register)",
            "Convert to CRA with 1 state, 2 registers"
        ]
    );
    assert_eq!(
        conversions(LENGTH, "length"),
        [
            "Convert to minimal CRA (1 state, 2 registers)",
            "Convert to minimal affine CRA (1 state, 1 register)"
        ]
    );
    assert_eq!(
        conversions(REDUNDANT, "redundant"),
        [
            "Convert to minimal CRA (1 state, 1 register)",
            "Minimize (1 state)",
            "Determinize",
            "Disambiguate"
        ]
    );
    let two_powers = REDUNDANT
        .replacen(": 3", ": 2", 1)
        .replace("v -> dead on a", "");
    assert_eq!(
        conversions(&two_powers, "redundant"),
        ["Convert to minimal CRA (1 state, 2 registers)"]
    );
    let minimal = "cra f {\n  registers X\n  initial q : X := 1\n  q -> q on a : X := 2*X\n  output q : X\n}\n";
    assert_eq!(
        conversions(minimal, "f {"),
        ["Determinize", "Disambiguate", "Convert to WA (1 state)"]
    );
}

#[test]
fn a_title_states_the_size_that_is_inserted() {
    for (title, size) in [
        ("Convert to minimal CRA", "2 states, 1 register,"),
        ("Convert to CRA with", "1 state, 2 registers,"),
    ] {
        let mut client = Client::on(EVEN_POWERS);
        client.run_action("even_powers", title);
        let hover = client.hover("even_powers");
        assert!(hover.lines().next().unwrap().contains(size), "{hover}");
        client.expect_hints(&[EVEN_POWERS_HINT]);
    }
}

fn without(pointer: &str) -> Value {
    let mut capabilities = rich();
    capabilities.pointer_mut(pointer).unwrap().take();
    capabilities
}

#[test]
fn every_kind_of_client_gets_the_same_text_with_comments_and_line_endings_kept() {
    let block = EVEN_POWERS.replace("final p", "final p # inside 😀");
    for ending in ["\n", "\r\n", "\r"] {
        let text = format!("{LENGTH}\n{block}# below").replace('\n', ending);
        let mut results = Vec::new();
        for (capabilities, form) in [
            (rich(), "data"),
            (without("/textDocument/codeAction/resolveSupport"), "edit"),
            (without("/textDocument/codeAction/dataSupport"), "edit"),
            (without("/textDocument/codeAction"), "command"),
            (json!({}), "edit"),
        ] {
            let mut client = Client::start(capabilities);
            client.open(&text);
            let action = client.action("even_powers", "Convert to minimal CRA");
            assert!(action.get(form).is_some(), "{action}");
            client.perform(&action);
            results.push(client.text.clone());
        }
        assert!(results.iter().all(|result| *result == results[0]));
        let result = results[0].replace(ending, "\n");
        assert_eq!(result.replace('\n', ending), results[0]);
        let start = format!(
            "{LENGTH}\n# Powers of two at even lengths.\n# inside 😀\ncra even_powers {{\n"
        );
        assert!(
            result.starts_with(&start) && result.ends_with("\n}\n# below"),
            "{result}"
        );
    }
}

#[test]
fn an_action_is_refused_once_the_text_has_changed() {
    let mut client = Client::on(EVEN_POWERS);
    let action = client.action("even_powers", "Convert to minimal CRA");
    client.replace("# Powers", "\n# Powers");
    assert_eq!(client.error("codeAction/resolve", action)["code"], -32801);

    let action = client.action("even_powers", "Convert to minimal CRA");
    client.close();
    client.version -= 1;
    client.open(LENGTH);
    client.action("length", "Convert to minimal CRA");
    assert_eq!(client.error("codeAction/resolve", action)["code"], -32801);
}

#[test]
fn a_conversion_is_the_quick_fix_of_its_finding() {
    let mut client = Client::on(REDUNDANT);
    let finding = client.diagnostic("not-minimal");
    let mut ask = |only: &str| {
        let context = json!({"diagnostics": [finding], "only": [only]});
        let params = client.with(json!({"range": finding["range"], "context": context}));
        list(&client.request("textDocument/codeAction", params)).to_vec()
    };
    let fixes = ask("quickfix");
    let minimize = fixes
        .iter()
        .find(|fix| fix["title"] == "Minimize (1 state)")
        .unwrap();
    assert_eq!(minimize["diagnostics"], json!([finding]));
    assert!(!titles(&fixes).contains(&"Determinize"));
    let rewrites = ask("refactor");
    assert!(titles(&rewrites).contains(&"Minimize (1 state)"));
    assert!(
        column(&rewrites, "kind")
            .iter()
            .all(|kind| *kind == "refactor.rewrite")
    );
    assert!(ask("source").is_empty());
}

#[test]
fn a_quick_fix_removes_its_error() {
    let mut client = Client::on(&EVEN_POWERS.replace("q on a", "q on b"));
    let error = client.diagnostic("unknown-letter");
    let actions = client.actions_in(&error["range"]);
    assert_eq!(actions[0]["kind"], "quickfix");
    client.perform(&actions[0]);
    assert!(client.diagnostics().is_empty());
}

#[test]
fn an_edit_past_the_limit_is_refused_with_the_way_out() {
    let name = "p".repeat(20_000);
    let transitions: String = (0..120)
        .map(|n| format!("  p -> p on l{n} : {}\n", n + 1))
        .collect();
    let mut client = Client::on(&format!(
        "wa f {{\n  initial p\n  final p\n{transitions}}}\n"
    ));
    client.set_text(&(client.text.replace(" p", &format!(" {name}")) + "let g = f\n"));
    let refusal = client.refusal("wa.convert", json!({"name": "g", "to": "wa"}));
    assert!(
        refusal.contains("at most 4 MB") && refusal.contains("wa convert"),
        "{refusal}"
    );
}
