//! Removing useless states. In a graph, only the statements that name them change.

use super::block::NamedBlock;
use super::fix::Fix;
use crate::automata::Automaton;
use crate::ide::edit::{Edit, insert_before, replace_statement};
use crate::syntax::tree::{Shape, Statement};
use crate::syntax::{Code, Layout, Role, Span, show_letter};

/// Offered on the block's first line and on each mention of a useless state.
pub(super) fn remove_useless(
    block: &NamedBlock,
    automaton: &Automaton,
    range: Span,
) -> Option<Fix> {
    let useful = match automaton {
        Automaton::Wa(wa) => wa.representation.useful(),
        Automaton::Cra(cra) => cra.access_words().iter().map(Option::is_some).collect(),
    };
    let is_kept = |mention: usize| {
        block
            .scope
            .number(mention)
            .is_none_or(|state| useful[state])
    };
    let mut mentions = block.item.mentions.iter().enumerate();
    let pointed = block.item.header.meets(range)
        || mentions.any(|(at, m)| m.role == Role::State && m.span.meets(range) && !is_kept(at));
    let title = match useful.iter().filter(|useful| !**useful).count() {
        0 => return None,
        _ if !pointed => return None,
        1 => "Remove the useless state".into(),
        count => format!("Remove the {count} useless states"),
    };
    let edits = match automaton {
        Automaton::Wa(wa) if block.has_matrices() => {
            vec![block.reprint(&wa.trim(), Layout::Matrices)?]
        }
        _ => prune(block, &is_kept),
    };
    Some(Fix::new(Code::UselessState, title, edits).preferred())
}

fn prune(block: &NamedBlock, is_kept: &impl Fn(usize) -> bool) -> Vec<Edit> {
    let letters = &block.scope.letters;
    let (mut edits, mut read) = (Vec::new(), vec![letters.declared; letters.names.len()]);
    for statement in &block.item.statements {
        match (remainder(block, statement, is_kept), &statement.shape) {
            (Some(remainder), _) => edits.push((statement.span, remainder)),
            (None, Shape::Edge(arrow, _) | Shape::Move(arrow, _)) => {
                arrow
                    .letters
                    .range()
                    .filter_map(|letter| block.scope.number(letter))
                    .for_each(|letter| read[letter] = true);
            }
            _ => {}
        }
    }
    // A letter that only useless transitions read would leave an undeclared alphabet with them.
    let mut declaration = None;
    if read.contains(&false) {
        let alphabet = format!(
            "alphabet {}",
            letters
                .names
                .iter()
                .map(show_letter)
                .collect::<Vec<_>>()
                .join(", ")
        );
        let first = block
            .item
            .statements
            .iter()
            .find(|statement| !matches!(statement.shape, Shape::Field(_)))
            .map(|statement| statement.span);
        match edits.first_mut().filter(|(span, _)| Some(*span) == first) {
            Some((_, remainder)) => remainder.insert(0, alphabet),
            None => declaration = first.map(|span| insert_before(block.document, span, &alphabet)),
        }
    }
    let edits = edits
        .iter()
        .map(|(span, remainder)| replace_statement(block.document, *span, remainder));
    declaration.into_iter().chain(edits).collect()
}

/// What is left of a statement that names a useless state.
fn remainder(
    block: &NamedBlock,
    statement: &Statement,
    is_kept: &impl Fn(usize) -> bool,
) -> Option<Vec<String>> {
    let (states, weight) = match statement.shape {
        Shape::Edge(arrow, _) | Shape::Move(arrow, _) => {
            return (!is_kept(arrow.source) || !is_kept(arrow.target)).then(Vec::new);
        }
        Shape::Declaration(Role::State, states) => (states.range(), None),
        Shape::Weights(_, states, weight) => (states.range(), weight),
        _ => return None,
    };
    let kept: Vec<_> = states
        .clone()
        .filter(|state| is_kept(*state))
        .map(|state| block.shown(state))
        .collect();
    let weight = weight.map_or(String::new(), |expr| {
        format!(" : {}", block.document.slice(expr.span))
    });
    let line = format!(
        "{} {}{weight}",
        block.shown(states.start - 1),
        kept.join(", ")
    );
    (kept.len() < states.len()).then(|| Vec::from_iter((!kept.is_empty()).then_some(line)))
}
