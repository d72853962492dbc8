//! `workspace/executeCommand`, and the code lenses that lead to it.

use std::sync::Arc;

use serde::Serialize;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::request::ApplyWorkspaceEdit;
use tower_lsp::lsp_types::*;

use super::arguments::{
    self, APPLY_ACTION, AutomatonChoice, CERTIFICATE, CONVERT, ConvertArgument, EVALUATE,
    EvaluateArgument, PREVIEW, SHOW_PREVIEW, read, to_json,
};
use super::session::Session;
use super::snapshot::Snapshot;
use super::{actions, errors, uri};
use crate::api::FORMS;
use crate::budget::Budget;
use crate::ide::evaluation::{self, Question};
use crate::ide::{LIVE_TIME, Pass, certificate, conversion, lenses, preview};

pub async fn execute(
    session: &Arc<Session>,
    params: ExecuteCommandParams,
) -> Result<Option<Value>> {
    let argument = params.arguments.first().unwrap_or(&Value::Null);
    match params.command.as_str() {
        CONVERT => convert(session, read(argument)?).await.map(|()| None),
        EVALUATE => evaluate(session, read(argument)?).await,
        PREVIEW => {
            let draw = |s: &Snapshot, item, budget: &Budget| {
                preview::preview(s.file(), item, |span| s.text.range(span), budget)
            };
            answer(session, read(argument)?, None, draw).await
        }
        CERTIFICATE => {
            let certify =
                |s: &Snapshot, item, budget: &Budget| certificate::certify(s.file(), item, budget);
            answer(session, read(argument)?, Some("Certifying"), certify).await
        }
        APPLY_ACTION => {
            let (title, edit) = actions::title_and_edit(session, read(argument)?).await?;
            apply(session, title, edit).await.map(|()| None)
        }
        other => Err(Error::invalid_params(format!(
            "There is no command {other}."
        ))),
    }
}

/// The picked automaton, once it has had its first pass.
async fn choose(session: &Session, pick: AutomatonChoice) -> Result<(Arc<Snapshot>, usize)> {
    let not_open = || errors::refused(format!("{} is not open.", uri::written(&pick.uri)));
    let snapshot = session.snapshot(&pick.uri).ok_or_else(not_open)?;
    if pick
        .version
        .is_some_and(|version| version != snapshot.version)
    {
        return Err(errors::stale());
    }
    session.parsed(&snapshot).await?;
    let offset = pick.position.map(|position| snapshot.text.offset(position));
    let chosen = snapshot.file().choose(pick.name.as_deref(), offset);
    let item = chosen.map_err(errors::refused)?;
    let span = snapshot.document().items[item].header;
    session
        .caught_up(&snapshot, span, Pass::First, LIVE_TIME)
        .await?;
    Ok((snapshot, item))
}

async fn convert(session: &Arc<Session>, argument: ConvertArgument) -> Result<()> {
    let ConvertArgument { pick, to } = argument;
    let Some(row) = FORMS.iter().find(|row| row.name == to) else {
        let names = Vec::from_iter(FORMS.iter().map(|row| row.name)).join(", ");
        return Err(Error::invalid_params(format!(
            "`to` must be one of {names}, not {to}."
        )));
    };
    let (snapshot, item) = choose(session, pick).await?;
    let edits =
        move |s: &Snapshot, budget: &Budget| conversion::convert(s.file(), item, row.form, budget);
    let edit = actions::build(session, snapshot, row.title, edits).await?;
    apply(session, row.title.into(), edit).await
}

async fn apply(session: &Session, label: String, edit: WorkspaceEdit) -> Result<()> {
    if !session.shared().support.apply_edit {
        return Err(errors::refused(
            "This editor takes no edits from a command. Use a code action.",
        ));
    }
    let client = session.client.clone();
    let params = ApplyWorkspaceEditParams {
        label: Some(label),
        edit,
    };
    // In a task of its own, since tower-lsp panics on the answer to a dropped request.
    let answer =
        tokio::spawn(async move { client.send_request::<ApplyWorkspaceEdit>(params).await });
    let answer = answer.await.map_err(|_| errors::panicked())??;
    if answer.applied {
        return Ok(());
    }
    let reason = answer
        .failure_reason
        .map(|reason| format!(": {reason}"))
        .unwrap_or_default();
    Err(errors::refused(format!(
        "The editor did not apply the edit{reason}."
    )))
}

async fn evaluate(session: &Arc<Session>, argument: EvaluateArgument) -> Result<Option<Value>> {
    let EvaluateArgument { pick, word, at } = argument;
    let question = match (word, at) {
        (Some(word), None) => Question::Word(word),
        (None, Some(numbers)) => Question::At(numbers),
        _ => {
            let message = "The command's argument needs a string `word` or a string `at`.";
            return Err(Error::invalid_params(message));
        }
    };
    let work = move |snapshot: &Snapshot, item, budget: &Budget| {
        evaluation::evaluate(snapshot.file(), item, &question, budget)
    };
    answer(session, pick, None, work).await
}

/// Answers a command about one automaton. With an `activity`, the user waits and sees its progress.
/// The others are sent by a preview at every keystroke.
async fn answer<T: Serialize>(
    session: &Arc<Session>,
    pick: AutomatonChoice,
    activity: Option<&str>,
    work: impl FnOnce(&Snapshot, usize, &Budget) -> std::result::Result<T, String> + Send + 'static,
) -> Result<Option<Value>> {
    let (snapshot, item) = choose(session, pick).await?;
    let title = activity.map(|activity| format!("{activity} {}", snapshot.file().name(item)));
    let time = activity.map_or(LIVE_TIME, |_| session.settings().command_time());
    let work =
        move |snapshot: &Snapshot, budget: &Budget| work(snapshot, item, budget).map(to_json);
    let answer = session.compute(snapshot, time, title, work).await?;
    answer.map(Some).map_err(errors::refused)
}

pub fn lenses(snapshot: &Snapshot) -> Vec<CodeLens> {
    let mut all = Vec::new();
    for lens in lenses::lenses(snapshot.file()) {
        let pick = AutomatonChoice {
            uri: snapshot.uri.clone(),
            name: Some(lens.name),
            position: None,
            version: None,
        };
        let mut commands = Vec::new();
        if snapshot.support.apply_edit {
            let row = lens.form.row();
            let (pick, to) = (pick.clone(), row.name.into());
            let argument = ConvertArgument { pick, to };
            commands.push(arguments::command(row.title, CONVERT, argument));
        }
        if snapshot.support.preview {
            commands.push(arguments::command("Preview", SHOW_PREVIEW, pick));
        }
        all.extend(commands.into_iter().map(|command| CodeLens {
            range: snapshot.text.range(lens.span),
            command: Some(command),
            data: None,
        }));
    }
    all
}
