//! Seeded tests: random edits with every feature, and every offered action on random automata.

use std::process::Command;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::client::{Client, list, rich, string};
use crate::samples::*;
use crate::text::{self, Encoding};
use crate::wiring::tokens;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "", "", " ", "\n", "\r\n", "\r", "\t", "😀", "𝑝", "é", "\u{2028}", "\u{85}", "\u{c}", "\u{feff}", "→", "−",
    "{", "}", "[", "]", "(", ")", "\"", "'", "#", ",", ":", ":=", "->", "*", "^", "/", "0", "-1", "3",
    "wa ", "cra ", "let ", "assert ", "on a", "p", "X", "states ", "matrix a [[1]]", "field Q(r) where r^2 = 2\n",
    "sequence ", "[n]", " as lsd_2", "sum(i, ",
];

const AT_A_POSITION: [&str; 7] = [
    "hover",
    "completion",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "selectionRange",
];
const ON_THE_DOCUMENT: [&str; 5] = [
    "inlayHint",
    "codeLens",
    "documentSymbol",
    "foldingRange",
    "formatting",
];

/// Sometimes past the end of a line or of the text, and sometimes inside a character.
fn position(rng: &mut Rng, text: &str) -> Value {
    let lines = text::lines(text);
    let line = rng.usize(..=lines.len());
    let width = lines.get(line).map_or(0, |line| line.len());
    json!({"line": line, "character": rng.usize(..width + 3)})
}

fn edit(rng: &mut Rng, client: &mut Client) {
    let changes = (0..rng.usize(1..4)).map(|_| {
        let start = position(rng, &client.text);
        let line = start["line"].as_u64().unwrap() + u64::from(rng.u8(..8) == 0);
        let end =
            json!({"line": line, "character": start["character"].as_u64().unwrap() + rng.u64(..3)});
        let (range, piece) = (
            json!({"start": start, "end": end}),
            rng.choice(PIECES).unwrap(),
        );
        let span = text::span(&client.text, &range, client.encoding);
        client.text.replace_range(span, piece);
        json!({"range": range, "text": piece})
    });
    let changes = changes.collect();
    client.changed(changes);
}

/// Every position in an answer must name a place in the plain string, exactly.
fn check_positions(value: &Value, text: &str, encoding: Encoding) {
    match value {
        Value::Object(fields) if fields.contains_key("character") => {
            let offset = text::offset(text, value, encoding);
            assert_eq!(
                text::position(text, offset, encoding),
                *value,
                "in {text:?}"
            );
        }
        Value::Object(fields) => fields
            .values()
            .for_each(|field| check_positions(field, text, encoding)),
        Value::Array(items) => items
            .iter()
            .for_each(|item| check_positions(item, text, encoding)),
        _ => {}
    }
}

/// What the protocol requires of an answer. VS Code throws the whole answer away otherwise.
fn check_shape(method: &str, answer: &Value, position: &Value, client: &Client) {
    let span = |range: &Value| text::span(&client.text, range, client.encoding);
    let inside = |inner: &Value, outer: &Value| {
        span(outer).start <= span(inner).start && span(inner).end <= span(outer).end
    };
    let cursor = json!({"start": position, "end": position});
    let is_valid = |item: &Value| match method {
        "documentSymbol" => {
            !string(&item["name"]).trim().is_empty()
                && inside(&item["selectionRange"], &item["range"])
        }
        "completion" => {
            let range = &item["textEdit"]["range"];
            inside(&cursor, range) && range["start"]["line"] == range["end"]["line"]
        }
        "selectionRange" => {
            let chain: Vec<_> = std::iter::successors(Some(item), |item| item.get("parent"))
                .map(|item| &item["range"])
                .collect();
            inside(&cursor, chain[0]) && chain.windows(2).all(|pair| inside(pair[0], pair[1]))
        }
        _ => true,
    };
    for item in answer.as_array().into_iter().flatten() {
        assert!(
            is_valid(item),
            "{method} at {position} gave {item} in {:?}",
            client.text
        );
    }
}

