//! Starting, stopping, and surviving what a client may send.

use serde_json::{Value, json};

use crate::client::{Client, list, rich};
use crate::samples::{EVEN_POWERS, EVEN_POWERS_HINT, LENGTH, LENGTH_HINT, endless};

#[test]
fn exit_ends_the_process_and_tells_whether_shutdown_came_first() {
    for params in [None, Some(Value::Null), Some(json!({}))] {
        let mut client = Client::on(EVEN_POWERS);
        let mut shutdown = json!({"id": "last", "method": "shutdown"});
        if let Some(params) = params {
            shutdown["params"] = params;
        }
        client.send(shutdown);
        assert_eq!(client.response("last").get("result"), Some(&Value::Null));
        assert_eq!(
            client.error("textDocument/hover", client.at("wa"))["code"],
            -32600
        );
        client.notify("exit", Value::Null);
        assert_eq!(client.exit_status(), 0);
    }
    for mut client in [Client::spawn(), Client::on(EVEN_POWERS)] {
        client.send(json!({"method": "exit"}));
        assert_eq!(client.exit_status(), 1);
    }
}

#[test]
fn only_one_initialize_opens_the_session() {
    let mut client = Client::spawn();
    client.open(EVEN_POWERS);
    assert_eq!(
        client.error("textDocument/hover", client.at("wa"))["code"],
        -32002
    );
    assert_eq!(client.error("shutdown", Value::Null)["code"], -32002);
    let result = client.initialize(json!({"capabilities": {}}));
    assert_eq!(result["serverInfo"]["name"], "wa");
    assert_eq!(result["capabilities"]["positionEncoding"], "utf-16");
    assert_eq!(result["capabilities"]["codeActionProvider"], true);
    assert_eq!(
        client.error("initialize", json!({"capabilities": {}}))["code"],
        -32600
    );
    assert_eq!(
        client.request("textDocument/hover", client.at("wa")),
        Value::Null
    );
}

