use serde_json::{Value, json};

use crate::budget::Budget;
use crate::web::engine::Engine;

const EVEN_POWERS: &str = "wa f {\n initial p\n final p\n p -> q on a : 2\n q -> p on a : 2\n}\n";

struct Page {
    engine: Engine,
    /// The latest that came.
    marks: Value,
}

impl Page {
    fn with(text: &str) -> Self {
        let (engine, marks) = (Engine::new(), Value::Null);
        let mut page = Self { engine, marks };
        page.ask(json!({ "type": "change", "text": text }));
        page
    }

    fn send(&mut self, request: &str, budget: &Budget) -> Value {
        let reply = self.engine.answer(request.as_bytes(), budget);
        let reply: Value = serde_json::from_slice(&reply).unwrap();
        if !reply["marks"].is_null() {
            self.marks = reply["marks"].clone();
        }
        reply
    }

    /// The clock stands still, so that no result depends on the machine's speed.
    fn ask(&mut self, request: impl ToString) -> Value {
        self.send(&request.to_string(), &Budget::with_clock(Default::default))
    }

    fn settle(&mut self) -> &Value {
        while self.ask(json!({ "type": "work" }))["busy"] == true {}
        &self.marks
    }
}

#[test]
fn withdrawn_work_stays_due() {
    let mut page = Page::with("");
    let text = format!("# 😀\n{EVEN_POWERS}assert f(a a) == 5");
    let withdrawn = Budget::unlimited();
    withdrawn.cancel();
    let change = json!({ "type": "change", "text": text });
    assert_eq!(page.send(&change.to_string(), &withdrawn)["busy"], true);
    assert_eq!(page.marks["hints"], json!([]));

    let marks = page.settle();
    let label = "minimal 2 · registers 1 (affine 1) · hull dim 1, length 2";
    assert_eq!(marks["hints"][0]["label"], label);
    assert_eq!(marks["hints"][0]["at"], 11);
    assert_eq!(marks["diagnostics"][0]["severity"], "error");
}

#[test]
fn an_action_is_offered_outside_its_block_and_ends_with_its_version() {
    let mut page = Page::with(&format!("# above\n{EVEN_POWERS}"));
    let offered = page.ask(json!({ "type": "actions", "pick": { "cursor": 0 } }));
    let apply = json!({ "type": "apply", "index": 0, "title": offered["answer"]["Ok"][0] });
    let edit = &page.ask(&apply)["answer"]["Ok"][0];
    assert_eq!(edit["from"], 8);
    assert!(edit["insert"].as_str().unwrap().starts_with("cra f {"));

    page.ask(json!({ "type": "change", "text": EVEN_POWERS }));
    assert!(page.ask(&apply)["answer"]["Err"].is_string());
}

#[test]
fn a_stored_file_mends_an_import() {
    let mut page = Page::with("assert import \"f.wa\" == (4 * 'a a')^*");
    assert_eq!(page.settle()["diagnostics"][0]["severity"], "error");
    page.ask(format!(
        "{}\n{EVEN_POWERS}",
        json!({ "type": "store", "name": "f.wa" })
    ));
    assert_eq!(page.settle()["diagnostics"], json!([]));
    assert_eq!(page.marks["hints"][0]["label"], "proved");
}
