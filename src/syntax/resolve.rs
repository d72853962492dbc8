//! The items of a file: their names, and the order in which they can be evaluated.

use rustc_hash::FxHashSet;

use super::diagnostic::{Sink, quote};
use super::names::read_name;
use super::scopes::resolve_names;
use super::{Code, Document, limits};

impl Document {
    /// The items that a `let` or an `assert` names.
    pub fn uses(&self, index: usize) -> &[usize] {
        &self.items[index].uses
    }

    /// All that `index` depends on, each item after those it uses, and then `index` itself.
    pub fn dependencies(&self, index: usize) -> Vec<usize> {
        self.evaluation_order(index, &mut FxHashSet::default(), |_| false)
    }

    /// A depth-first order that leaves out the items already `seen`, and does not look behind a `known` one.
    pub fn evaluation_order(
        &self,
        index: usize,
        seen: &mut FxHashSet<usize>,
        known: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let mut order = Vec::new();
        let mut path = Vec::new();
        if !known(index) && seen.insert(index) {
            path.push((index, self.uses(index).iter()));
        }
        while let Some((item, uses)) = path.last_mut() {
            match uses.next() {
                Some(&used) if !known(used) && seen.insert(used) => {
                    path.push((used, self.uses(used).iter()));
                }
                Some(_) => {}
                None => {
                    order.push(*item);
                    path.pop();
                }
            }
        }
        order
    }
}

pub(super) fn resolve(document: &mut Document, sink: &mut Sink) {
    define(document, sink);
    resolve_names(document, sink);
    reject_cycles(document, sink);
}

fn define(document: &mut Document, sink: &mut Sink) {
    for (index, item) in document.items.iter().enumerate() {
        let Some(span) = item.name else { continue };
        let name = read_name(&document.text[span.range()]);
        if *document.by_name.entry(name.to_string()).or_insert(index) != index {
            let message = format!("{} is already defined above", quote(&name));
            sink.report(Code::Duplicate, span, message);
        }
    }
}

/// In a depth-first order an item comes before one that it uses only when that use closes a cycle.
fn reject_cycles(document: &mut Document, sink: &mut Sink) {
    let mut seen = FxHashSet::default();
    let mut depths: Vec<Option<usize>> = vec![None; document.items.len()];
    for root in 0..document.items.len() {
        for index in document.evaluation_order(root, &mut seen, |_| false) {
            let uses = document.uses(index);
            let cyclic = uses.iter().copied().find(|&used| depths[used].is_none());
            let below = uses.iter().filter_map(|&used| depths[used]).max();
            let depth = below.map_or(0, |depth| depth + 1);
            depths[index] = Some(depth);
            let name = |index| quote(&document.name(index).unwrap_or_default());
            let (code, message) = match cyclic {
                Some(used) if used == index => {
                    let message = format!("{} is defined from itself", name(index));
                    (Code::Cycle, message)
                }
                Some(used) => {
                    let (own, other) = (name(index), name(used));
                    let message = format!("{own} is defined from itself, through {other}");
                    (Code::Cycle, message)
                }
                None if depth == limits::LET_DEPTH.get() + 1 => {
                    let limit = limits::LET_DEPTH;
                    let message = format!("this ends a chain of more than {limit} definitions");
                    (Code::Limit, message)
                }
                None => continue,
            };
            let item = &mut document.items[index];
            sink.report(code, item.name.unwrap_or(item.header), message);
            item.broken = true;
        }
    }
}
