//! Hints, findings, hovers, settings and progress.

use serde_json::{Value, json};

use crate::client::{Client, column, rich, string};
use crate::samples::*;

#[test]
fn the_hint_sits_on_the_first_line_and_follows_edits() {
    let mut client = Client::on(EVEN_POWERS);
    client.expect_hints(&[EVEN_POWERS_HINT]);
    let hints = client.request("textDocument/inlayHint", client.hint_params());
    assert_eq!(hints[0]["position"], client.range_of("{")["end"]);
    assert!(string(&hints[0]["tooltip"]).contains("register"));
    client.replace("p -> q on a", "p -> p on a");
    client.expect_hints(&["minimal 1 · registers 1 (affine 1) · hull dim 1, length 1"]);
    let refresh = client.expect(|message| message["method"] == "workspace/inlayHint/refresh");
    assert_eq!(refresh.get("params"), None);
}

#[test]
fn hints_keep_to_the_range_asked_for() {
    let mut client = Client::on(&format!("{EVEN_POWERS}{LENGTH}"));
    client.expect_hints(&[EVEN_POWERS_HINT, LENGTH_HINT]);
    let params = client.with(json!({"range": client.range_of(LENGTH)}));
    let hints = client.request("textDocument/inlayHint", params);
    assert_eq!(column(hints.as_array().unwrap(), "label"), [LENGTH_HINT]);
}

#[test]
fn a_broken_block_does_not_silence_the_others() {
    let mut client = Client::on(&format!("{EVEN_POWERS}{LENGTH}"));
    client.replace("p -> q on a", "p -> q on b");
    let error = client.diagnostic("unknown-letter");
    assert_eq!(
        (client.slice(&error["range"]), &error["severity"]),
        ("b", &json!(1))
    );
    client.expect_hints(&[LENGTH_HINT]);
}

#[test]
fn findings_wait_for_a_save_and_outlast_edits_elsewhere() {
    let mut client = Client::on(EVEN_POWERS);
    client.diagnostics();
    client.set_text(&format!("{REDUNDANT}{WASTEFUL}{LENGTH}"));
    client.hints_where(|hints| hints.len() == 3);
    client.replace("wa redundant", "\nwa redundant");
    assert_eq!(client.diagnostics(), [Value::Null; 0]);
    client.save();
    let expected = [
        ("not-minimal", "redundant"),
        ("useless-state", "dead"),
        ("fewer-registers", "wasteful"),
        ("affine-saves-register", "length"),
    ];
    let found = client.diagnostics_where(|all| all.len() == expected.len());
    let places = found
        .iter()
        .map(|d| (string(&d["code"]), client.slice(&d["range"])));
    assert_eq!(places.collect::<Vec<_>>(), expected);
    assert_eq!(found[1]["tags"], json!([1]));
    client.replace("t -> t on a", "t -> t on a : 5");
    assert_eq!(
        column(&client.diagnostics(), "code"),
        ["not-minimal", "useless-state", "fewer-registers"]
    );
}

#[test]
fn a_hard_block_shows_bounds_and_holds_up_no_other() {
    let mut client = Client::start(rich());
    client.configure(json!({"analysis": {"typingBudgetMs": 1000, "saveBudgetMs": 3_600_000}}));
    client.open(&(endless() + EVEN_POWERS));
    let hints = client.hints_where(|hints| {
        hints.len() == 2 && hints[1] == EVEN_POWERS_HINT && hints[0].starts_with("minimal")
    });
    assert_eq!(
        hints[0],
        "minimal 14 · registers 1..14 (affine 0..14) · hull dim 1..14, length ?"
    );
    client.replace(EVEN_POWERS, LENGTH);
    client.hints_where(|hints| hints.last().is_some_and(|hint| hint == LENGTH_HINT));
}

fn progress(client: &mut Client, kind: &str) -> Value {
    client.expect(|message| message["params"]["value"]["kind"] == kind)["params"].clone()
}

#[test]
fn long_work_shows_progress_survives_a_comment_and_can_be_cancelled() {
    let mut client = Client::start(rich());
    client.configure(json!({"analysis": {"typingBudgetMs": 0, "saveBudgetMs": 3_600_000}}));
    client.open(&endless());
    let begun = progress(&mut client, "begin");
    assert_eq!(begun["value"]["title"], "Analyzing endless");
    assert_eq!(begun["value"]["cancellable"], true);
    client.replace("final s0", "final s0 # a comment");
    client.diagnostics();
    client.backlog.clear();
    assert_eq!(progress(&mut client, "report")["token"], begun["token"]);
    client.notify(
        "window/workDoneProgress/cancel",
        json!({"token": begun["token"]}),
    );
    assert_eq!(progress(&mut client, "end")["token"], begun["token"]);

    client.save();
    let again = progress(&mut client, "begin");
    client.replace("final s0", "final s0 :");
    assert_eq!(progress(&mut client, "end")["token"], again["token"]);
}

