//! Fixes for diagnostics, and rewrites of a block that need no analysis.

mod block;
mod findings;
mod fix;
mod names;
mod states;
mod transitions;

use self::block::NamedBlock;
pub use self::fix::Fix;
use self::fix::{fixable, item_in};
use super::file::File;
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::meaning::{Scope, lower};
use crate::syntax::{Code, Document, Span};

/// What can be done at `range`, in the first item that it meets.
pub fn all(file: &File, range: Span, budget: &Budget) -> Vec<Fix> {
    let mut all = findings::fixes(file, range);
    all.extend(fixes(&file.document, range, budget));
    all
}

/// The fixes that follow from the text alone.
pub(super) fn fixes(document: &Document, range: Span, budget: &Budget) -> Vec<Fix> {
    let mut fixes = Vec::new();
    for diagnostic in fixable(&document.diagnostics, range) {
        fixes.extend(match diagnostic.code {
            Code::Syntax => names::correct_keyword(document, diagnostic.span),
            Code::UnknownName => names::correct_series(document, diagnostic.span),
            Code::DecimalComma => vec![decimal_point(document, diagnostic.span)],
            _ => Vec::new(),
        });
    }
    let Some(index) = item_in(document, range) else {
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
    for diagnostic in fixable(&lowered.diagnostics, range) {
        let mut found = match diagnostic.code {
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
        found.retain(|fix| !fixes.contains(fix));
        fixes.extend(found);
    }
    if let Some(automaton) = &lowered.automaton {
        fixes.extend(states::remove_useless(&block, automaton, range));
        if let Automaton::Wa(wa) = automaton {
            fixes.extend(block.switch_form(wa));
        }
    }
    fixes
}

fn decimal_point(document: &Document, span: Span) -> Fix {
    let text = document.slice(span).replace(',', ".");
    Fix::change(Code::DecimalComma, span, text).preferred()
}
