//! The editor features, translated from spans and plain structs into the protocol's types.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::errors;
use super::snapshot::Snapshot;
use crate::budget::Budget;
use crate::ide::completion::CompletionKind;
use crate::ide::{self, HintParts};
use crate::syntax::{Code, Severity, Span};

pub fn diagnostics(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let all = ide::findings::shown_diagnostics(snapshot.file());
    let translate = |diagnostic: crate::syntax::Diagnostic| {
        let faded = diagnostic.code == Code::UselessState && snapshot.support.diagnostic_tags;
        Diagnostic {
            range: snapshot.text.range(diagnostic.span),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Information => DiagnosticSeverity::INFORMATION,
            }),
            code: Some(NumberOrString::String(diagnostic.code.as_str().into())),
            source: Some("wa".into()),
            message: diagnostic.message,
            tags: faded.then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Default::default()
        }
    };
    all.into_iter().map(translate).collect()
}

pub fn hints(snapshot: &Snapshot, span: Span, parts: HintParts) -> Vec<InlayHint> {
    let translate = |hint: ide::hints::Hint| InlayHint {
        position: snapshot.text.position(hint.offset),
        label: hint.label.into(),
        tooltip: Some(hint.tooltip.into()),
        padding_left: Some(true),
        padding_right: None,
        kind: None,
        text_edits: None,
        data: None,
    };
    ide::hints::hints(snapshot.file(), span, parts)
        .into_iter()
        .map(translate)
        .collect()
}

pub fn hover(snapshot: &Snapshot, offset: usize, budget: &Budget) -> Option<Hover> {
    let (span, markup) = ide::hover::hover(snapshot.file(), offset, budget)?;
    let (kind, value) = match snapshot.support.markdown {
        true => (MarkupKind::Markdown, markup.markdown()),
        false => (MarkupKind::PlainText, markup.plain()),
    };
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value }),
        range: Some(snapshot.text.range(span)),
    })
}

pub fn completion(snapshot: &Snapshot, offset: usize) -> Option<CompletionResponse> {
    let completions = ide::completion::complete(snapshot.document(), offset);
    let items = completions
        .into_iter()
        .enumerate()
        .map(|(rank, completion)| {
            let (text, format) = match completion.snippet.filter(|_| snapshot.support.snippets) {
                Some(snippet) => (snippet, InsertTextFormat::SNIPPET),
                None => (completion.text, InsertTextFormat::PLAIN_TEXT),
            };
            CompletionItem {
                label: completion.label,
                kind: Some(match completion.kind {
                    CompletionKind::Keyword => CompletionItemKind::KEYWORD,
                    CompletionKind::Snippet => CompletionItemKind::SNIPPET,
                    CompletionKind::State => CompletionItemKind::ENUM,
                    CompletionKind::Letter | CompletionKind::Constant => CompletionItemKind::VALUE,
                    CompletionKind::Numeration => CompletionItemKind::UNIT,
                    CompletionKind::Register | CompletionKind::Variable => {
                        CompletionItemKind::VARIABLE
                    }
                    CompletionKind::Series => CompletionItemKind::CLASS,
                    CompletionKind::Function => CompletionItemKind::FUNCTION,
                }),
                detail: Some(completion.detail).filter(|detail| !detail.is_empty()),
                sort_text: Some(format!("{rank:06}")),
                insert_text_format: Some(format),
                text_edit: Some(
                    TextEdit::new(snapshot.text.range(completion.replace), text).into(),
                ),
                ..Default::default()
            }
        });
    Some(CompletionResponse::Array(items.collect()))
}

pub fn definition(snapshot: &Snapshot, offset: usize) -> Option<GotoDefinitionResponse> {
    let location = match ide::navigation::definition(snapshot.document(), offset) {
        Some(span) => snapshot.location(span),
        None => {
            let path = ide::navigation::import_at(snapshot.file(), offset)?;
            Location::new(Url::from_file_path(path).ok()?, Range::default())
        }
    };
    Some(location.into())
}

pub fn references(snapshot: &Snapshot, offset: usize, declarations: bool) -> Vec<Location> {
    let all = ide::navigation::references(snapshot.document(), offset).into_iter();
    let wanted = all.filter(|reference| declarations || !reference.declares);
    wanted
        .map(|reference| snapshot.location(reference.span))
        .collect()
}

pub fn highlights(snapshot: &Snapshot, offset: usize) -> Option<Vec<DocumentHighlight>> {
    let all = ide::navigation::references(snapshot.document(), offset).into_iter();
    let highlights = all.map(|reference| DocumentHighlight {
        range: snapshot.text.range(reference.span),
        kind: Some(match reference.declares {
            true => DocumentHighlightKind::WRITE,
            false => DocumentHighlightKind::READ,
        }),
    });
    Some(highlights.collect())
}

pub fn prepare_rename(snapshot: &Snapshot, offset: usize) -> Option<PrepareRenameResponse> {
    let span = ide::rename::prepare(snapshot.document(), offset)?;
    Some(PrepareRenameResponse::Range(snapshot.text.range(span)))
}

pub fn rename(snapshot: &Snapshot, offset: usize, name: &str) -> Result<WorkspaceEdit> {
    let edits = ide::rename::rename(snapshot.document(), offset, name).map_err(errors::refused)?;
    Ok(snapshot.workspace_edit(edits))
}

pub fn folds(snapshot: &Snapshot) -> Vec<FoldingRange> {
    let folds = ide::folding::folds(snapshot.document())
        .into_iter()
        .filter_map(|fold| {
            let Range { start, end } = snapshot.text.range(fold.span);
            // The line of a closing bracket stays in view.
            let end_line = end.line.checked_sub(u32::from(!fold.comment))?;
            (start.line < end_line).then(|| FoldingRange {
                start_line: start.line,
                end_line,
                kind: fold.comment.then_some(FoldingRangeKind::Comment),
                ..Default::default()
            })
        });
    folds
        .take(snapshot.support.fold_limit.unwrap_or(usize::MAX))
        .collect()
}

pub fn selection(snapshot: &Snapshot, position: Position) -> Option<SelectionRange> {
    let offset = snapshot.text.offset(position);
    let spans = ide::selection::selection_ranges(snapshot.document(), offset);
    let nest = |parent: Option<SelectionRange>, span: &Span| {
        Some(SelectionRange {
            range: snapshot.text.range(*span),
            parent: parent.map(Box::new),
        })
    };
    spans.iter().rev().fold(None, nest)
}

pub fn format(snapshot: &Snapshot) -> Option<Vec<TextEdit>> {
    let edits = ide::formatting::format(snapshot.document())?;
    Some(
        edits
            .into_iter()
            .map(|edit| snapshot.text_edit(edit))
            .collect(),
    )
}