#[test]
fn progress_counts_the_points_found() {
    let mut client = Client::start(rich());
    client.configure(json!({"analysis": {"typingBudgetMs": 0, "saveBudgetMs": 3_600_000}}));
    client.open(&endless());
    client.expect(|message| {
        let stage = message["params"]["value"]["message"].as_str();
        stage.is_some_and(|stage| stage.ends_with(" so far") && stage.contains(char::is_numeric))
    });
}

#[test]
fn settings_apply_live_from_every_source() {
    let mut capabilities = rich();
    capabilities["workspace"]["configuration"] = json!(true);
    let mut client = Client::spawn();
    client.configuration = json!({"hints": {"minimal": false}});
    client.initialize(
        json!({"capabilities": capabilities, "initializationOptions": {"hints": {"hull": false}}}),
    );
    client.open(EVEN_POWERS);
    client.expect_hints(&["registers 1 (affine 1)"]);
    client.configure(json!({"hints": {"minimal": true, "registers": false}}));
    client.expect_hints(&["minimal 2"]);
    client.configuration = json!({"hints": {"minimal": false}});
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": null}),
    );
    client.expect_hints(&[]);
    client.configure(json!({"analysis": {"trigger": "never"}}));
    let warning = client.expect(|message| message["method"] == "window/showMessage");
    assert!(string(&warning["params"]["message"]).contains("wa.analysis.trigger"));
}

#[test]
fn analysis_can_wait_for_a_save() {
    let mut client = Client::start(json!({}));
    client.configure(json!({"analysis": {"trigger": "save"}}));
    client.open(EVEN_POWERS);
    assert_eq!(client.hints(), [EVEN_POWERS_HINT]);
    client.set_text(&format!("{EVEN_POWERS}{LENGTH}"));
    assert_eq!(client.hints(), [EVEN_POWERS_HINT]);
    client.save();
    assert_eq!(client.hints(), [EVEN_POWERS_HINT, LENGTH_HINT]);
    client.set_text(REDUNDANT);
    client.run_action("redundant", "Convert to minimal CRA (1 state, 1 register)");
}

#[test]
fn the_hover_on_a_block_gives_figures_and_reasons() {
    let mut client = Client::on(&format!("{EVEN_POWERS}let twice = 2 * even_powers\n"));
    client.hints_where(|hints| hints.len() == 2);
    let hover = client.hover("even_powers {");
    for expected in [
        EVEN_POWERS_HINT,
        "Sequential: yes. Unambiguous: yes.",
        "Linear: 1 state, 2 registers · 2 states, 1 register\n",
        "p = 0",
        "aa   ↦ 4",
        "**Why**",
    ] {
        assert!(hover.contains(expected), "no {expected} in\n{hover}");
    }
    assert_eq!(client.hover("even_powers\n"), hover);
    assert!(client.hover("twice").contains("aa   ↦ 8"));
}

#[test]
fn hovers_on_states_registers_letters_and_keywords() {
    let mut client = Client::on(&format!("{EVEN_POWERS}{WASTEFUL}"));
    let state = "**State q**\n\nA shortest word that reaches it: a\n\n```wa\np -> q on a : 2\nq -> p on a : 2\n```";
    assert_eq!(client.hover("q -> p"), state);
    assert!(
        client
            .hover("Y := 1")
            .contains("It starts at 1, and is assigned in 1 transition.")
    );
    assert!(client.hover("a : 2").contains("It labels 2 transitions."));
    assert!(client.hover("registers").contains("register"));
    client.replace("final p", "final");
    assert!(client.hover("q -> p").contains("p -> q on a : 2"));
}

#[test]
fn a_name_stays_text_in_a_hover() {
    let mut client = Client::on("wa \"[a](b)<i>\" {\n  initial \"```\"\n}\n");
    assert!(client.hover("[a]").contains(r"\[a\](b)\<i>"));
    assert!(
        client
            .hover("```")
            .contains("````wa\ninitial \"```\"\n````")
    );
}

#[test]
fn the_hint_stays_on_the_first_line_of_a_longer_header() {
    let mut client = Client::start(json!({}));
    client.open("wa f\n{\n}\nlet g = (f + # twice\n  f)\n");
    let hints = client.request("textDocument/inlayHint", client.hint_params());
    assert_eq!(hints[0]["position"], client.range_of("wa f")["end"]);
    assert_eq!(hints[1]["position"], client.range_of("(f +")["end"]);
}

#[test]
fn a_change_of_configuration_that_names_no_setting_is_followed_by_a_pull() {
    let mut client = Client::start(
        json!({"workspace": {"configuration": true, "inlayHint": {"refreshSupport": true}}}),
    );
    client.open(EVEN_POWERS);
    client.expect(|message| message["method"] == "workspace/configuration");
    client.expect_hints(&[EVEN_POWERS_HINT]);
    client.configuration = json!({"hints": {"registers": false, "hull": false}});
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"python": {"lint": true}}}),
    );
    client.expect_hints(&["minimal 2"]);
}