#[test]
fn the_end_of_input_ends_a_running_analysis() {
    let mut client = Client::start(rich());
    client.configure(json!({"analysis": {"saveBudgetMs": 3_600_000}}));
    client.open(&endless());
    client.expect(|message| message["method"] == "$/progress");
    client.close_input();
    assert_eq!(client.exit_status(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn the_server_follows_its_parent() {
    use std::process::{Command, Stdio};
    let mut parent = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
    let mut client = Client::spawn();
    client.initialize(json!({"capabilities": {}, "processId": parent.id()}));
    client.open(EVEN_POWERS);
    client.diagnostics();
    parent.kill().unwrap();
    parent.wait().unwrap();
    assert_eq!(client.exit_status(), 1);
}

#[test]
fn malformed_messages_get_an_error_and_the_session_goes_on() {
    let mut client = Client::on(EVEN_POWERS);
    let deep = "[".repeat(100_000);
    for (body, id, code) in [
        ("{not json", Value::Null, -32700),
        ("", Value::Null, -32700),
        (&deep, Value::Null, -32700),
        ("[]", Value::Null, -32600),
        ("7", Value::Null, -32600),
        (r#"{"jsonrpc": "2.0", "id": "a"}"#, json!("a"), -32600),
        (
            r#"{"jsonrpc": "1.0", "id": "b", "method": "shutdown"}"#,
            json!("b"),
            -32600,
        ),
        (
            r#"{"jsonrpc": "2.0", "id": "c", "method": 5}"#,
            json!("c"),
            -32600,
        ),
        (
            r#"{"jsonrpc": "2.0", "id": "d", "method": "no/such"}"#,
            json!("d"),
            -32601,
        ),
        (
            r#"{"jsonrpc": "2.0", "id": "e", "method": "$/noSuch"}"#,
            json!("e"),
            -32601,
        ),
        (
            r#"{"jsonrpc": "2.0", "id": "f", "method": "textDocument/hover"}"#,
            json!("f"),
            -32602,
        ),
    ] {
        client.send_body(body);
        assert_eq!(client.response(id)["error"]["code"], code, "{body:.80}");
    }
    client.send_bytes(b"Content-Length: none\r\n\r\n{}");
    assert_eq!(client.response(Value::Null)["error"]["code"], -32700);
    client.send(json!({"id": 12345, "result": null}));
    client.notify("$/noSuch", json!({}));
    client.notify("$/cancelRequest", json!({"id": 999}));
    client.notify("textDocument/didChange", json!({"textDocument": 1}));
    client.expect_hints(&[EVEN_POWERS_HINT]);
    assert!(
        client
            .backlog
            .iter()
            .all(|message| message["method"].is_string())
    );
}

#[test]
fn half_a_surrogate_pair_keeps_the_texts_in_step() {
    let mut client = Client::on("wa f { initial \"\", p }");
    let range = client.range_of("\"\"");
    let document = json!({"uri": client.uri, "version": 2});
    let params =
        json!({"textDocument": document, "contentChanges": [{"range": range, "text": "\"HALF\""}]});
    let message = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": params});
    client.send_body(&message.to_string().replace("HALF", r"\ud83d"));
    client.text = client.text.replace("\"\"", "\"\u{fffd}\"");
    let range = client.request("textDocument/prepareRename", client.at("p }"));
    assert_eq!(client.slice(&range), "p");
}

#[test]
fn a_burst_of_edits_and_requests_keeps_its_order() {
    let mut client = Client::on(EVEN_POWERS);
    let mut name = String::from("even_powers");
    let mut asked = Vec::new();
    for round in 0..200 {
        let next = format!("name{round}");
        client.replace(&name, &next);
        name = next;
        asked.push(client.ask("textDocument/documentSymbol", client.document()));
    }
    for (round, id) in asked.into_iter().enumerate() {
        assert_eq!(
            client.response(id)["result"][0]["name"],
            format!("name{round}")
        );
    }
    assert!(client.diagnostics().is_empty());
    client.expect_hints(&[EVEN_POWERS_HINT]);
}

#[test]
fn each_cancelled_request_of_a_burst_gets_one_answer() {
    let mut client = Client::on(&EVEN_POWERS.repeat(200));
    let mut asked = Vec::new();
    for _ in 0..30 {
        client.replace("# Powers", "\n# Powers");
        let id = client.ask("textDocument/semanticTokens/full", client.document());
        client.notify("$/cancelRequest", json!({ "id": id }));
        asked.push(id);
    }
    client.diagnostic("duplicate");
    for id in asked {
        let response = client.response(id);
        assert!(response["error"]["code"] == -32800 || response["result"].is_object());
    }
    assert!(
        client
            .backlog
            .iter()
            .all(|message| message["method"].is_string())
    );
}

#[test]
fn waiting_requests_hold_up_nothing_and_can_be_cancelled() {
    let mut client = Client::start(json!({}));
    client.configure(json!({"analysis": {"typingBudgetMs": 3_600_000, "saveBudgetMs": 3_600_000}}));
    client.open(&endless());
    let waiting: Vec<_> = (0..20)
        .map(|_| client.ask("textDocument/inlayHint", client.hint_params()))
        .collect();
    assert_eq!(
        list(&client.request("textDocument/foldingRange", client.document())).len(),
        1
    );
    client.notify("$/cancelRequest", json!({"id": waiting[0]}));
    assert_eq!(client.response(waiting[0])["error"]["code"], -32800);
    client.set_text(LENGTH);
    for &id in &waiting[1..] {
        assert!(client.response(id)["result"].is_array());
    }
    assert_eq!(client.hints(), [LENGTH_HINT]);
}

#[test]
fn closing_ends_the_analysis_and_clears_the_diagnostics() {
    let mut client = Client::start(rich());
    client.configure(json!({"analysis": {"saveBudgetMs": 3_600_000, "typingBudgetMs": 0}}));
    client.open(&(endless() + "wa broken {"));
    assert!(!client.diagnostics().is_empty());
    let begun = client.expect(|message| message["params"]["value"]["kind"] == "begin");
    client.close();
    let token = &begun["params"]["token"];
    client.expect(|message| {
        message["params"]["token"] == *token && message["params"]["value"]["kind"] == "end"
    });
    client.expect(|message| message["params"]["diagnostics"] == json!([]));
    assert_eq!(
        client.request("textDocument/inlayHint", client.hint_params()),
        Value::Null
    );
    client.open(LENGTH);
    client.expect_hints(&[LENGTH_HINT]);
}

#[test]
fn a_client_without_capabilities_is_asked_nothing() {
    let mut client = Client::start(json!({}));
    client.open(EVEN_POWERS);
    assert_eq!(client.hints(), [EVEN_POWERS_HINT]);
    client.set_text(LENGTH);
    assert_eq!(client.hints(), [LENGTH_HINT]);
    let hover = client.request("textDocument/hover", client.at("length"));
    assert_eq!(hover["contents"]["kind"], "plaintext");
    let symbols = client.request("textDocument/documentSymbol", client.document());
    assert_eq!(symbols[0]["location"]["uri"], client.uri);
    assert_eq!(
        client.request("textDocument/codeLens", client.document()),
        json!([])
    );
    let completions = client.request("textDocument/completion", client.at("wa"));
    assert!(
        list(&completions)
            .iter()
            .all(|item| item["insertTextFormat"] == 1)
    );
    client.run_action("length", "Convert to minimal affine CRA");
    assert!(client.text.starts_with("cra length {"));
    assert!(
        client
            .refusal("wa.convert", json!({"to": "wa"}))
            .contains("code action")
    );
    assert!(
        client
            .backlog
            .iter()
            .all(|message| message["method"] == "textDocument/publishDiagnostics")
    );
}

#[test]
fn unknown_values_in_initialize_are_ignored_and_the_preferred_format_is_used() {
    for (formats, kind) in [
        (json!(["asciidoc", "markdown"]), "markdown"),
        (json!(["plaintext", "markdown"]), "plaintext"),
    ] {
        let capabilities = json!({
            "workspace": {"workspaceEdit": {"resourceOperations": ["copy"]}},
            "textDocument": {"hover": {"contentFormat": formats}, "semanticTokens": {}},
            "window": [],
        });
        let mut client = Client::spawn();
        client.initialize(json!({"capabilities": capabilities, "trace": "compact", "rootUri": ""}));
        client.open(LENGTH);
        assert_eq!(
            client.request("textDocument/hover", client.at("length"))["contents"]["kind"],
            kind
        );
    }
}

#[test]
fn an_edit_is_applied_however_far_out_of_range_it_reaches() {
    let mut client = Client::on(EVEN_POWERS);
    let range = json!({"start": {"line": 0, "character": -1}, "end": {"line": 1_u64 << 53, "character": f64::MAX}});
    client.text = LENGTH.into();
    client.changed(json!([{"range": range, "text": LENGTH}]));
    assert_eq!(
        client.request("textDocument/documentSymbol", client.document())[0]["name"],
        "length"
    );
}
