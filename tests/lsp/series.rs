//! Definitions, imports and claims.

use std::fs;

use serde_json::json;
use tempfile::TempDir;
use tower_lsp::lsp_types::Url;

use crate::client::{Client, column, rich, string};
use crate::samples::*;

fn in_folder(text: &str, files: &[(&str, &str)]) -> (Client, TempDir) {
    let folder = tempfile::Builder::new().prefix("wa é ").tempdir().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }
    let mut client = Client::start(rich());
    client.uri = Url::from_file_path(folder.path().join("main.wa"))
        .unwrap()
        .into();
    client.open(text);
    (client, folder)
}

#[test]
fn a_definition_gets_a_hint_and_the_actions() {
    let mut client = Client::on(&format!(
        "{EVEN_POWERS}let sum = even_powers + even_powers # twice\n"
    ));
    client.expect_hints(&[EVEN_POWERS_HINT, EVEN_POWERS_HINT]);
    client.run_action("sum", "Convert to minimal CRA (2 states, 1 register)");
    assert!(client.text.contains("cra sum {") && client.text.contains("# twice"));
    assert_eq!(
        client.command("wa.evaluate", json!({"name": "sum", "word": "aa"}))["value"],
        "8"
    );
}

#[test]
fn imports_are_relative_and_follow_the_disk_without_a_watcher() {
    let files = [
        ("lib/outer.wa", "let g = import \"inner.wa\"\n"),
        ("lib/inner.wa", EVEN_POWERS),
    ];
    let (mut client, folder) = in_folder(
        "let f = import \"lib/outer.wa\"\nassert f(a a) == 4\n",
        &files,
    );
    client.expect_hints(&[EVEN_POWERS_HINT, "proved"]);
    let definition = client.request("textDocument/definition", client.at("lib/"));
    assert!(string(&definition["uri"]).ends_with("/lib/outer.wa"));

    let inner = folder.path().join("lib/inner.wa");
    fs::write(&inner, LENGTH).unwrap();
    client.diagnostic("false-claim");
    client.expect_hints(&[LENGTH_HINT]);
    fs::remove_file(&inner).unwrap();
    client.diagnostic("import");
    client.expect_hints(&[]);
    fs::write(&inner, EVEN_POWERS).unwrap();
    client.expect_hints(&[EVEN_POWERS_HINT, "proved"]);
}

#[test]
fn a_claim_is_checked_on_save_and_forgotten_when_its_series_changes() {
    let mut client = Client::on(&format!("{EVEN_POWERS}assert even_powers(a a) == 4\n"));
    client.expect_hints(&[EVEN_POWERS_HINT, "proved"]);
    client.replace("a : 2", "a : 3");
    assert!(!client.hints().contains(&"proved".into()));
    assert!(client.diagnostics().is_empty());
    client.save();
    let error = client.diagnostic("false-claim");
    assert!(string(&error["message"]).contains('6'), "{error}");
    let place = client.slice(&error["range"]).to_string();
    client.replace("# Powers", "\n\n# Powers");
    let moved = client.diagnostic("false-claim");
    assert_eq!(client.slice(&moved["range"]), place);
}

#[test]
fn an_unsettled_claim_is_an_error_and_never_passes() {
    let mut client = Client::start(rich());
    client.configure(json!({"analysis": {"typingBudgetMs": 50, "saveBudgetMs": 200}}));
    client.open(&(endless() + "assert registers(endless) <= 1\n"));
    assert_eq!(client.diagnostic("unsettled-claim")["severity"], 1);
    assert_eq!(client.hints().last().unwrap(), "not settled");
}

#[test]
fn an_untitled_document_is_checked_as_it_is_typed() {
    let mut client = Client::start(rich());
    client.uri = "untitled:Untitled-1".into();
    client.open("");
    client.diagnostics();
    client.set_text(&format!(
        "{EVEN_POWERS}let f = import \"nowhere.wa\"\nassert even_powers(a) == 1\n"
    ));
    let found = client.diagnostics_where(|all| all.len() == 2);
    assert_eq!(column(&found, "code"), ["import", "false-claim"]);
    client.run_action("even_powers", "Convert to minimal CRA");
    assert!(client.text.contains("cra even_powers {"));
}

#[test]
fn a_saved_claim_does_not_wait_for_a_running_analysis() {
    let mut client = Client::start(rich());
    client.configure(json!({"analysis": {"typingBudgetMs": 0, "saveBudgetMs": 3_600_000}}));
    client.open(&endless());
    client.expect(|message| message["params"]["value"]["title"] == "Analyzing endless");
    client.set_text(&(endless() + "assert 1 == 2\nassert endless(a) == 0\n"));
    client.save();
    let found = client.diagnostics_where(|all| all.len() == 2);
    assert_eq!(column(&found, "code"), ["false-claim", "false-claim"]);
}
