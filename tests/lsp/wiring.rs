//! The features that need only the syntax, as a client sees them in a file with an error.

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::client::{Client, column, list, rich, string};
use crate::samples::*;
use crate::text::edited;

fn client() -> Client {
    Client::on(&format!("{EVEN_POWERS}wa broken {{ initial }}\n{WASTEFUL}"))
}

#[test]
fn completion_offers_names_and_snippets() {
    let mut client = client();
    let items = client.request("textDocument/completion", client.at("q on"));
    assert!(column(list(&items), "label").contains(&"p"));
    client.set_text("c");
    let items = client.request(
        "textDocument/completion",
        client.with(json!({"position": {"line": 0, "character": 1}})),
    );
    let snippet = list(&items)
        .iter()
        .find(|item| item["insertTextFormat"] == 2)
        .unwrap();
    assert!(string(&snippet["textEdit"]["newText"]).contains('$'));
    assert_eq!(client.slice(&snippet["textEdit"]["range"]), "c");
}

#[test]
fn navigation_finds_a_register() {
    let mut client = client();
    let mut params = client.at("Y := 1");
    let definition = client.request("textDocument/definition", params.clone());
    assert_eq!(
        definition["range"]["start"],
        client.range_of("Y\n")["start"]
    );
    assert_eq!(
        list(&client.request("textDocument/documentHighlight", params.clone())).len(),
        5
    );
    for (declaration, count) in [(true, 5), (false, 4)] {
        params["context"] = json!({"includeDeclaration": declaration});
        assert_eq!(
            list(&client.request("textDocument/references", params.clone())).len(),
            count
        );
    }
}

#[test]
fn rename_edits_every_use_or_says_why_not() {
    let mut client = client();
    let expected = client.text.replace("only", "état");
    let mut params = client.at("only");
    params["newName"] = json!("état");
    let edit = client.request("textDocument/rename", params);
    client.apply(&edit);
    assert_eq!(client.text, expected);
    let mut params = client.at("X, Y");
    params["newName"] = json!("Y");
    assert_eq!(client.error("textDocument/rename", params)["code"], -32803);
}

#[test]
fn outline_folds_and_selection_follow_the_blocks() {
    let mut client = client();
    let symbols = client.request("textDocument/documentSymbol", client.document());
    assert_eq!(
        column(list(&symbols), "name"),
        ["even_powers", "broken", "wasteful"]
    );
    assert_eq!(column(list(&symbols[0]["children"]), "name"), ["p", "q"]);
    let folds = client.request("textDocument/foldingRange", client.document());
    assert_eq!(folds[0], json!({"startLine": 1, "endLine": 6}));
    let positions = json!([client.range_of("q on")["start"], {"line": 999, "character": 0}]);
    let ranges = client.request(
        "textDocument/selectionRange",
        client.with(json!({"positions": positions})),
    );
    assert_eq!(list(&ranges).len(), 2);
    let chain = std::iter::successors(Some(&ranges[0]), |range| range.get("parent"));
    let texts: Vec<_> = chain.map(|range| client.slice(&range["range"])).collect();
    assert_eq!(texts[0], "q");
    assert!(texts.contains(&"p -> q on a : 2"), "{texts:?}");
}

#[test]
fn workspace_symbols_cover_closed_files_and_prefer_open_ones() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("deep")).unwrap();
    std::fs::write(
        folder.path().join("deep/other.WA"),
        format!("{EVEN_POWERS}{LENGTH}"),
    )
    .unwrap();
    std::fs::write(folder.path().join("open.wa"), REDUNDANT).unwrap();
    let mut client = Client::spawn();
    client.initialize(
        json!({"capabilities": rich(), "rootUri": Url::from_file_path(folder.path()).unwrap()}),
    );
    client.uri = Url::from_file_path(folder.path().join("open.wa"))
        .unwrap()
        .into();
    client.open(WASTEFUL);
    let all = client.request("workspace/symbol", json!({"query": ""}));
    assert_eq!(
        column(list(&all), "name"),
        ["wasteful", "even_powers", "length"]
    );
    let found = client.request("workspace/symbol", json!({"query": "EvPow"}));
    assert_eq!(column(list(&found), "name"), ["even_powers"]);
    assert!(string(&found[0]["location"]["uri"]).ends_with("deep/other.WA"));
}

/// The text and the number of the type of each semantic token.
pub fn tokens(client: &mut Client) -> Vec<(String, usize)> {
    let result = client.request("textDocument/semanticTokens/full", client.document());
    let numbers: Vec<_> = list(&result["data"])
        .iter()
        .map(|n| n.as_u64().unwrap())
        .collect();
    let (mut line, mut start) = (0, 0);
    let decode = |token: &[u64]| {
        line += token[0];
        start = if token[0] == 0 {
            start + token[1]
        } else {
            token[1]
        };
        let at = |character| json!({"line": line, "character": character});
        let range = json!({"start": at(start), "end": at(start + token[2])});
        (client.slice(&range).to_string(), token[3] as usize)
    };
    numbers.chunks(5).map(decode).collect()
}

#[test]
fn semantic_tokens_count_in_the_negotiated_encoding() {
    for encoding in ["utf-8", "utf-16"] {
        let mut client = Client::spawn();
        let result = client
            .initialize(json!({"capabilities": {"general": {"positionEncodings": [encoding]}}}));
        assert_eq!(result["capabilities"]["positionEncoding"], encoding);
        let types = &result["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
        client.open("wa f {\n  𝑝 -> 𝑝 on é : 2 # 😀\n");
        let found = tokens(&mut client);
        let named: Vec<_> = found
            .iter()
            .map(|(text, kind)| (text.as_str(), string(&types[kind])))
            .collect();
        for token in [
            ("f", "class"),
            ("𝑝", "type"),
            ("é", "enumMember"),
            ("2", "number"),
            ("# 😀", "comment"),
        ] {
            assert!(named.contains(&token), "{named:?}");
        }
    }
}

#[test]
fn formatting_touches_only_what_it_changes() {
    let mut client = client();
    let params = client.with(json!({"options": {"tabSize": 8, "insertSpaces": false}}));
    assert_eq!(
        client.request("textDocument/formatting", params.clone()),
        Value::Null
    );
    for (old, new, count) in [
        ("", "", 0),
        (" -> ", "->", 2),
        ("final p", "final p\n\n\n\n", 1),
    ] {
        client.set_text(&EVEN_POWERS.replace(old, new));
        let edits = client.request("textDocument/formatting", params.clone());
        assert_eq!(list(&edits).len(), count);
        let formatted = edited(&client.text, &edits, client.encoding);
        assert_eq!(formatted.replace("\n\n", "\n"), EVEN_POWERS);
    }
}

#[test]
fn an_older_clients_root_path_is_the_workspace() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("length.wa"), LENGTH).unwrap();
    let mut client = Client::spawn();
    client.initialize(json!({"capabilities": {}, "rootUri": null, "rootPath": folder.path()}));
    assert_eq!(
        column(
            list(&client.request("workspace/symbol", json!({"query": ""}))),
            "name"
        ),
        ["length"]
    );
}
