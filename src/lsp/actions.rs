//! Code actions, in the best form that the client takes: resolved later, with their edit, or as
//! commands.

use std::sync::Arc;
use std::time::Duration;

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::arguments::{self, APPLY_ACTION, ActionId, to_json};
use super::errors;
use super::session::Session;
use super::snapshot::Snapshot;
use crate::budget::Budget;
use crate::ide::actions::{self, EditorAction};
use crate::ide::edit::Edit;
use crate::ide::{Pass, lock};

/// How long a request waits for the analysis of the latest edit.
const ANALYSIS_PATIENCE: Duration = Duration::from_millis(1200);
const OFFER_BUDGET: Duration = Duration::from_secs(2);
/// Once large edits have used that up, each further edit still gets this long, until `OVERTIME`
/// ends.
const SMALL_EDIT_BUDGET: Duration = Duration::from_millis(100);
const OVERTIME: Duration = Duration::from_secs(1);

pub async fn offer(
    session: &Arc<Session>,
    params: CodeActionParams,
) -> Result<Option<CodeActionResponse>> {
    let Some(snapshot) = session.snapshot(&params.text_document.uri) else {
        return Ok(None);
    };
    let span = snapshot.text.span(params.range);
    let context = params.context;
    if ![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE]
        .iter()
        .any(|kind| is_asked_for(kind, &context))
    {
        return Ok(Some(Vec::new()));
    }
    session
        .caught_up(&snapshot, span, Pass::Typing, ANALYSIS_PATIENCE)
        .await?;
    // Editors ask at every move of the cursor, which is no reason to start an analysis.
    let invoked = context.trigger_kind != Some(CodeActionTriggerKind::AUTOMATIC);
    let analyze_first = invoked && !session.settings().policy.on_typing;
    let offer = move |snapshot: &Snapshot, whole: &Budget| {
        let (file, budget) = (snapshot.file(), whole.at_most(OFFER_BUDGET));
        if let Some(item) = file.item_in(span).filter(|_| analyze_first) {
            file.prepare(item, &budget.at_most(OFFER_BUDGET / 2));
        }
        let all = actions::actions(file, span, &budget).into_iter();
        let for_edit = || {
            if budget.check().is_ok() {
                budget.clone()
            } else {
                whole.at_most(SMALL_EDIT_BUDGET)
            }
        };
        Some(
            all.filter_map(|action| present(snapshot, action, &context, &for_edit()))
                .collect(),
        )
    };
    session
        .compute(snapshot, OFFER_BUDGET + OVERTIME, None, offer)
        .await
}

fn present(
    snapshot: &Snapshot,
    action: EditorAction,
    context: &CodeActionContext,
    budget: &Budget,
) -> Option<CodeActionOrCommand> {
    let support = snapshot.support;
    let fixed = |diagnostic: &&Diagnostic| match &diagnostic.code {
        Some(NumberOrString::String(code)) => action.fixes.is_some_and(|c| c.as_str() == code),
        _ => false,
    };
    let fixed: Vec<_> = context.diagnostics.iter().filter(fixed).cloned().collect();
    // A conversion is a refactoring, and also the quick fix of a finding under the cursor.
    let rewrite = action
        .is_refactoring
        .then_some(CodeActionKind::REFACTOR_REWRITE);
    let fix = (!action.is_refactoring || !fixed.is_empty()).then_some(CodeActionKind::QUICKFIX);
    let kind = [fix, rewrite]
        .into_iter()
        .flatten()
        .find(|kind| is_asked_for(kind, context))?;
    let mut literal = CodeAction {
        title: action.title.clone(),
        kind: Some(kind),
        diagnostics: Some(fixed).filter(|fixed| !fixed.is_empty()),
        is_preferred: action.preferred.then_some(true),
        ..Default::default()
    };
    let action = Arc::new(action);
    let command = || arguments::command(&action.title, APPLY_ACTION, register(snapshot, &action));
    if !support.action_literals && support.apply_edit {
        return Some(command().into());
    }
    if support.action_resolve {
        literal.data = Some(to_json(register(snapshot, &action)));
    } else if let Ok(edits) = action.edits(snapshot.file(), budget) {
        literal.edit = Some(snapshot.workspace_edit(edits));
    } else if support.apply_edit {
        literal.command = Some(command());
    } else {
        return None;
    }
    Some(literal.into())
}

fn is_asked_for(kind: &CodeActionKind, context: &CodeActionContext) -> bool {
    let covers = |family: &CodeActionKind| {
        let rest = kind.as_str().strip_prefix(family.as_str());
        *family == CodeActionKind::EMPTY
            || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    context
        .only
        .as_ref()
        .is_none_or(|only| only.is_empty() || only.iter().any(covers))
}

fn register(snapshot: &Snapshot, action: &Arc<EditorAction>) -> ActionId {
    let mut offered = lock(&snapshot.offered);
    let known = offered.iter().position(|other| other.is_same(action));
    let index = known.unwrap_or_else(|| {
        offered.push(action.clone());
        offered.len() - 1
    });
    ActionId {
        uri: snapshot.uri.clone(),
        revision: snapshot.revision,
        index,
    }
}

pub async fn resolve(session: &Arc<Session>, mut action: CodeAction) -> Result<CodeAction> {
    if let Some(data) = &action.data {
        let id = arguments::read(data)?;
        action.edit = Some(title_and_edit(session, id).await?.1);
    }
    Ok(action)
}

/// The title and the edit of an offered action.
pub async fn title_and_edit(
    session: &Arc<Session>,
    id: ActionId,
) -> Result<(String, WorkspaceEdit)> {
    let snapshot = session
        .snapshot(&id.uri)
        .filter(|s| s.revision == id.revision);
    let snapshot = snapshot.ok_or_else(errors::stale)?;
    let action = lock(&snapshot.offered)
        .get(id.index)
        .cloned()
        .ok_or_else(errors::stale)?;
    let title = action.title.clone();
    let edit = build(session, snapshot, &title, move |s, budget| {
        action.edits(s.file(), budget)
    })
    .await?;
    Ok((title, edit))
}

/// Computes an edit, and withholds it if the text has changed meanwhile.
pub async fn build(
    session: &Arc<Session>,
    snapshot: Arc<Snapshot>,
    title: &str,
    edits: impl FnOnce(&Snapshot, &Budget) -> std::result::Result<Vec<Edit>, String> + Send + 'static,
) -> Result<WorkspaceEdit> {
    let allowance = session.settings().command_time();
    let work =
        move |s: &Snapshot, budget: &Budget| edits(s, budget).map(|edits| s.workspace_edit(edits));
    let edit = session
        .compute(snapshot.clone(), allowance, Some(title.into()), work)
        .await?;
    if !session.is_current(&snapshot) {
        return Err(errors::stale());
    }
    edit.map_err(errors::refused)
}
