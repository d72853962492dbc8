//! A language client that drives the real binary over its standard streams.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::text::{self, Encoding};

/// Only a hung server takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub const URI: &str = "file:///project/test.wa";

/// What an editor like VS Code or Neovim can do.
pub fn rich() -> Value {
    json!({
        "workspace": {
            "applyEdit": true,
            "workspaceEdit": {"documentChanges": true},
            "inlayHint": {"refreshSupport": true},
            "codeLens": {"refreshSupport": true},
        },
        "textDocument": {
            "publishDiagnostics": {"versionSupport": true, "tagSupport": {"valueSet": [1]}},
            "hover": {"contentFormat": ["markdown", "plaintext"]},
            "completion": {"completionItem": {"snippetSupport": true}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "rename": {"prepareSupport": true},
            "codeAction": {
                "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor"]}},
                "dataSupport": true,
                "resolveSupport": {"properties": ["edit"]},
            },
        },
        "window": {"workDoneProgress": true},
    })
}

/// A server with at most one document under test, whose text is mirrored in a plain string.
pub struct Client {
    process: Child,
    input: Option<ChildStdin>,
    output: Receiver<Value>,
    /// Messages that have arrived and that no test has asked for yet.
    pub backlog: VecDeque<Value>,
    next_id: u64,
    pub encoding: Encoding,
    pub uri: String,
    pub text: String,
    pub version: i64,
    /// The answer to `workspace/configuration`.
    pub configuration: Value,
}