fn call_every_feature(rng: &mut Rng, client: &mut Client) {
    let mut answers = vec![json!(client.diagnostics())];
    for method in AT_A_POSITION.iter().chain(&ON_THE_DOCUMENT) {
        let mut params = client.hint_params();
        params["position"] = position(rng, &client.text);
        params["positions"] = json!([params["position"]]);
        params["context"] = json!({"includeDeclaration": true, "triggerKind": 1});
        params["options"] = json!({"tabSize": 2, "insertSpaces": true});
        let answer = client.request(&format!("textDocument/{method}"), params.clone());
        check_shape(method, &answer, &params["position"], client);
        answers.push(answer);
    }
    let at = position(rng, &client.text);
    for action in client.actions_in(&json!({"start": at, "end": at})) {
        answers.push(client.request("codeAction/resolve", action));
    }
    for (method, params) in [
        (
            "textDocument/rename",
            client.with(json!({"position": at, "newName": rng.choice(PIECES)})),
        ),
        (
            "workspace/executeCommand",
            client.command_params("wa.preview", json!({"position": at})),
        ),
        (
            "workspace/executeCommand",
            client.command_params("wa.evaluate", json!({"position": at, "word": "aa"})),
        ),
        ("workspace/symbol", json!({"query": ""})),
    ] {
        let id = client.ask(method, params);
        let response = client.response(id);
        assert!(
            response["error"].is_null() || response["error"]["code"] == -32803,
            "{response} in {:?}",
            client.text
        );
        answers.push(response);
    }
    check_positions(&json!(answers), &client.text, client.encoding);
}

/// A second document gets the plain string whole. Hovers quote the server's lines, and tokens
/// measure them, so the two agree only if the edits left the server with that string.
fn compare_with_a_fresh_copy(client: &mut Client) {
    let view = |client: &mut Client| {
        let symbols = client.request("textDocument/documentSymbol", client.document());
        let raw = client.request("textDocument/semanticTokens/full", client.document());
        (symbols, raw, tokens(client))
    };
    let edited = view(client);
    let (uri, version) = (
        std::mem::replace(&mut client.uri, "file:///project/copy.wa".into()),
        client.version,
    );
    client.open(&client.text.clone());
    assert_eq!(view(client), edited, "in {:?}", client.text);
    client.close();
    (client.uri, client.version) = (uri, version);
}

fn edit_at_random(seed: u64, encoding: &str) {
    let mut rng = Rng::with_seed(seed);
    let mut capabilities = rich();
    capabilities["general"] = json!({"positionEncodings": [encoding]});
    let mut client = Client::spawn();
    client.initialize(json!({ "capabilities": capabilities }));
    let start = format!(
        "{EVEN_POWERS}{WASTEFUL}{REDUNDANT}let 𝑓 = wasteful * redundant # 😀\nassert 𝑓 == 𝑓\n"
    );
    client.open(&start);
    for round in 0..15 {
        let start = if round % 5 == 0 { STERN } else { &start };
        client.set_text(&start.replace(" q", " 𝑞"));
        for _ in 0..10 {
            edit(&mut rng, &mut client);
            if rng.u8(..5) == 0 {
                client.save();
            }
            call_every_feature(&mut rng, &mut client);
            compare_with_a_fresh_copy(&mut client);
            client.backlog.clear();
        }
    }
}

#[test]
fn random_edits_in_utf8() {
    edit_at_random(1, "utf-8");
}

#[test]
fn random_edits_in_utf16() {
    edit_at_random(2, "utf-16");
}

fn random_wa(rng: &mut Rng, name: &str) -> String {
    let states = &["p", "𝑞", "\"r 😀\""][..rng.usize(1..4)];
    let mut pick = || *rng.choice(states).unwrap();
    let mut text = format!(
        "wa {name} {{\n  alphabet a, b\n  initial p # from {name}\n  final {}\n",
        pick()
    );
    for _ in 0..rng.usize(1..7) {
        let (from, to) = (rng.choice(states).unwrap(), rng.choice(states).unwrap());
        let weight = rng.choice(["1", "1", "-1", "2", "1/2"]).unwrap();
        text += &format!(
            "  {from} -> {to} on {} : {weight}\n",
            rng.choice(["a", "b"]).unwrap()
        );
    }
    text + "}\n"
}

