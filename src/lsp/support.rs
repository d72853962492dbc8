//! What the client can do. A capability that is ill-formed counts as absent, which is why they are
//! read from plain JSON, one by one.

use serde_json::Value;

use super::arguments::SHOW_PREVIEW;
use super::text::ColumnUnit;

/// The protocol's number for the tag that fades a range.
const UNNECESSARY_TAG: u64 = 1;

#[derive(Clone, Copy, Default)]
pub struct Support {
    pub unit: ColumnUnit,
    pub apply_edit: bool,
    pub versioned_edits: bool,
    pub configuration: bool,
    pub configuration_registration: bool,
    pub hint_refresh: bool,
    pub progress: bool,
    pub action_literals: bool,
    pub action_resolve: bool,
    pub markdown: bool,
    pub snippets: bool,
    pub nested_symbols: bool,
    pub prepare_rename: bool,
    pub diagnostic_tags: bool,
    pub fold_limit: Option<usize>,
    pub preview: bool,
}

impl Support {
    pub fn new(all: &Value) -> Self {
        let (workspace, document) = (&all["workspace"], &all["textDocument"]);
        let action = &document["codeAction"];
        let tags = &document["publishDiagnostics"]["tagSupport"]["valueSet"];
        let preferred_format = members(&document["hover"]["contentFormat"])
            .find(|format| *format == "markdown" || *format == "plaintext");
        let fold_limit = document["foldingRange"]["rangeLimit"].as_u64();
        let changes = &workspace["didChangeConfiguration"];
        Self {
            unit: match lists(&all["general"]["positionEncodings"], "utf-8") {
                true => ColumnUnit::Utf8,
                false => ColumnUnit::Utf16,
            },
            apply_edit: workspace["applyEdit"] == true,
            versioned_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            configuration: workspace["configuration"] == true,
            configuration_registration: changes["dynamicRegistration"] == true,
            hint_refresh: workspace["inlayHint"]["refreshSupport"] == true,
            progress: all["window"]["workDoneProgress"] == true,
            action_literals: action["codeActionLiteralSupport"].is_object(),
            // Without `data`, nothing would tell which action is to be resolved.
            action_resolve: action["dataSupport"] == true
                && lists(&action["resolveSupport"]["properties"], "edit"),
            markdown: preferred_format.is_some_and(|format| format == "markdown"),
            snippets: document["completion"]["completionItem"]["snippetSupport"] == true,
            nested_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            prepare_rename: document["rename"]["prepareSupport"] == true,
            diagnostic_tags: lists(tags, UNNECESSARY_TAG),
            fold_limit: fold_limit.map(|limit| limit as usize),
            preview: lists(&all["experimental"]["commands"], SHOW_PREVIEW),
        }
    }
}

fn members(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn lists(list: &Value, wanted: impl PartialEq<Value>) -> bool {
    members(list).any(|member| wanted == *member)
}
