//! The operators that read a series: on a word, at an index, in a sum, or in a stated system.

use std::sync::Arc;

use num_bigint::BigInt;

use super::claim::Evidence;
use super::indexed::failed;
use super::series::{ItemEvaluator, Value, diagnostic_of, invalid};
use super::stopped;
use crate::automata::{Automaton, Letter, Numeration, Wa};
use crate::meaning::arithmetic::Computed;
use crate::meaning::systems::{look_up, read_systems};
use crate::meaning::{define_systems, with_systems};
use crate::sequences::{self, Expression, ExpressionKind, Index, Piece, Range, Relation};
use crate::syntax::tree::{Expr, Extent, Op, Run, SeriesOp};
use crate::syntax::{self, Code, Diagnostic, Span, is_identifier, parse_pattern, quote};

/// A pattern over `alphabet`, and its variable if it has one.
pub fn read_pattern(
    text: &str,
    alphabet: &[Letter],
) -> Result<(Vec<Piece>, Option<String>), String> {
    let pieces = parse_pattern(text, alphabet)?;
    let mut variables = pieces.iter().filter_map(|piece| piece.variable.as_ref());
    let variable = variables.next().cloned();
    if variables.any(|other| Some(other) != variable.as_ref()) {
        return Err("the exponents of a pattern have one variable, such as `k`".into());
    }
    let spelt = |piece: syntax::Segment| Piece {
        letters: piece
            .word
            .iter()
            .map(|&letter| alphabet[letter].clone())
            .collect(),
        repeated: piece.variable.is_some(),
    };
    Ok((pieces.into_iter().map(spelt).collect(), variable))
}

