//! `workspace/executeCommand`, and the code lenses that lead to it.

use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::request::ApplyWorkspaceEdit;
use tower_lsp::lsp_types::*;

use super::session::{Session, query};
use super::snapshot::Snapshot;
use super::{actions, errors};
use crate::budget::Budget;
use crate::ide::conversion::{self, Conversion};
use crate::ide::{Effort, evaluation, lenses, preview};

pub const APPLY_ACTION: &str = "wa.applyAction";
const CONVERT: &str = "wa.convert";
const EVALUATE: &str = "wa.evaluate";
const PREVIEW: &str = "wa.preview";
pub const ALL: [&str; 4] = [CONVERT, EVALUATE, PREVIEW, APPLY_ACTION];
/// The one command that the client carries out.
pub const SHOW_PREVIEW: &str = "wa.showPreview";

/// For the commands that a preview sends at every keystroke.
const LIVE_BUDGET: Duration = Duration::from_secs(3);

const TARGETS: [(&str, Conversion); 6] = [
    ("linear-cra", Conversion::LINEAR_CRA),
    ("affine-cra", Conversion::AFFINE_CRA),
    ("minimal-wa", Conversion::MinimalWa),
    ("wa", Conversion::Wa),
    ("sequential", Conversion::Sequential),
    ("unambiguous", Conversion::Unambiguous),
];

#[derive(Deserialize)]
struct Choice {
    uri: Url,
    name: Option<String>,
    position: Option<Position>,
    version: Option<i32>,
}

pub async fn execute(session: &Session, params: ExecuteCommandParams) -> Result<Option<Value>> {
    let argument = params.arguments.first().unwrap_or(&Value::Null);
    match params.command.as_str() {
        CONVERT => convert(session, argument).await.map(|()| None),
        EVALUATE => evaluate(session, argument).await.map(Some),
        PREVIEW => show(session, argument).await.map(Some),
        APPLY_ACTION => {
            let (title, edit) = actions::redeem(session, parse(argument)?).await?;
            apply(session, title, edit).await.map(|()| None)
        }
        other => Err(Error::invalid_params(format!(
            "There is no command {other}."
        ))),
    }
}

fn parse<T: DeserializeOwned>(argument: &Value) -> Result<T> {
    let invalid =
        |error| Error::invalid_params(format!("The command's argument is invalid: {error}."));
    T::deserialize(argument).map_err(invalid)
}

fn text_field(argument: &Value, key: &str) -> Result<String> {
    let missing =
        || Error::invalid_params(format!("The command's argument needs a string `{key}`."));
    argument[key].as_str().map(String::from).ok_or_else(missing)
}

/// The automaton that the argument picks, once the background has had a first look at it.
async fn choose(session: &Session, argument: &Value) -> Result<(Arc<Snapshot>, usize)> {
    let choice: Choice = parse(argument)?;
    let not_open = || errors::refused(format!("{} is not open.", choice.uri));
    let snapshot = session.snapshot(&choice.uri).ok_or_else(not_open)?;
    if choice
        .version
        .is_some_and(|version| version != snapshot.version)
    {
        return Err(errors::stale());
    }
    let chosen = query(snapshot.clone(), move |snapshot| {
        let offset = choice
            .position
            .map(|position| snapshot.text.offset(position));
        let item = snapshot.file().choose(choice.name.as_deref(), offset);
        item.map(|item| (item, snapshot.document().items[item].header))
    });
    let (item, span) = chosen.await?.map_err(errors::refused)?;
    session
        .caught_up(&snapshot, span, Effort::Glance, LIVE_BUDGET)
        .await?;
    Ok((snapshot, item))
}

async fn convert(session: &Session, argument: &Value) -> Result<()> {
    let to = text_field(argument, "to")?;
    let Some(&(_, target)) = TARGETS.iter().find(|(name, _)| *name == to) else {
        let names = TARGETS.map(|(name, _)| name).join(", ");
        return Err(Error::invalid_params(format!(
            "`to` must be one of {names}, not {to}."
        )));
    };
    let (snapshot, item) = choose(session, argument).await?;
    let edits =
        move |s: &Snapshot, budget: &Budget| conversion::convert(s.file(), item, target, budget);
    let edit = actions::build(session, snapshot, target.title(), edits).await?;
    apply(session, target.title().into(), edit).await
}

async fn apply(session: &Session, label: String, edit: WorkspaceEdit) -> Result<()> {
    if !session.state().support.apply_edit {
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

async fn evaluate(session: &Session, argument: &Value) -> Result<Value> {
    let word = text_field(argument, "word")?;
    let (snapshot, item) = choose(session, argument).await?;
    let work = move |snapshot: &Snapshot, budget: &Budget| {
        let run =
            evaluation::evaluate(snapshot.file(), item, &word, budget).map_err(errors::refused)?;
        let steps = run
            .steps
            .iter()
            .map(|step| json!({"letter": step.letter, "state": step.state, "values": step.values}));
        Ok(json!({
            "name": snapshot.file().name(item),
            "value": run.value,
            "graph": run.graph,
            "registers": run.registers,
            "steps": Value::from_iter(steps),
        }))
    };
    session.compute(snapshot, LIVE_BUDGET, None, work).await?
}

async fn show(session: &Session, argument: &Value) -> Result<Value> {
    let (snapshot, item) = choose(session, argument).await?;
    let work = move |snapshot: &Snapshot, budget: &Budget| {
        let file = snapshot.file();
        let preview = preview::preview(file, item, budget).map_err(errors::refused)?;
        let graphs = preview.graphs.iter().map(|graph| {
            let states = graph.states.iter().map(|state| {
                let range = state.span.map(|span| snapshot.text.range(span));
                json!({"id": state.id, "name": state.name, "range": range})
            });
            json!({
                "kind": graph.kind,
                "title": graph.title,
                "dot": graph.dot.as_ref().ok(),
                "message": graph.dot.as_ref().err(),
                "states": Value::from_iter(states),
            })
        });
        let [linear, affine] = preview.fronts;
        Ok(json!({
            "name": file.name(item),
            "names": Value::from_iter(file.automata().map(|item| file.name(item))),
            "summary": preview.summary,
            "alphabet": preview.alphabet,
            "graphs": Value::from_iter(graphs),
            "fronts": {"linear": linear, "affine": affine},
        }))
    };
    session.compute(snapshot, LIVE_BUDGET, None, work).await?
}

pub fn lenses(snapshot: &Snapshot) -> Vec<CodeLens> {
    let mut all = Vec::new();
    for lens in lenses::lenses(snapshot.file()) {
        let mut add = |title: &str, command: &str, argument| {
            all.push(CodeLens {
                range: snapshot.text.range(lens.span),
                command: Some(Command::new(
                    title.into(),
                    command.into(),
                    Some(vec![argument]),
                )),
                data: None,
            });
        };
        let target = TARGETS
            .iter()
            .find(|(_, target)| *target == lens.conversion);
        if let Some((to, target)) = target.filter(|_| snapshot.support.apply_edit) {
            add(
                target.title(),
                CONVERT,
                json!({"uri": snapshot.uri, "name": lens.name, "to": to}),
            );
        }
        if snapshot.support.preview {
            add(
                "Preview",
                SHOW_PREVIEW,
                json!({"uri": snapshot.uri, "name": lens.name}),
            );
        }
    }
    all
}
