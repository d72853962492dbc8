//! The commands, and the code lenses that lead to them.

use serde_json::{Value, json};

use crate::client::{Client, column, list, rich, string};
use crate::samples::*;

#[test]
fn convert_picks_by_name_then_position_then_the_first() {
    let mut client = Client::on(&format!("{EVEN_POWERS}{LENGTH}{REDUNDANT}"));
    let position = client.range_of("s -> t")["start"].clone();
    client.command(
        "wa.convert",
        json!({"name": "redundant", "position": position, "to": "linear-cra"}),
    );
    assert!(client.text.contains("cra redundant") && client.text.contains("wa length"));
    client.command(
        "wa.convert",
        json!({"position": position, "to": "affine-cra"}),
    );
    assert!(client.text.contains("cra length") && client.text.contains("wa even_powers"));
    client.command(
        "wa.convert",
        json!({"version": client.version, "to": "linear-cra"}),
    );
    assert!(client.text.contains("cra even_powers"));
}

#[test]
fn convert_takes_each_form_that_the_server_announces() {
    let answer = Client::spawn().initialize(json!({"capabilities": rich()}));
    let forms = list(&answer["capabilities"]["experimental"]["forms"]);
    let first = json!({
        "name": "linear-cra",
        "label": "Minimal CRA",
        "description": "A linear CRA, by default with the fewest registers",
        "title": "Convert to minimal CRA",
    });
    assert_eq!(forms[0], first);
    let text = "let f[n] = 1 as msd_2\n";
    let mut client = Client::on(text);
    for name in column(forms, "name") {
        client.set_text(text);
        client.command("wa.convert", json!({"to": name}));
        assert_ne!(client.text, text, "{name}");
    }
}

#[test]
fn convert_says_why_it_refuses() {
    let mut client = Client::on(&format!("{LENGTH}wa broken {{ initial }}\n"));
    for (argument, expected) in [
        (json!({"to": "sequential"}), "sequential"),
        (json!({"to": "minimal-wa"}), "already"),
        (json!({"to": "pdf"}), "linear-cra, affine-cra"),
        (json!({}), "`to`"),
        (json!({"to": "wa", "name": "broken"}), "has errors"),
        (json!({"to": "wa", "name": "missing"}), "`missing`"),
        (json!({"to": "linear-cra", "version": 0}), "has changed"),
    ] {
        let refusal = client.refusal("wa.convert", argument);
        assert!(refusal.contains(expected), "{refusal}");
    }
    assert_eq!(client.version, 1);
    assert_eq!(
        client.error("workspace/executeCommand", json!({"command": "wa.convert"}))["code"],
        -32602
    );
}

#[test]
fn a_long_conversion_is_withheld_from_a_text_that_changed_meanwhile() {
    let mut client = Client::on(&endless());
    client.configure(json!({"analysis": {"typingBudgetMs": 0, "saveBudgetMs": 0}}));
    let id = client.ask(
        "workspace/executeCommand",
        client.command_params("wa.convert", json!({"to": "linear-cra"})),
    );
    client.replace("wa endless", "\nwa endless");
    assert_eq!(client.response(id)["error"]["code"], -32801);
}

#[test]
fn evaluate_shows_the_run_of_a_cra() {
    let mut client = Client::on(&format!("{WASTEFUL}{EVEN_POWERS}"));
    let expected = json!({
        "name": "wasteful", "value": "4", "graph": "source", "registers": ["X", "Y"],
        "steps": [
            {"letter": null, "state": "only", "values": ["1", "1"]},
            {"letter": "a", "state": "only", "values": ["2", "2"]},
        ],
    });
    assert_eq!(
        client.command("wa.evaluate", json!({"word": "a"})),
        expected
    );
    let run = client.command("wa.evaluate", json!({"name": "even_powers", "word": "a^4"}));
    assert_eq!(
        (&run["value"], &run["graph"]),
        (&json!("16"), &json!("cra"))
    );
    assert_eq!(
        (list(&run["registers"]).len(), list(&run["steps"]).len()),
        (1, 5)
    );
    assert!(
        client
            .refusal("wa.evaluate", json!({"word": "z"}))
            .contains('z')
    );
    assert!(
        client
            .refusal("wa.evaluate", json!({"word": "a^10001"}))
            .contains("10000")
    );
}

