//! Adding the transitions that a CRA lacks, and merging those that a WA repeats.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::block::NamedBlock;
use super::fix::Fix;
use super::names::declare;
use crate::algebra::Scalar;
use crate::ide::edit::{insert_after, replace_statement};
use crate::ide::limits;
use crate::meaning::{parse_field, parse_weight};
use crate::syntax::tree::{End, Expr, Run, Shape, Statement};
use crate::syntax::{Code, Role, Span, show_letter, show_name};

/// Both ways to make a CRA total: a missing letter changes nothing, or it makes the value 0 for
/// good.
pub(super) fn complete(block: &NamedBlock) -> Vec<Fix> {
    let (scope, mut present) = (&block.scope, FxHashSet::default());
    for statement in &block.item.statements {
        if let Shape::Move(arrow, _) = statement.shape {
            present.extend(
                arrow
                    .letters
                    .range()
                    .filter_map(|letter| scope.number(arrow.source).zip(scope.number(letter))),
            );
        }
    }
    let too_many =
        scope.states.names.len() * scope.letters.names.len() - present.len() > limits::FIX_WEIGHTS;
    let Some(last) = block.item.statements.last().filter(|_| !too_many) else {
        return Vec::new();
    };
    let letters: Vec<_> = scope.letters.names.iter().map(show_letter).collect();
    let missing = |state| -> Vec<_> {
        (0..letters.len())
            .filter(|letter| !present.contains(&(state, *letter)))
            .map(|letter| &*letters[letter])
            .collect()
    };
    let gaps = scope
        .states
        .names
        .iter()
        .enumerate()
        .map(|(state, name)| (show_name(name), missing(state).join(", ")));
    let gaps: Vec<_> = gaps.filter(|(_, letters)| !letters.is_empty()).collect();

    let mut sink = String::from("sink");
    while block
        .item
        .mentions_of(Role::State)
        .any(|mention| block.document.name_at(mention.span) == sink)
    {
        sink.push('_');
    }
    let loops: Vec<_> = gaps
        .iter()
        .map(|(state, letters)| format!("{state} -> {state} on {letters}"))
        .collect();
    let mut to_sink: Vec<_> = gaps
        .iter()
        .map(|(state, letters)| format!("{state} -> {sink} on {letters}"))
        .collect();
    to_sink.push(format!("{sink} -> {sink} on {}", letters.join(", ")));
    let add = |statements| insert_after(block.document, last.span, statements);
    let sink_edits = declare(block, Role::State, &sink)
        .into_iter()
        .chain([add(&to_sink)])
        .collect();
    vec![
        Fix::new(
            Code::MissingTransition,
            "Add the missing transitions, as loops",
            vec![add(&loops)],
        )
        .preferred(),
        Fix::new(
            Code::MissingTransition,
            "Add the missing transitions, to a new state with output 0",
            sink_edits,
        ),
    ]
}

/// What the statements that may repeat one another have in common.
#[derive(PartialEq)]
enum Group {
    Between(usize, usize),
    At(End),
}

/// A statement's group, the letters or states that it lists, and its weight.
fn parts(block: &NamedBlock, statement: &Statement) -> Option<(Group, Run, Option<Expr>)> {
    match statement.shape {
        Shape::Edge(arrow, weight) => Some((
            Group::Between(
                block.scope.number(arrow.source)?,
                block.scope.number(arrow.target)?,
            ),
            arrow.letters,
            weight,
        )),
        Shape::Weights(end, states, weight) => Some((Group::At(end), states, weight)),
        _ => None,
    }
}

/// Replaces the statement at `span`, and those that share a letter or a state with it, by their
/// sums.
pub(super) fn merge(block: &NamedBlock, span: Span) -> Option<Fix> {
    let (document, statements) = (block.document, &block.item.statements);
    let (group, own, _) = parts(
        block,
        statements
            .iter()
            .find(|statement| statement.span.touches(span.end()))?,
    )?;
    let own: FxHashSet<_> = own
        .range()
        .map(|mention| block.scope.number(mention))
        .collect();
    let field = statements
        .iter()
        .find(|statement| matches!(statement.shape, Shape::Field(_)));
    let field = field
        .map_or(Ok(None), |statement| {
            parse_field(
                &document.slice(statement.span)["field".len()..],
                block.budget,
            )
        })
        .ok()?;
    let (mut merged, mut totals) = (Vec::new(), BTreeMap::new());
    for statement in statements {
        let Some((_, listed, weight)) = parts(block, statement).filter(|parts| parts.0 == group)
        else {
            continue;
        };
        if listed
            .range()
            .any(|mention| own.contains(&block.scope.number(mention)))
        {
            let weight = weight
                .map_or(Ok(Scalar::ONE), |expr| {
                    parse_weight(document.slice(expr.span), field.as_ref(), block.budget)
                })
                .ok()?;
            for mention in listed.range() {
                totals
                    .entry(block.scope.number(mention)?)
                    .or_insert((mention, Scalar::ZERO))
                    .1 += &weight;
            }
            merged.push(statement.span);
        }
    }
    let state = |number: usize| show_name(&block.scope.states.names[number]);
    let (head, title) = match group {
        Group::Between(source, target) => (
            format!("{} -> {} on", state(source), state(target)),
            "Merge the repeated transitions",
        ),
        Group::At(End::Initial) => ("initial".into(), "Merge the repeated initial weights"),
        Group::At(End::Final) => ("final".into(), "Merge the repeated final weights"),
    };
    let totals: Vec<_> = totals.into_values().collect();
    let line = |same: &[(usize, Scalar)]| {
        let names: Vec<_> = same
            .iter()
            .map(|(mention, _)| block.shown(*mention))
            .collect();
        let weight = if same[0].1.is_one() {
            String::new()
        } else {
            format!(" : {}", same[0].1)
        };
        format!("{head} {}{weight}", names.join(", "))
    };
    let mut lines: Vec<_> = totals.chunk_by(|a, b| a.1 == b.1).map(line).collect();
    let edits = merged
        .into_iter()
        .map(|span| replace_statement(document, span, &std::mem::take(&mut lines)));
    Some(Fix::new(Code::RepeatedTransition, title, edits.collect()).preferred())
}
