//! Fixes for diagnostics, and rewrites of a block that need no analysis.

mod names;
mod states;
#[cfg(test)]
mod tests;
mod transitions;

use super::edit::{Edit, replace_item};
use crate::automata::{Automaton, Wa};
use crate::meaning::{Scope, lower};
use crate::syntax::tree::{Mention, Shape};
use crate::syntax::{
    Code, Diagnostic, Document, Form, Item, Role, Span, print_wa, quote, read_letter, show_letter,
};

/// A request for a wide range gets the fixes of its first diagnostics only.
const MAX_DIAGNOSTICS: usize = 10;
/// The most weights or transitions that a fix writes.
const MAX_WRITTEN: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
    /// The diagnostic that goes away. A rewrite that fixes nothing has none.
    pub fixes: Option<Code>,
    pub preferred: bool,
}

impl Fix {
    fn new(code: Code, title: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self {
            title: title.into(),
            edits,
            fixes: Some(code),
            preferred: false,
        }
    }

    fn preferred(self) -> Self {
        Self {
            preferred: true,
            ..self
        }
    }
}

/// A block and its names.
struct Block<'a> {
    document: &'a Document,
    index: usize,
    item: &'a Item,
    scope: Scope<'a>,
}

impl Block<'_> {
    /// A mentioned state or letter, on one line.
    fn shown(&self, mention: usize) -> String {
        let Mention { span, role, .. } = self.item.mentions[mention];
        let written = self.document.slice(span);
        if role == Role::Letter {
            show_letter(&read_letter(written))
        } else {
            written.into()
        }
    }

    fn has_matrices(&self) -> bool {
        self.item
            .statements
            .iter()
            .any(|statement| matches!(statement.shape, Shape::Matrix { .. } | Shape::Vector(..)))
    }

    /// Replaces the block with its printed form, unless that would be too long.
    fn reprint(&self, wa: &Wa, form: Form) -> Option<Edit> {
        let representation = &wa.representation;
        let written = match form {
            Form::Graph => representation.weight(),
            Form::Matrices => representation
                .dimension
                .pow(2)
                .saturating_mul(representation.matrices.len()),
        };
        let name = self.document.name(self.index)?;
        (written <= MAX_WRITTEN)
            .then(|| replace_item(self.document, self.index, &print_wa(&name, wa, form)))
    }

    fn switch_form(&self, wa: &Wa) -> Option<Fix> {
        let (form, title) = if self.has_matrices() {
            (Form::Graph, "Rewrite as a graph")
        } else {
            (Form::Matrices, "Rewrite as matrices")
        };
        let edit = self.reprint(wa, form).filter(|_| !wa.states.is_empty())?;
        Some(Fix {
            title: title.into(),
            edits: vec![edit],
            fixes: None,
            preferred: false,
        })
    }
}

/// What can be done at `range`, in the first item that it meets.
pub fn fixes(document: &Document, range: Span) -> Vec<Fix> {
    let here = |diagnostic: &&Diagnostic| diagnostic.span.meets(range);
    let mut fixes = Vec::new();
    for diagnostic in document
        .diagnostics
        .iter()
        .filter(here)
        .take(MAX_DIAGNOSTICS)
    {
        fixes.extend(match diagnostic.code {
            Code::Syntax => names::correct_keyword(document, diagnostic.span),
            Code::UnknownName => names::correct_series(document, diagnostic.span),
            Code::DecimalComma => vec![decimal_point(document, diagnostic.span)],
            _ => Vec::new(),
        });
    }
    let Some(index) = document
        .items
        .iter()
        .position(|item| item.span.meets(range))
    else {
        return fixes;
    };
    let (item, lowered) = (&document.items[index], lower(document, index));
    let block = Block {
        document,
        index,
        item,
        scope: Scope::of(&document.text, item),
    };
    for diagnostic in lowered
        .diagnostics
        .iter()
        .filter(here)
        .take(MAX_DIAGNOSTICS)
    {
        let found = match diagnostic.code {
            Code::UnknownState
            | Code::UnknownLetter
            | Code::UnknownRegister
            | Code::UnknownName => names::correct_or_declare(&block, diagnostic),
            Code::MissingTransition => transitions::complete(&block),
            Code::RepeatedTransition => transitions::merge(&block, diagnostic.span)
                .into_iter()
                .collect(),
            _ => Vec::new(),
        };
        let new: Vec<_> = found
            .into_iter()
            .filter(|fix| !fixes.contains(fix))
            .collect();
        fixes.extend(new);
    }
    fixes.extend(
        lowered
            .automaton
            .as_ref()
            .and_then(|automaton| states::remove_useless(&block, automaton, range)),
    );
    if let Some(Automaton::Wa(wa)) = &lowered.automaton {
        fixes.extend(block.switch_form(wa));
    }
    fixes
}

fn decimal_point(document: &Document, span: Span) -> Fix {
    let text = document.slice(span).replace(',', ".");
    Fix::new(
        Code::DecimalComma,
        format!("Change to {}", quote(&text)),
        vec![Edit { span, text }],
    )
    .preferred()
}