fn random_cra(rng: &mut Rng, name: &str) -> String {
    let mut form = || {
        rng.choice(["X", "Y", "2*X", "-Y", "X + 1", "X + Y", "0"])
            .unwrap()
    };
    let mut text = format!(
        "cra {name} {{\n  registers X, Y # from {name}\n  initial p : X := 1\n  output p : {}\n",
        form()
    );
    for (from, letter) in [("p", "a"), ("p", "b"), ("q", "a"), ("q", "b")] {
        let form = rng
            .choice(["Y", "2*X", "-X", "X + 1", "X + Y", "0"])
            .unwrap();
        let (to, register) = (
            rng.choice(["p", "q"]).unwrap(),
            rng.choice(["X", "Y"]).unwrap(),
        );
        text += &format!("  {from} -> {to} on {letter} : {register} := {form}\n");
    }
    text + "}\n"
}

/// `wa check` reads the result from disk, and compares each series with its original.
fn assert_same_series(before: &str, after: &str, title: &str) {
    let folder = tempfile::tempdir().unwrap();
    let claim = |name| {
        format!("let old = import {name} from \"before.wa\"\nassert old == {name}\n")
            .replace("old", &format!("old_{name}"))
    };
    std::fs::write(folder.path().join("before.wa"), before).unwrap();
    let path = folder.path().join("after.wa");
    std::fs::write(
        &path,
        format!("{after}\n{}", ["f", "g", "h"].map(claim).concat()),
    )
    .unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_wa"))
        .arg("check")
        .arg(&path)
        .output()
        .unwrap();
    let messages = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(
        output.status.success(),
        "{title} turned\n{before}\ninto\n{after}\n{messages}"
    );
}

#[test]
fn every_offered_action_keeps_every_series() {
    let mut rng = Rng::with_seed(3);
    let mut client = Client::on("");
    client.configure(json!({"analysis": {"typingBudgetMs": 60_000, "saveBudgetMs": 60_000}}));
    let mut seen = String::new();
    for _ in 0..12 {
        let definition = rng
            .choice(["f + f", "mirror(f)", "f & f", "2 * g", "'a' * f"])
            .unwrap();
        let text = format!(
            "{}{}let h = {definition} # from h\n",
            random_wa(&mut rng, "f"),
            random_cra(&mut rng, "g")
        );
        let text = text.replace('\n', rng.choice(["\n", "\r\n"]).unwrap());
        client.set_text(&text);
        client.save();
        let mut ranges =
            Vec::from(["wa f", "cra g", "let h"].map(|header| client.range_of(header)));
        let warnings = client
            .diagnostics()
            .into_iter()
            .filter(|diagnostic| diagnostic["severity"] == 2);
        ranges.extend(warnings.map(|warning| warning["range"].clone()));
        // What is offered depends on how far the analysis has got.
        let is_settled = |hint: &String| !hint.contains('?') && !hint.contains("..");
        client.hints_where(|hints| hints.len() == 3 && hints.iter().all(is_settled));
        let mut results = Vec::new();
        for range in ranges {
            for action in client.actions_in(&range) {
                let edit = client.request("codeAction/resolve", action.clone())["edit"].take();
                let edits = &list(&edit["documentChanges"])[0]["edits"];
                results.push((
                    text::edited(&text, edits, client.encoding),
                    string(&action["title"]).to_string(),
                ));
            }
        }
        results.sort();
        results.dedup();
        for (after, title) in results {
            assert_ne!(after, text, "{title} changes nothing");
            assert!(
                ["# from f", "# from g", "# from h"]
                    .iter()
                    .all(|comment| after.contains(comment)),
                "{title}: {after}"
            );
            assert_same_series(&text, &after, &title);
            seen += &title;
        }
    }
    for title in [
        "minimal CRA",
        "minimal affine CRA",
        "CRA with",
        "to WA",
        "Minimize",
        "Determinize",
        "Disambiguate",
    ] {
        assert!(seen.contains(title), "no case offered {title}");
    }
}
