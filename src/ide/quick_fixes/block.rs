//! The block that a fix works on.

use super::fix::Fix;
use crate::automata::Wa;
use crate::budget::Budget;
use crate::ide::edit::{Edit, replace_item};
use crate::ide::limits;
use crate::meaning::Scope;
use crate::syntax::tree::{Mention, Shape};
use crate::syntax::{Document, Item, Layout, Role, print_wa, read_letter, show_letter};

/// A block and its names.
pub(super) struct NamedBlock<'a> {
    pub document: &'a Document,
    pub index: usize,
    pub item: &'a Item,
    pub scope: Scope<'a>,
    pub budget: &'a Budget,
}

impl NamedBlock<'_> {
    /// A mentioned state or letter, on one line.
    pub fn shown(&self, mention: usize) -> String {
        let Mention { span, role, .. } = self.item.mentions[mention];
        let written = self.document.slice(span);
        if role == Role::Letter {
            show_letter(&read_letter(written))
        } else {
            written.into()
        }
    }

    pub fn has_matrices(&self) -> bool {
        self.item
            .statements
            .iter()
            .any(|statement| matches!(statement.shape, Shape::Matrix { .. } | Shape::Vector(..)))
    }

    /// Replaces the block with its printed form, unless that would be too long.
    pub fn reprint(&self, wa: &Wa, form: Layout) -> Option<Edit> {
        let representation = &wa.representation;
        let written = match form {
            Layout::Graph => representation.nonzeros(),
            Layout::Matrices => representation
                .dimension
                .pow(2)
                .saturating_mul(representation.matrices.len()),
        };
        let name = self.document.name(self.index)?;
        (written <= limits::FIX_WEIGHTS).then(|| {
            replace_item(
                self.document,
                self.index,
                &print_wa(&name, wa, form),
                self.budget,
            )
        })
    }

    pub fn switch_form(&self, wa: &Wa) -> Option<Fix> {
        let (form, title) = if self.has_matrices() {
            (Layout::Graph, "Rewrite as a graph")
        } else {
            (Layout::Matrices, "Rewrite as matrices")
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
