use expect_test::expect;
use tower_lsp::lsp_types::DocumentSymbol;

use crate::lsp::outline::symbols;
use crate::lsp::text::{ColumnUnit, Text};
use crate::syntax::parse;

fn listed(text: &str) -> String {
    let show = |symbol: DocumentSymbol| {
        let children = symbol
            .children
            .iter()
            .flatten()
            .map(|child| format!(" / {}", child.name));
        format!(
            "{}: {}{}\n",
            symbol.detail.unwrap(),
            symbol.name,
            String::from_iter(children)
        )
    };
    symbols(&parse(text), &Text::new(text, ColumnUnit::Utf8))
        .into_iter()
        .map(show)
        .collect()
}

#[test]
fn lists_items_with_their_states_and_registers_despite_errors() {
    let text = "cra f {\n registers X\n p -> \"\" on\nlet g = f +\nassert  f ==  g\nsequence s { s[0] }\nwa {}";
    expect![[r#"
        cost register automaton: f / p / "" / X
        series: g
        claim: assert f == g
        sequence: s
        weighted automaton: wa {
    "#]]
    .assert_eq(&listed(text));
}