impl ItemEvaluator<'_> {
    /// `f(a b)`, or `f(1 0^k)`.
    pub(super) fn on_word(
        &mut self,
        automaton: &Arc<Automaton>,
        parentheses: Span,
        span: Span,
    ) -> Computed<Value> {
        let written = self
            .document
            .slice(Span::new(parentheses.start() + 1, parentheses.end() - 1));
        let name = Span::new(span.start(), parentheses.start());
        let alphabet = &automaton.signature().alphabet;
        let by_number = self.by_number(automaton, name, written.trim());
        let (pieces, variable) =
            read_pattern(written, alphabet).map_err(|message| match &by_number {
                Some((advice, index)) => {
                    invalid(parentheses, format!("{message}; {advice}")).replacing(index)
                }
                None => invalid(parentheses, message),
            })?;
        let exponents = self.variables(self.item.mentions_in(parentheses));
        if let (Some(_), Some(variable)) = (variable, exponents.into_iter().next()) {
            let along =
                ExpressionKind::Along(Arc::new(automaton.to_wa().into_owned()), pieces, variable);
            return Value::indexed(along, span);
        }
        if let Some((advice, index)) = by_number.filter(|_| !matches!(written.trim(), "1" | "ε")) {
            let message = format!(
                "{} is the value on a word; {advice}",
                quote(self.document.slice(span))
            );
            self.warnings_if_false
                .push(Diagnostic::new(Code::WordForNumber, parentheses, message).replacing(index));
        }
        let word = syntax::parse_word(written, alphabet)
            .map_err(|message| invalid(parentheses, message))?;
        let letters = pieces.into_iter().flat_map(|piece| piece.letters).collect();
        self.keep(|evaluator| Evidence::Value(evaluator.operand(name, automaton), letters));
        let value = automaton.eval(&word, self.budget);
        value.map(Value::Number).map_err(|stop| stopped(stop, span))
    }

    /// For `f(10)` where `f[10]` may be meant: the advice to give, and the text `[10]`. `None`
    /// unless the letters are digits and `written` looks like an index.
    fn by_number(
        &self,
        automaton: &Automaton,
        name: Span,
        written: &str,
    ) -> Option<(String, String)> {
        let signature = automaton.signature();
        let mut names = signature.alphabet.iter().flat_map(Letter::tracks);
        let has_digits =
            !signature.alphabet.is_empty() && names.all(|name| name.parse::<i64>().is_ok());
        let is_index = |part: &str| {
            let (base, offset) = part.split_once('-').unwrap_or((part, "0"));
            let is_number = |text: &str| text.trim().parse::<BigInt>().is_ok();
            is_number(offset) && (is_number(base) || is_identifier(base.trim()))
        };
        let parts: Vec<&str> = written.split(',').collect();
        let fits = signature.alphabet.first()?.tracks().len() == parts.len();
        if !has_digits || !fits || !parts.into_iter().all(is_index) {
            return None;
        }
        let index = format!("[{written}]");
        let meant = quote(&[self.document.slice(name).trim_end(), &index].concat());
        let condition = match signature.numeration.iter().any(Option::is_some) {
            true => "",
            false => ", once the series has a numeration system such as `as msd_2`",
        };
        Some((
            format!("the value at a number is written {meant}{condition}"),
            index,
        ))
    }

    /// `f[10]`, or `f[2*n + 1]`.
    pub(super) fn at(&mut self, series: Value, indices: Vec<Value>, span: Span) -> Computed<Value> {
        let indices = indices.into_iter().map(|index| index.into_index(span));
        let mut indices = indices.collect::<Computed<Vec<_>>>()?;
        let automaton = match series {
            Value::Series(automaton) => automaton,
            Value::Own if indices.len() == 1 => {
                return Value::indexed(ExpressionKind::Own(indices.remove(0)), span);
            }
            Value::Own => return Err(invalid(span, "a `sequence` has one index")),
            _ => return Err(invalid(span, "only a series takes an index")),
        };
        let wa = self.for_indexing(automaton, span)?;
        if indices.iter().any(Index::varies) {
            return Value::indexed(ExpressionKind::Term(wa, indices), span);
        }
        let numbers: Vec<BigInt> = indices.into_iter().map(|index| index.constant).collect();
        let value =
            sequences::value(&wa, &numbers, self.budget).map_err(|error| failed(error, span))?;
        self.keep_term(&wa, &numbers, span);
        Ok(Value::Number(value))
    }

    fn keep_term(&mut self, wa: &Wa, numbers: &[BigInt], span: Span) {
        if self.keeps_evidence
            && let Ok(Some(letters)) = sequences::numeral(wa, numbers, self.budget)
        {
            let written = self.document.slice(span);
            let name = Span::new(span.start(), span.start() + written.find('[').unwrap_or(0));
            let operand = self.operand(name, &Arc::new(Automaton::Wa(wa.clone())));
            self.keep(|_| Evidence::Value(operand, letters));
        }
    }

    /// The WA of a series that is about to be read by number.
    pub(super) fn for_indexing(
        &mut self,
        automaton: Arc<Automaton>,
        span: Span,
    ) -> Computed<Arc<Wa>> {
        if let Some((_, wa)) = self
            .indexed_series
            .iter()
            .find(|known| Arc::ptr_eq(&known.0, &automaton))
        {
            return Ok(wa.clone());
        }
        let defined = define_systems(automaton.clone(), self.loader, self.budget);
        let defined =
            defined.map_err(|error| diagnostic_of(error, Code::InvalidNumeration, span))?;
        let wa = Arc::new(defined.to_wa().into_owned());
        if self
            .operands
            .values()
            .any(|named| Arc::ptr_eq(named, &automaton))
        {
            self.indexed_series.push((automaton, wa.clone()));
        }
        Ok(wa)
    }

    pub(super) fn defined(&self, numeration: Numeration, span: Span) -> Computed<Numeration> {
        let defined = self.loader.define(&numeration, self.budget);
        defined.map_err(|error| diagnostic_of(error, Code::InvalidNumeration, span))
    }

    pub(super) fn sum(
        &mut self,
        extent: Extent,
        variables: Run,
        operands: Vec<Value>,
        span: Span,
    ) -> Computed<Value> {
        let variables = self.variables(variables.range());
        let mut operands = operands.into_iter().rev();
        let body = operands
            .next()
            .expect("a sum has a term")
            .into_expression(span)?
            .into();
        let range = |bound: Value| {
            Ok(Range {
                left: Index::sum_of(&variables),
                relation: match extent {
                    Extent::Below => Relation::Less,
                    Extent::UpTo => Relation::AtMost,
                    Extent::Pairs | Extent::All => Relation::Equal,
                },
                right: bound.into_index(span)?,
            })
        };
        let range = operands.next().map(range).transpose()?;
        match Value::indexed(
            ExpressionKind::Sum {
                variables,
                range,
                body,
            },
            span,
        )? {
            Value::Indexed(sum) if is_constant(&sum) => sequences::constant(&sum, self.budget)
                .map(Value::Number)
                .map_err(|fault| failed(fault, span)),
            sum => Ok(sum),
        }
    }

    /// `f as msd_2`.
    pub(super) fn in_systems(&mut self, value: Value, systems: Run, span: Span) -> Computed<Value> {
        let Value::Series(automaton) = value else {
            let (system, inner) = (self.one_system(systems)?, value.into_expression(span)?);
            if is_constant(&inner) {
                return Ok(Value::Indexed(inner));
            }
            let variables = Expression::free_variables([&inner]);
            let wa = self.sequence(&variables, &inner, Some(&system))?;
            let indices = variables.chunks(1).map(Index::sum_of).collect();
            return Value::indexed(ExpressionKind::Term(Arc::new(wa), indices), span);
        };
        let location = self.item.mentions[systems.range().start].span;
        let stated = look_up(
            &read_systems(self.written(systems)),
            self.loader,
            self.budget,
        );
        let stated = stated.map_err(|stop| stopped(stop, location))?;
        let (automaton, warning) = with_systems(automaton, &stated)
            .map_err(|message| Diagnostic::new(Code::InvalidNumeration, location, message))?;
        if let Some(warning) = warning {
            self.warn(Code::NumerationMismatch, location, warning);
        }
        Ok(Value::Series(automaton))
    }

    /// The value of an indexed expression without the `as` that may end it, and that system.
    pub(super) fn under_as(&mut self, expr: Expr) -> Computed<(Value, Option<Numeration>)> {
        if let [inner @ .., last] = &self.item.nodes[expr.nodes.range()]
            && let Op::Series(SeriesOp::As(systems)) = last.op
        {
            let system = self.one_system(systems)?;
            let value = self.value_of_nodes(inner, Some(system.order))?;
            return Ok((value, Some(system)));
        }
        Ok((self.value(expr)?, None))
    }

    fn one_system(&self, systems: Run) -> Computed<Numeration> {
        let location = self.item.mentions[systems.range().start].span;
        match &read_systems(self.written(systems))[..] {
            [Some(system)] => self.defined(system.clone(), location),
            _ => Err(Diagnostic::new(
                Code::InvalidNumeration,
                location,
                "an expression with indices has one numeration system",
            )),
        }
    }
}

fn is_constant(expression: &Expression) -> bool {
    Expression::free_variables([expression]).is_empty() && !expression.has_own_term()
}
