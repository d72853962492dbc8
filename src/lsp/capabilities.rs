//! What the client can do, and what the server announces in return.

use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use super::text::Encoding;
use super::{commands, features};

#[derive(Clone, Copy, Default)]
pub struct Support {
    pub encoding: Encoding,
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
        let lists = |list: &Value, item: Value| list.as_array().is_some_and(|l| l.contains(&item));
        let utf8 = lists(&all["general"]["positionEncodings"], json!("utf-8"));
        let tags = &document["publishDiagnostics"]["tagSupport"]["valueSet"];
        let mut formats = document["hover"]["contentFormat"]
            .as_array()
            .into_iter()
            .flatten();
        let preferred_format =
            formats.find(|format| *format == "markdown" || *format == "plaintext");
        let fold_limit = document["foldingRange"]["rangeLimit"].as_u64();
        Self {
            encoding: if utf8 {
                Encoding::Utf8
            } else {
                Encoding::Utf16
            },
            apply_edit: workspace["applyEdit"] == true,
            versioned_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            configuration: workspace["configuration"] == true,
            configuration_registration: workspace["didChangeConfiguration"]["dynamicRegistration"]
                == true,
            hint_refresh: workspace["inlayHint"]["refreshSupport"] == true,
            progress: all["window"]["workDoneProgress"] == true,
            action_literals: action["codeActionLiteralSupport"].is_object(),
            // Without `data`, nothing would tell which action is to be resolved.
            action_resolve: action["dataSupport"] == true
                && lists(&action["resolveSupport"]["properties"], json!("edit")),
            markdown: preferred_format.is_some_and(|format| format == "markdown"),
            snippets: document["completion"]["completionItem"]["snippetSupport"] == true,
            nested_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            prepare_rename: document["rename"]["prepareSupport"] == true,
            diagnostic_tags: lists(tags, json!(DiagnosticTag::UNNECESSARY)),
            fold_limit: fold_limit.map(|limit| limit as usize),
            preview: lists(
                &all["experimental"]["commands"],
                json!(commands::SHOW_PREVIEW),
            ),
        }
    }

    pub fn server_capabilities(&self) -> ServerCapabilities {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(SaveOptions::default().into()),
            ..Default::default()
        };
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![
                CodeActionKind::QUICKFIX,
                CodeActionKind::REFACTOR_REWRITE,
            ]),
            resolve_provider: Some(true),
            ..Default::default()
        };
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let tokens = SemanticTokensOptions {
            legend: features::legend(),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        ServerCapabilities {
            position_encoding: Some(match self.encoding {
                Encoding::Utf8 => PositionEncodingKind::UTF8,
                Encoding::Utf16 => PositionEncodingKind::UTF16,
            }),
            text_document_sync: Some(sync.into()),
            inlay_hint_provider: Some(OneOf::Left(true)),
            hover_provider: Some(true.into()),
            // The protocol allows these two kinds of options only for a client that knows them.
            code_action_provider: Some(match self.action_literals {
                true => actions.into(),
                false => true.into(),
            }),
            rename_provider: Some(match self.prepare_rename {
                true => OneOf::Right(rename),
                false => OneOf::Left(true),
            }),
            code_lens_provider: Some(CodeLensOptions {
                resolve_provider: Some(false),
            }),
            completion_provider: Some(CompletionOptions::default()),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            semantic_tokens_provider: Some(tokens.into()),
            document_formatting_provider: Some(OneOf::Left(true)),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                    supported: Some(true),
                    change_notifications: Some(OneOf::Left(true)),
                }),
                file_operations: None,
            }),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: commands::ALL.map(String::from).into(),
                ..Default::default()
            }),
            ..Default::default()
        }
    }
}
