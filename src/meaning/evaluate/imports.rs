//! Imports, and the digit order that an `as` states for them.

use super::series::{ItemEvaluator, Value, diagnostic_of};
use crate::automata::{Numeration, Order};
use crate::meaning::Import;
use crate::meaning::arithmetic::Computed;
use crate::meaning::systems::read_systems;
use crate::syntax::tree::{Binary, Document, Item, Node, Op, Referent, Role, Run, SeriesOp, Shape};
use crate::syntax::{Code, Span, limits};

pub fn stated_order(systems: &[Option<Numeration>]) -> Option<Order> {
    systems.iter().flatten().next().map(|system| system.order)
}

/// For each node, the order that the nearest `as` above it states. It passes down only through
/// operators that do not reorder digits.
pub(super) fn stated_orders(
    document: &Document,
    item: &Item,
    nodes: &[Node],
    outer: Option<Order>,
) -> Vec<Option<Order>> {
    let mut orders = vec![None; nodes.len()];
    let mut pending = vec![outer];
    for (node, order) in nodes.iter().zip(&mut orders).rev() {
        *order = pending.pop().flatten();
        let below = match node.op {
            Op::Series(SeriesOp::As(systems)) => {
                let written = item.mentions[systems.range()].iter();
                stated_order(&read_systems(
                    written.map(|mention| document.slice(mention.span)),
                ))
            }
            Op::Negate | Op::Series(SeriesOp::Hadamard) => *order,
            Op::Binary(binary) if binary != Binary::Power => *order,
            _ => None,
        };
        pending.extend(std::iter::repeat_n(below, node.op.arity()));
    }
    orders
}

impl<'a> ItemEvaluator<'a> {
    /// The import whose name and path are the `mentions` of `item`. Faults are shown at `span`.
    pub(super) fn import(
        &mut self,
        (item, mentions): (&Item, Run),
        order: Option<Order>,
        span: Span,
    ) -> Computed<Value> {
        let mentions = &item.mentions[mentions.range()];
        let read = |role| {
            let mention = mentions.iter().find(|mention| mention.role == role)?;
            Some(self.document.name_at(mention.span).into_owned())
        };
        let import = Import {
            path: read(Role::Path).unwrap_or_default(),
            name: read(Role::Imported),
            order,
        };
        let loaded = self.loader.load(&import, self.budget);
        let loaded = loaded.map_err(|error| diagnostic_of(error, Code::Import, span))?;
        for warning in loaded.warnings {
            self.warn(Code::ImportWarning, span, warning);
        }
        self.fields
            .extend(loaded.automaton.signature().field.clone());
        self.imported.push(loaded.automaton.clone());
        Ok(Value::Series(loaded.automaton))
    }

    /// The import that the item `index` stands for, if it is `let f = import …` or a chain of names
    /// for that.
    pub(super) fn aliased_import(&self, mut index: usize) -> Option<(&'a Item, Run)> {
        for _ in 0..limits::LET_DEPTH.get() {
            let item = &self.document.items[index];
            let Shape::Definition(_) = item.statements.first()?.shape else {
                return None;
            };
            let [Node { op, span }] = item.nodes[..] else {
                return None;
            };
            match (op, item.referent_at(span)) {
                (Op::Series(SeriesOp::Import(mentions)), _) => return Some((item, mentions)),
                (Op::Name, Some(Referent::Series(named))) => index = named,
                _ => return None,
            }
        }
        None
    }
}
