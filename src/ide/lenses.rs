//! Code lenses. They do not depend on the analysis, so the text does not jump while one types.

use super::file::File;
use crate::api::Form;
use crate::invariants::Class;
use crate::syntax::{ItemKind, Span};

pub struct Lens {
    pub span: Span,
    pub name: String,
    pub form: Form,
}

pub fn lenses(file: &File) -> Vec<Lens> {
    let lens = |index: usize| {
        let (item, name) = (&file.document.items[index], file.name(index));
        let form = match item.kind {
            ItemKind::Cra => Form::Wa,
            _ => Form::minimal_cra(Class::Linear),
        };
        // A command finds its automaton by name, and a repeated name means the first.
        let span = item
            .name
            .filter(|_| file.document.find(&name) == Some(index))?;
        Some(Lens { span, name, form })
    };
    file.automata().filter_map(lens).collect()
}
