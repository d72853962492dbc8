//! One version of a document, as a request sees it.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use tower_lsp::lsp_types::{
    DocumentChanges, Location, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit,
    TextEdit, Url, WorkspaceEdit,
};

use super::support::Support;
use super::text::Text;
use super::uri;
use crate::budget::Budget;
use crate::ide::actions::EditorAction;
use crate::ide::edit::Edit;
use crate::ide::{Cache, File};
use crate::syntax::{Document, Span};

pub struct Snapshot {
    pub uri: Url,
    pub version: i32,
    /// Unlike the client's version, it changes with an imported file and is never used again.
    pub revision: u64,
    pub text: Text,
    pub support: Support,
    /// The actions offered for this text. They go with it, so none can outlive an edit.
    pub offered: Mutex<Vec<Arc<EditorAction>>>,
    cache: Arc<Cache>,
    /// It holds `None` if parsing has panicked.
    file: OnceLock<Option<Arc<File>>>,
}

impl Snapshot {
    pub fn new(
        uri: Url,
        version: i32,
        text: Text,
        support: Support,
        cache: Arc<Cache>,
    ) -> Arc<Self> {
        static REVISIONS: AtomicU64 = AtomicU64::new(0);
        Arc::new(Self {
            uri,
            version,
            revision: REVISIONS.fetch_add(1, Ordering::Relaxed),
            text,
            support,
            offered: Mutex::default(),
            cache,
            file: OnceLock::new(),
        })
    }

    pub fn next(&self, version: i32, text: Text) -> Arc<Self> {
        Self::new(
            self.uri.clone(),
            version,
            text,
            self.support,
            self.cache.clone(),
        )
    }

    /// Parses on first use, so call it on a worker. A version that nobody asks about is free.
    pub fn file(&self) -> &Arc<File> {
        let parse = || {
            let (text, home) = (self.text.contents(), uri::home(&self.uri));
            File::new(&text, home, &self.cache, &Budget::new(File::LOWERING_TIME))
        };
        let file = self
            .file
            .get_or_init(|| catch_unwind(AssertUnwindSafe(parse)).ok());
        file.as_ref().expect("this text could not be parsed")
    }

    pub fn is_parsed(&self) -> bool {
        self.file.get().is_some()
    }

    /// Whether `file` is its parsed text.
    pub fn has(&self, file: &Arc<File>) -> bool {
        matches!(self.file.get(), Some(Some(own)) if Arc::ptr_eq(own, file))
    }

    pub fn document(&self) -> &Document {
        &self.file().document
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.text.range(span))
    }

    pub fn text_edit(&self, edit: Edit) -> TextEdit {
        TextEdit::new(self.text.range(edit.span), edit.text)
    }

    /// With the version, the client itself refuses the edit if the text has moved on.
    pub fn workspace_edit(&self, edits: Vec<Edit>) -> WorkspaceEdit {
        let edits = edits.into_iter().map(|edit| self.text_edit(edit));
        if !self.support.versioned_edits {
            return WorkspaceEdit::new(HashMap::from([(self.uri.clone(), edits.collect())]));
        }
        let edit = TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier::new(
                self.uri.clone(),
                self.version,
            ),
            edits: edits.map(OneOf::Left).collect(),
        };
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(vec![edit])),
            ..Default::default()
        }
    }
}