#[test]
fn preview_draws_three_graphs_that_link_to_the_source() {
    let mut client = Client::on(&format!("{LENGTH}{EVEN_POWERS}"));
    let preview = client.command("wa.preview", json!({"name": "even_powers"}));
    assert_eq!(preview["names"], json!(["length", "even_powers"]));
    assert_eq!(
        (&preview["summary"], &preview["alphabet"]),
        (&json!(EVEN_POWERS_HINT), &json!(["a"]))
    );
    assert_eq!(
        preview["fronts"]["linear"],
        json!({"pairs": [[1, 2], [2, 1]], "complete": true})
    );
    let graphs = list(&preview["graphs"]);
    assert_eq!(column(graphs, "kind"), ["source", "minimal", "cra"]);
    assert_eq!(graphs[2]["title"], "Minimal CRA: 2 states, 1 register");
    for graph in graphs {
        for id in column(list(&graph["states"]), "id") {
            assert!(
                string(&graph["dot"]).contains(&format!("id=\"{id}\"")),
                "{graph}"
            );
        }
    }
    let states = list(&graphs[0]["states"]).iter();
    assert_eq!(
        states
            .map(|state| client.slice(&state["range"]))
            .collect::<Vec<_>>(),
        ["p", "q"]
    );
}

#[test]
fn preview_says_when_a_graph_is_too_large() {
    let states: Vec<_> = (0..200).map(|n| format!("s{n}")).collect();
    let mut client = Client::on(&format!(
        "wa f {{\n  initial {0}\n  final {0}\n}}\n",
        states.join(", ")
    ));
    let graphs = client.command("wa.preview", json!({}))["graphs"].take();
    assert_eq!(graphs[0]["dot"], Value::Null);
    assert!(string(&graphs[0]["message"]).contains("200 states"));
    assert!(graphs[1]["dot"].is_string());
}

#[test]
fn lenses_convert_and_preview_only_where_the_client_can() {
    let commands = |client: &mut Client| -> Vec<Value> {
        let lenses = client.request("textDocument/codeLens", client.document());
        list(&lenses)
            .iter()
            .map(|lens| lens["command"].clone())
            .collect()
    };
    let mut client = Client::on(EVEN_POWERS);
    let lenses = commands(&mut client);
    assert_eq!(column(&lenses, "title"), ["Convert to minimal CRA"]);
    client.perform(&lenses[0]);
    assert_eq!(column(&commands(&mut client), "title"), ["Convert to WA"]);

    let mut capabilities = rich();
    capabilities["experimental"] = json!({"commands": ["wa.showPreview"]});
    let mut client = Client::start(capabilities);
    client.open(EVEN_POWERS);
    let preview = &commands(&mut client)[1];
    assert_eq!(preview["command"], "wa.showPreview");
    assert_eq!(
        preview["arguments"],
        json!([{"uri": client.uri, "name": "even_powers"}])
    );
}

#[test]
fn a_sequence_is_evaluated_plotted_and_converted_by_number() {
    let mut client = Client::on(STERN);
    assert_eq!(
        client.command("wa.evaluate", json!({"at": "2^10 + 1"}))["value"],
        "11"
    );
    assert!(
        client
            .refusal("wa.evaluate", json!({"at": "1", "word": "1"}))
            .contains("`at`")
    );
    let terms = |client: &mut Client| {
        client.command("wa.preview", json!({"name": "total"}))["terms"].take()
    };
    let before = terms(&mut client);
    assert_eq!(list(&before)[..6], ["0", "0", "1", "2", "4", "5"]);
    client.command("wa.convert", json!({"name": "total", "to": "recurrences"}));
    assert!(client.text.contains("sequence total {"));
    assert_eq!(terms(&mut client), before);
}

#[test]
fn a_certificate_holds_the_figures_or_their_bounds() {
    let mut client = Client::start(rich());
    client.configure(json!({"analysis": {"typingBudgetMs": 0, "saveBudgetMs": 4000}}));
    client.open(EVEN_POWERS);
    let mut registers = |text: &str| {
        client.set_text(text);
        let answer = client.command("wa.certificate", json!({}));
        let certificate: Value = serde_json::from_str(string(&answer["json"])).unwrap();
        certificate["claims"]["linear"]["registers"].clone()
    };
    assert_eq!(registers(LENGTH), json!({"min": 2, "max": 2}));
    assert_eq!(registers(&endless()), json!({"min": 1, "max": 14}));
}
