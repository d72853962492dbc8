//! The value of a name, from what `syntax` has resolved it to.

use std::ops::Range;

use super::series::{ItemEvaluator, Value, invalid};
use crate::automata::Order;
use crate::meaning::arithmetic::Computed;
use crate::sequences::{ExpressionKind, IndexVariable};
use crate::syntax::tree::Referent;
use crate::syntax::{Code, Span, quote};

impl ItemEvaluator<'_> {
    /// The value of the name at `span`. `order` is the digit order that an `as` around it states.
    pub(super) fn named(&mut self, span: Span, order: Option<Order>) -> Computed<Value> {
        match self.item.referent_at(span) {
            Some(Referent::Variable(id)) => {
                Value::indexed(ExpressionKind::Variable(self.index_variable(id)), span)
            }
            Some(Referent::Series(index)) => self.series_of(index, span, order),
            Some(Referent::Generator) | None => self.generator(span),
        }
    }

    /// The variable that a mention means, if it means one.
    pub(super) fn variable(&self, mention: usize) -> Option<IndexVariable> {
        match self.item.referent(mention)? {
            Referent::Variable(id) => Some(self.index_variable(id)),
            _ => None,
        }
    }

    /// The variables among these mentions.
    pub(super) fn variables(&self, mentions: Range<usize>) -> Vec<IndexVariable> {
        mentions.filter_map(|at| self.variable(at)).collect()
    }

    fn index_variable(&self, id: usize) -> IndexVariable {
        let span = self.item.mentions[self.item.variables[id].mention].span;
        let name = self.document.slice(span).into();
        IndexVariable { id, name }
    }

    fn series_of(&mut self, index: usize, span: Span, order: Option<Order>) -> Computed<Value> {
        let Some(automaton) = self.operands.get(&index) else {
            // Only a `sequence` names an item that is no operand: itself.
            return Ok(Value::Own);
        };
        let has_no_system = automaton.signature().numeration.is_empty();
        match self.aliased_import(index) {
            Some(import) if has_no_system && order == Some(Order::Lsd) => {
                self.import(import, order, span)
            }
            _ => Ok(Value::Series(automaton.clone())),
        }
    }

    /// Several blocks may give their generators one name, so the item's own series pick the field.
    fn generator(&self, span: Span) -> Computed<Value> {
        let name = self.document.name_at(span);
        let mut fields = self.fields.iter().filter(|field| field.name() == name);
        match fields.next() {
            Some(field) if fields.all(|other| other == field) => {
                Ok(Value::Number(field.generator()))
            }
            _ => {
                let message = format!(
                    "{} must be the generator of one field, that of a series named on this line",
                    quote(&name)
                );
                Err(invalid(span, message))
            }
        }
    }

    pub(super) fn warn_of_hidden_generators(&mut self) {
        for variable in &self.item.variables {
            let span = self.item.mentions[variable.mention].span;
            let name = self.document.slice(span);
            if let Some(field) = self.fields.iter().find(|field| field.name() == name) {
                let name = quote(name);
                let message =
                    format!("{name} is a variable here, and hides the generator of {field}");
                self.warn(Code::HiddenName, span, message);
            }
        }
    }
}