impl Client {
    pub fn spawn() -> Self {
        let mut process = Command::new(env!("CARGO_BIN_EXE_wa"))
            .args(["lsp", "--stdio"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdout = BufReader::new(process.stdout.take().unwrap());
        let (sender, output) = channel();
        std::thread::spawn(move || {
            while let Some(message) = read_message(&mut stdout) {
                sender.send(message).ok();
            }
        });
        Self {
            input: process.stdin.take(),
            process,
            output,
            backlog: VecDeque::new(),
            next_id: 0,
            encoding: Encoding::Utf16,
            uri: URI.into(),
            text: String::new(),
            version: 0,
            configuration: Value::Null,
        }
    }

    pub fn start(capabilities: Value) -> Self {
        let mut client = Self::spawn();
        client.initialize(json!({ "capabilities": capabilities }));
        client
    }

    /// A capable client that has opened `text`.
    pub fn on(text: &str) -> Self {
        let mut client = Self::start(rich());
        client.open(text);
        client
    }

    pub fn initialize(&mut self, params: Value) -> Value {
        let result = self.request("initialize", params);
        if result["capabilities"]["positionEncoding"] == "utf-8" {
            self.encoding = Encoding::Utf8;
        }
        self.notify("initialized", json!({}));
        result
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.send_body(&message.to_string());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Sends a request and returns its id.
    pub fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.next_id += 1;
        self.send(json!({"id": self.next_id, "method": method, "params": params}));
        self.next_id
    }

    pub fn response(&mut self, id: impl Into<Value>) -> Value {
        let id = id.into();
        self.expect(|message| message.get("method").is_none() && message["id"] == id)
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params.clone());
        let mut response = self.response(id);
        let text = &self.text;
        let result = response.get_mut("result").map(Value::take);
        result.unwrap_or_else(|| panic!("{method} {params} gave {response} in\n{text}"))
    }

    pub fn error(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let response = self.response(id);
        assert!(response["error"].is_object(), "{response}");
        response["error"].clone()
    }

    /// Takes the first message that `wanted` accepts, waiting for it if need be.
    pub fn expect(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.backlog.iter().position(&wanted) {
            return self.backlog.remove(index).unwrap();
        }
        let deadline = Instant::now() + PATIENCE;
        loop {
            let left = deadline.saturating_duration_since(Instant::now());
            let message = self.output.recv_timeout(left).unwrap_or_else(|error| {
                let last: Vec<_> = self.backlog.iter().rev().take(5).collect();
                panic!("{error}; the last messages were {}", json!(last))
            });
            if message.get("method").is_some() && message.get("id").is_some() {
                self.answer(&message);
            }
            if wanted(&message) {
                return message;
            }
            self.backlog.push_back(message);
        }
    }

    fn answer(&mut self, request: &Value) {
        let result = match request["method"].as_str().unwrap() {
            "workspace/configuration" => json!([self.configuration]),
            "workspace/applyEdit" => {
                self.apply(&request["params"]["edit"]);
                json!({"applied": true})
            }
            _ => Value::Null,
        };
        self.send(json!({"id": request["id"], "result": result}));
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    pub fn exit_status(&mut self) -> i32 {
        let deadline = Instant::now() + PATIENCE;
        loop {
            if let Some(status) = self.process.try_wait().unwrap() {
                return status.code().unwrap();
            }
            assert!(Instant::now() < deadline, "the server is still running");
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    pub fn open(&mut self, text: &str) {
        self.text = text.into();
        self.version += 1;
        let document =
            json!({"uri": self.uri, "languageId": "wa", "version": self.version, "text": text});
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Sends changes that the mirror has already taken.
    pub fn changed(&mut self, changes: Value) {
        self.version += 1;
        let document = json!({"uri": self.uri, "version": self.version});
        let params = json!({"textDocument": document, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
    }

    pub fn set_text(&mut self, text: &str) {
        self.text = text.into();
        self.changed(json!([{ "text": text }]));
    }

    /// Replaces the first `old`, as an incremental edit.
    pub fn replace(&mut self, old: &str, new: &str) {
        let range = self.range_of(old);
        self.text = self.text.replacen(old, new, 1);
        self.changed(json!([{"range": range, "text": new}]));
    }

    pub fn save(&mut self) {
        self.notify("textDocument/didSave", self.document());
    }

    pub fn close(&mut self) {
        self.notify("textDocument/didClose", self.document());
    }

    pub fn configure(&mut self, settings: Value) {
        let params = json!({"settings": {"wa": settings}});
        self.notify("workspace/didChangeConfiguration", params);
    }

    pub fn document(&self) -> Value {
        json!({"textDocument": {"uri": self.uri}})
    }

    /// The document's identifier, with more parameters beside it.
    pub fn with(&self, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri});
        params
    }

    pub fn range_of(&self, needle: &str) -> Value {
        let start = self.text.find(needle).expect(needle);
        let position = |offset| text::position(&self.text, offset, self.encoding);
        json!({"start": position(start), "end": position(start + needle.len())})
    }

    pub fn at(&self, needle: &str) -> Value {
        self.with(json!({"position": self.range_of(needle)["start"]}))
    }

    pub fn slice(&self, range: &Value) -> &str {
        &self.text[text::span(&self.text, range, self.encoding)]
    }

    /// Applies a workspace edit as an editor would, and tells the server.
    pub fn apply(&mut self, edit: &Value) {
        let edits = match edit.get("documentChanges") {
            Some(changes) => {
                let document = json!({"uri": self.uri, "version": self.version});
                assert_eq!(changes[0]["textDocument"], document);
                &changes[0]["edits"]
            }
            None => &edit["changes"][&self.uri],
        };
        self.set_text(&text::edited(&self.text, edits, self.encoding));
    }

    /// Waits for diagnostics of the current version that `wanted` accepts.
    pub fn diagnostics_where(&mut self, wanted: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        let (uri, version) = (self.uri.clone(), self.version);
        let message = self.expect(|message| {
            let params = &message["params"];
            message["method"] == "textDocument/publishDiagnostics"
                && params["uri"] == uri
                && params["version"] == version
                && wanted(list(&params["diagnostics"]))
        });
        list(&message["params"]["diagnostics"]).to_vec()
    }

    pub fn diagnostics(&mut self) -> Vec<Value> {
        self.diagnostics_where(|_| true)
    }

    pub fn diagnostic(&mut self, code: &str) -> Value {
        let has_code = |diagnostic: &Value| diagnostic["code"] == code;
        let all = self.diagnostics_where(|all| all.iter().any(has_code));
        all.into_iter().find(has_code).unwrap()
    }

    pub fn hint_params(&self) -> Value {
        let end = json!({"line": 1_000_000, "character": 0});
        self.with(json!({"range": {"start": {"line": 0, "character": 0}, "end": end}}))
    }

    pub fn hints(&mut self) -> Vec<String> {
        let hints = self.request("textDocument/inlayHint", self.hint_params());
        list(&hints).iter().map(label).collect()
    }

    /// Asks again at each refresh, as an editor does, until `wanted` accepts the hints.
    pub fn hints_where(&mut self, wanted: impl Fn(&[String]) -> bool) -> Vec<String> {
        loop {
            let hints = self.hints();
            if wanted(&hints) {
                return hints;
            }
            eprintln!("waiting for a refresh of {hints:?}");
            self.expect(|message| message["method"] == "workspace/inlayHint/refresh");
        }
    }

    pub fn expect_hints(&mut self, expected: &[&str]) {
        self.hints_where(|hints| hints == expected);
    }

    pub fn hover(&mut self, needle: &str) -> String {
        let hover = self.request("textDocument/hover", self.at(needle));
        string(&hover["contents"]["value"]).into()
    }

    pub fn actions_in(&mut self, range: &Value) -> Vec<Value> {
        let params = self.with(json!({"range": range, "context": {"diagnostics": []}}));
        list(&self.request("textDocument/codeAction", params)).to_vec()
    }

    pub fn actions(&mut self, needle: &str) -> Vec<Value> {
        self.actions_in(&self.range_of(needle))
    }

    pub fn action(&mut self, needle: &str, title: &str) -> Value {
        let actions = self.actions(needle);
        let found = actions
            .iter()
            .find(|a| string(&a["title"]).starts_with(title));
        found
            .cloned()
            .unwrap_or_else(|| panic!("no {title} in {:?}", titles(&actions)))
    }

    /// Carries an action out in whichever way the server offered it.
    pub fn perform(&mut self, action: &Value) {
        let command = match &action["command"] {
            Value::String(_) => action,
            nested => nested,
        };
        if action["edit"].is_object() {
            self.apply(&action["edit"]);
        } else if command.is_object() {
            self.request("workspace/executeCommand", command.clone());
        } else {
            let resolved = self.request("codeAction/resolve", action.clone());
            self.apply(&resolved["edit"]);
        }
    }

    pub fn run_action(&mut self, needle: &str, title: &str) {
        let action = self.action(needle, title);
        self.perform(&action);
    }

    pub fn command_params(&self, command: &str, mut argument: Value) -> Value {
        argument["uri"] = json!(self.uri);
        json!({"command": command, "arguments": [argument]})
    }

    pub fn command(&mut self, command: &str, argument: Value) -> Value {
        self.request(
            "workspace/executeCommand",
            self.command_params(command, argument),
        )
    }

    pub fn refusal(&mut self, command: &str, argument: Value) -> String {
        let params = self.command_params(command, argument);
        string(&self.error("workspace/executeCommand", params)["message"]).into()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

/// Anything but a well-formed message on standard output stops the reader, and so fails the test.
fn read_message(stdout: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        if stdout.read_line(&mut header).ok()? == 0 {
            return None;
        }
    }
    let length = header.strip_prefix("Content-Length: ").expect(&header);
    let body = stdout.take(length.trim().parse().unwrap());
    Some(serde_json::from_reader(body).unwrap())
}

pub fn list(value: &Value) -> &[Value] {
    value
        .as_array()
        .unwrap_or_else(|| panic!("not a list: {value}"))
}

pub fn string(value: &Value) -> &str {
    value
        .as_str()
        .unwrap_or_else(|| panic!("not a string: {value}"))
}

/// The text under `key` in each value.
pub fn column<'a>(values: &'a [Value], key: &str) -> Vec<&'a str> {
    values.iter().map(|value| string(&value[key])).collect()
}

pub fn titles(actions: &[Value]) -> Vec<&str> {
    column(actions, "title")
}

pub fn label(hint: &Value) -> String {
    match &hint["label"] {
        Value::Array(parts) => column(parts, "value").concat(),
        label => string(label).into(),
    }
}
