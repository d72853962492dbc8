//! The ranges through which a selection grows.

use crate::syntax::tree::{Item, Row, Shape};
use crate::syntax::{Document, Span};

/// From the innermost to the whole text. Each holds the one before it.
pub fn selection_ranges(document: &Document, offset: usize) -> Vec<Span> {
    let mut spans = vec![Span::new(0, document.text.len())];
    spans.extend(&document.comments);
    if let Some(item) = document.item_at(offset).map(|index| &document.items[index]) {
        spans.extend([item.span, item.header]);
        spans.extend(item.mentions.iter().map(|mention| mention.span));
        spans.extend(item.nodes.iter().map(|node| node.span));
        for statement in item
            .statements
            .iter()
            .filter(|statement| statement.span.touches(offset))
        {
            spans.push(statement.span);
            parts(item, &statement.shape, &mut spans);
        }
    }
    spans.retain(|span| span.touches(offset));
    spans.sort_by_key(|span| span.range().len());
    // Two neighbours can both touch the cursor, and only one of them belongs to the chain.
    spans.dedup_by(|outer, inner| {
        outer == inner || outer.start() > inner.start() || outer.end() < inner.end()
    });
    spans
}

fn parts(item: &Item, shape: &Shape, spans: &mut Vec<Span>) {
    let mut row =
        |row: &Row| spans.extend(row.entries.iter().map(|entry| entry.span).chain([row.span]));
    match shape {
        Shape::Vector(_, vector) => row(vector),
        Shape::Matrix { brackets, rows, .. } => {
            rows.iter().for_each(row);
            spans.push(*brackets);
        }
        Shape::Edge(_, Some(expr))
        | Shape::Weights(_, _, Some(expr))
        | Shape::Definition(expr)
        | Shape::Indexed(_, expr) => spans.push(expr.span),
        Shape::Rule(left, right, _) => spans.extend([left.span, right.span]),
        Shape::Start(_, updates) | Shape::Move(_, updates) => {
            spans.extend(updates.iter().flat_map(|update| {
                [
                    update.value.span,
                    item.mentions[update.register].span.to(update.value.span),
                ]
            }));
        }
        _ => {}
    }
}
