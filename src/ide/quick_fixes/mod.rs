//! Fixes for diagnostics, and rewrites of a block that need no analysis.

mod block;
mod findings;
mod fix;
mod names;
mod states;
mod transitions;

use self::block::NamedBlock;
pub use self::fix::Fix;
use super::file::File;
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::ide::limits;
use crate::meaning::{Scope, lower};
use crate::syntax::{Code, Diagnostic, Document, Span};

/// What can be done at `range`, in the first item that it meets.
pub fn all(file: &File, range: Span, budget: &Budget) -> Vec<Fix> {
    let mut all = findings::fixes(file, range, limits::FIXED_DIAGNOSTICS.get());
    all.extend(fixes(&file.document, range, budget));
    all
}

/// The fixes that follow from the text alone.
pub(super) fn fixes(document: &Document, range: Span, budget: &Budget) -> Vec<Fix> {
    let here = |diagnostic: &&Diagnostic| diagnostic.span.meets(range);
    let mut fixes = Vec::new();
    for diagnostic in document
        .diagnostics
        .iter()
        .filter(here)
        .take(limits::FIXED_DIAGNOSTICS.get())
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
    let Ok(lowered) = lower(document, index, budget) else {
        return fixes;
    };
    let item = &document.items[index];
    let block = NamedBlock {
        document,
        index,
        item,
        scope: Scope::of(&document.text, item),
        budget,
    };
    for diagnostic in lowered
        .diagnostics
        .iter()
        .filter(here)
        .take(limits::FIXED_DIAGNOSTICS.get())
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
    Fix::change(Code::DecimalComma, span, text).preferred()
}
