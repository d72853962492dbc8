//! What the page asks and what it is told. `editors/web/src/messages.ts` has the same types.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::ide::evaluation::Question;

/// One line of JSON. Only `store` has more bytes after that line. Offsets count UTF-16 units.
#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Request {
    /// The text has a new version.
    Change {
        text: String,
    },
    /// Does the next piece of the schedule's work.
    Work,
    /// Keeps a file, for `open` and for imports.
    Store {
        name: String,
    },
    /// A stored file as `.wa` text.
    Open {
        name: String,
    },
    Export {
        pick: Pick,
        to: String,
    },
    Certify {
        pick: Pick,
    },
    Hover {
        at: usize,
    },
    Complete {
        at: usize,
    },
    Format,
    Actions {
        pick: Pick,
    },
    /// The edits of one of the actions that were last offered.
    Apply {
        index: usize,
        title: String,
    },
    Preview {
        pick: Pick,
    },
    Evaluate {
        pick: Pick,
        question: Question,
    },
}

/// The automaton at the cursor, else the one of that name, else the first.
#[derive(Deserialize)]
pub struct Pick {
    pub cursor: Option<usize>,
    pub name: Option<String>,
}

/// The result, or why there is none in words for the user.
pub type JsonAnswer = Result<Value, String>;

#[derive(Serialize)]
pub struct Reply {
    pub answer: JsonAnswer,
    /// All the hints and diagnostics, if any may have changed.
    pub marks: Option<Value>,
    /// Whether `work` has something to do.
    pub busy: bool,
}
