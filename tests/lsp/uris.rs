//! Documents and folders, however the client spells them.

use std::fs;

use serde_json::json;
use tower_lsp::lsp_types::Url;

use crate::client::{Client, column, list, rich};
use crate::samples::*;

#[test]
fn every_uri_comes_back_as_it_was_written() {
    for capabilities in [rich(), json!({"workspace": {"applyEdit": true}})] {
        let mut client = Client::start(capabilities);
        for uri in [
            "file:////server/share/x.wa",
            "file://srv%40SSL/x.wa",
            "file://localhost/a/../é x.wa",
            "FILE:/x.wa",
            "file://",
            "no scheme",
            "verbatim:%41",
        ] {
            client.uri = uri.into();
            client.open(EVEN_POWERS);
            assert!(client.diagnostics().is_empty());
            let definition = client.request("textDocument/definition", client.at("q -> p"));
            assert_eq!(definition["uri"], uri);
            client.run_action("even_powers", "Convert to minimal CRA");
            client.command("wa.convert", json!({"to": "wa"}));
            assert!(client.text.contains("wa even_powers"), "{uri}");
            client.close();
            assert_eq!(
                client.refusal("wa.preview", json!({})),
                format!("{uri} is not open.")
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn a_uri_of_any_spelling_imports_from_its_folder() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("length.wa"), LENGTH).unwrap();
    let mut client = Client::start(rich());
    client.uri = format!("file:///{}/é x.wa", folder.path().display());
    client.open("let f = import \"length.wa\"\n");
    client.expect_hints(&[LENGTH_HINT]);
}

#[test]
fn a_document_that_is_no_file_gets_no_import_errors() {
    let mut client = Client::start(rich());
    client.uri = "git:/project/test.wa?%7B%22ref%22%3A%22HEAD%22%7D".into();
    client.open("let f = import \"lib.wa\"\nassert f == 1\nassert 1 == 2\n");
    let found = client.diagnostics_where(|all| !all.is_empty());
    assert_eq!(column(&found, "code"), ["false-claim"]);
    client.expect_hints(&["not computed", "not checked"]);
    assert!(
        client
            .refusal("wa.preview", json!({}))
            .contains("local file")
    );
}

#[test]
fn folders_inside_one_another_list_a_symbol_once() {
    let folder = tempfile::tempdir().unwrap();
    let inner = folder.path().join("inner");
    fs::create_dir(&inner).unwrap();
    fs::write(inner.join("length.wa"), LENGTH).unwrap();
    let folders = [folder.path(), &inner, &inner]
        .map(|path| json!({"uri": Url::from_file_path(path).unwrap(), "name": ""}));
    let mut client = Client::spawn();
    client.initialize(json!({"capabilities": {}, "workspaceFolders": folders}));
    let found = client.request("workspace/symbol", json!({"query": ""}));
    assert_eq!(column(list(&found), "name"), ["length"]);
}
