//! The names of the commands, and the argument that each takes.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Command, Position, Url};

pub const APPLY_ACTION: &str = "wa.applyAction";
pub const CERTIFICATE: &str = "wa.certificate";
pub const CONVERT: &str = "wa.convert";
pub const EVALUATE: &str = "wa.evaluate";
pub const PREVIEW: &str = "wa.preview";
pub const COMMANDS: &[&str] = &[CONVERT, EVALUATE, PREVIEW, APPLY_ACTION, CERTIFICATE];
/// The one command that the client carries out.
pub const SHOW_PREVIEW: &str = "wa.showPreview";

/// An automaton of an open document: by name, else by position, else the first.
#[derive(Clone, Deserialize, Serialize)]
pub struct AutomatonChoice {
    pub uri: Url,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<Position>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<i32>,
}

#[derive(Deserialize, Serialize)]
pub struct ConvertArgument {
    #[serde(flatten)]
    pub pick: AutomatonChoice,
    pub to: String,
}

#[derive(Deserialize)]
pub struct EvaluateArgument {
    #[serde(flatten)]
    pub pick: AutomatonChoice,
    pub word: Option<String>,
    pub at: Option<String>,
}

/// Names an action that was offered for one revision of a document.
#[derive(Deserialize, Serialize)]
pub struct ActionId {
    pub uri: Url,
    pub revision: u64,
    pub index: usize,
}

pub fn read<T: DeserializeOwned>(argument: &Value) -> Result<T> {
    let invalid =
        |error| Error::invalid_params(format!("The command's argument is invalid: {error}."));
    T::deserialize(argument).map_err(invalid)
}

pub fn to_json(value: impl Serialize) -> Value {
    serde_json::to_value(value).expect("no argument or reply holds a map")
}

pub fn command(title: &str, name: &str, argument: impl Serialize) -> Command {
    Command::new(title.into(), name.into(), Some(vec![to_json(argument)]))
}
