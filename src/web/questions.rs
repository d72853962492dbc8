//! The features of [`crate::ide`] for one version of the text, as JSON.

use std::sync::Arc;

use serde_json::{Value, json};

use super::limits;
use super::messages::{JsonAnswer, Pick};
use super::offsets::Offsets;
use crate::budget::Budget;
use crate::ide::actions::{self, EditorAction};
use crate::ide::edit::Edit;
use crate::ide::{
    File, HintParts, completion, findings, formatting, hints, hover, semantic_tokens,
};
use crate::syntax::{Severity, Span};

pub struct Version {
    pub file: Arc<File>,
    pub offsets: Offsets,
    offered: Vec<EditorAction>,
}

impl Version {
    pub fn new(file: Arc<File>) -> Self {
        Self {
            offsets: Offsets::new(&file.document.text),
            offered: Vec::new(),
            file,
        }
    }

    fn offset(&self, units: usize) -> usize {
        self.offsets.bytes(&self.file.document.text, units)
    }

    pub fn choose(&self, pick: &Pick) -> Result<usize, String> {
        let at_cursor = |cursor| self.file.item_in(Span::at(self.offset(cursor)));
        let named = || self.file.document.find(pick.name.as_deref()?);
        let picked = pick.cursor.and_then(at_cursor).or_else(named);
        picked.map_or_else(|| self.file.choose(None, None), Ok)
    }

    pub fn colours(&self) -> Value {
        let tokens =
            semantic_tokens::tokens(&self.file.document).take(limits::COLOURED_TOKENS.get());
        let coloured = tokens.map(|token| {
            let extent = self.offsets.extent(token.span);
            json!([extent.from, extent.to, token.kind])
        });
        coloured.collect()
    }

    pub fn marks(&self) -> Value {
        let whole = Span::new(0, self.file.document.text.len());
        let hints = hints::hints(&self.file, whole, HintParts::default());
        let hints = hints.into_iter().map(|hint| {
            let tooltip = hint.tooltip.replace(hints::MORE_TIME, "");
            json!({ "at": self.offsets.units(hint.offset), "label": hint.label, "tooltip": tooltip })
        });
        let mut diagnostics = findings::shown_diagnostics(&self.file);
        diagnostics.sort_by_key(|found| found.severity != Severity::Error);
        let diagnostics = diagnostics.into_iter().map(|found| {
            let severity = match found.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Information => "info",
            };
            let extent = self.offsets.extent(found.span);
            json!({ "extent": extent, "severity": severity, "message": found.message })
        });
        json!({ "hints": Value::from_iter(hints), "diagnostics": Value::from_iter(diagnostics) })
    }

    pub fn hover(&self, at: usize, budget: &Budget) -> Value {
        let found = hover::hover(&self.file, self.offset(at), budget);
        found.map_or(Value::Null, |(span, markup)| {
            json!({ "extent": self.offsets.extent(span), "markdown": markup.markdown() })
        })
    }

    pub fn complete(&self, at: usize) -> Value {
        let offers = completion::complete(&self.file.document, self.offset(at));
        let offers = offers.into_iter().map(|offer| {
            json!({
                "extent": self.offsets.extent(offer.replace),
                "label": offer.label,
                "detail": offer.detail,
                "text": offer.text,
            })
        });
        offers.collect()
    }

    pub fn format(&self) -> JsonAnswer {
        let edits = formatting::format(&self.file.document);
        Ok(self.edits(edits.ok_or("The text has a syntax error, so it is left as it is.")?))
    }

    /// Those at the cursor, or else those of the picked automaton.
    pub fn actions(&mut self, pick: &Pick, budget: &Budget) -> Value {
        let offer = |offset| actions::actions(&self.file, Span::at(offset), budget);
        let cursor = pick.cursor.map(|cursor| self.offset(cursor));
        let mut offered = cursor.map(offer).unwrap_or_default();
        if offered.is_empty()
            && let Ok(item) = self.choose(pick)
        {
            offered = offer(self.file.document.items[item].header.start());
        }
        self.offered = offered;
        self.offered.iter().map(|action| &*action.title).collect()
    }

    pub fn apply(&self, index: usize, title: &str, budget: &Budget) -> JsonAnswer {
        let action = self.offered.get(index).filter(|own| own.title == title);
        let action = action.ok_or("The text has changed since that was offered.")?;
        Ok(self.edits(action.edits(&self.file, budget)?))
    }

    fn edits(&self, edits: Vec<Edit>) -> Value {
        let change = |edit: Edit| {
            let extent = self.offsets.extent(edit.span);
            json!({ "from": extent.from, "to": extent.to, "insert": edit.text })
        };
        edits.into_iter().map(change).collect()
    }
}
