//! `let`, `assert`, and the operands that only series have.

use std::str::FromStr;

use super::{Parsed, Parser};
use crate::syntax::functions::Arguments;
use crate::syntax::keywords::is_reserved_in_series;
use crate::syntax::lexer::Kind;
use crate::syntax::scopes::is_bare;
use crate::syntax::tree::*;
use crate::syntax::word::opens_tuple;
use crate::syntax::{Code, Span, limits, quote};

impl<'a> Parser<'a> {
    pub(super) fn definition(&mut self) -> Parsed<Shape> {
        self.keyword();
        self.name(Role::Series, true)?;
        if self.at(Kind::OpenParen) {
            let message = "a sequence is defined with square brackets, as in `let d[n] = f[n + 1]`";
            return Err(self.fail(Code::Syntax, self.token.span, message));
        }
        let parameters = match self.at(Kind::OpenBracket) {
            true => Some(self.parameters()?),
            false => None,
        };
        self.expect(Kind::Equals, "`=`")?;
        let value = self.expression()?;
        Ok(match parameters {
            Some(parameters) => Shape::Indexed(parameters, value),
            None => Shape::Definition(value),
        })
    }

    pub(super) fn claim(&mut self) -> Parsed<Shape> {
        self.keyword();
        let claim = match self.measure() {
            Some(measure) => self.bound(measure)?,
            None => self.claim_on_series()?,
        };
        let lower_bounds = match claim {
            Claim::Compare { .. } => self.lower_bounds()?,
            _ => Vec::new(),
        };
        Ok(Shape::Claim(claim, lower_bounds))
    }

    fn measure(&self) -> Option<Measure> {
        let word = self.called();
        let found = Measure::NAMED.iter().find(|named| named.0 == word);
        found.map(|named| named.1)
    }

    fn property(&mut self) -> Parsed<Property> {
        if let Some(named) = Property::NAMED.iter().find(|named| named.0 == self.word()) {
            self.keyword();
            return Ok(named.1);
        }
        let words: Vec<_> = Property::NAMED.iter().map(|named| quote(named.0)).collect();
        let (last, others) = words.split_last().expect("there are properties");
        Err(self.expected(&format!("{} or {last}", others.join(", "))))
    }

    fn bound(&mut self, measure: Measure) -> Parsed<Claim> {
        self.keyword();
        self.open_bracket();
        let series = self.expression()?;
        self.close_bracket(Kind::CloseParen, "an operator or `)`")?;
        let relation = self.relation("a comparison such as `<= 2`")?;
        let bound = self.whole_number()?;
        Ok(Claim::Bound {
            measure,
            series,
            relation,
            bound,
        })
    }

    fn relation(&mut self, expected: &str) -> Parsed<Relation> {
        let relation = match self.token.kind {
            Kind::EqualEqual => Relation::Equal,
            Kind::NotEqual => Relation::NotEqual,
            Kind::Less => Relation::Less,
            Kind::AtMost => Relation::AtMost,
            Kind::Greater => Relation::Greater,
            Kind::AtLeast => Relation::AtLeast,
            _ => return Err(self.expected(expected)),
        };
        self.bump();
        Ok(relation)
    }

    pub(super) fn whole_number<T: FromStr>(&mut self) -> Parsed<T> {
        self.expect(Kind::Integer, "a whole number")?;
        let number = self.text[self.previous.range()].parse();
        number.map_err(|_| self.fail(Code::Limit, self.previous, "this bound is too large"))
    }

    fn claim_on_series(&mut self) -> Parsed<Claim> {
        let left = self.expression()?;
        if self.eat_keyword("is") {
            let negated = self.eat_keyword("not");
            let property = self.property()?;
            return Ok(Claim::Is {
                series: left,
                property,
                negated,
            });
        }
        let relation = self.relation("`==`, `!=` or `is`")?;
        let right = self.expression()?;
        Ok(Claim::Compare {
            left,
            relation,
            right,
        })
    }

    /// The current word if it may be a built-in function, else the empty string. The file's own
    /// names win over all but the functions of the first release.
    fn called(&self) -> &'a str {
        let word = self.word();
        let is_own = self.own_names.contains(&word) && !is_reserved_in_series(word);
        match self.after(self.token).kind {
            Kind::OpenParen if !is_own || word == "sum" && self.opens_range() => word,
            _ => "",
        }
    }

    pub(super) fn series_operand(&mut self) -> Parsed<()> {
        let start = self.token.span;
        if self.measure().is_some() {
            let message = "this figure can only start a claim, as in `assert dimension(f) <= 2`";
            return Err(self.fail(Code::Syntax, start, message));
        }
        let op = match Function::named(self.called()) {
            Some(function) => self.call(function)?,
            None if self.called() == "sum" => self.sum()?,
            None if self.word() == "import" => self.import()?,
            None if self.at(Kind::Tick) => self.quoted_word()?,
            None if self.token.kind.is_name() => {
                let is_variable =
                    self.in_index && self.at(Kind::Identifier) && is_bare(self.text, start);
                let role = if is_variable {
                    Role::Variable
                } else {
                    Role::Series
                };
                self.take(role, false);
                self.node(start, Op::Name);
                if !self.at(Kind::OpenParen) {
                    return Ok(());
                }
                self.argument(start)?
            }
            None if self.in_index => return Err(self.expected("a number or a variable")),
            None => return Err(self.expected("a series, a number or a letter such as `'a'`")),
        };
        self.node(start, Op::Series(op));
        Ok(())
    }

    fn import(&mut self) -> Parsed<SeriesOp> {
        self.keyword();
        let picks = &self.text[self.after(self.token).span.range()] == "from";
        let mut name = None;
        if picks {
            name = Some(self.name(Role::Imported, false)?);
            self.keyword();
        }
        let path = self.name(Role::Path, false)?;
        Ok(SeriesOp::Import(self.run_from(name.unwrap_or(path))))
    }

    fn at_letter(&self) -> bool {
        self.token.kind.is_name() || self.at(Kind::Minus) || self.at(Kind::OpenParen)
    }

    fn quoted_word(&mut self) -> Parsed<SeriesOp> {
        self.in_word = true;
        self.bump();
        let first = self.mentions.len();
        while self.at_letter() {
            self.letter(false)?;
        }
        self.in_word = false;
        self.expect(Kind::Tick, "a letter or the closing `'`")?;
        Ok(SeriesOp::Word(self.run_from(first)))
    }

    /// The word of `f(a b^3 (b a)^k)`. Only the alphabet of `f` tells how to split `ab`, so the
    /// letters are read again later.
    fn argument(&mut self, name: Span) -> Parsed<SeriesOp> {
        let start = self.token.span;
        self.group(name)?;
        Ok(SeriesOp::Value(start.to(self.previous)))
    }

    fn group(&mut self, name: Span) -> Parsed<()> {
        if self.open.len() > limits::NESTING {
            return Err(self.too_deep());
        }
        let start = self.token.span;
        self.open_bracket();
        while self.at_letter() {
            match self.at(Kind::OpenParen) && !opens_tuple(self.text, self.token) {
                true => self.group(name)?,
                false => drop(self.letter(false)?),
            }
            if self.eat(Kind::Caret) {
                self.repetitions()?;
            }
            self.eat(Kind::Comma);
        }
        if matches!(
            self.token.kind,
            Kind::Plus | Kind::Times | Kind::Slash | Kind::OpenBracket
        ) {
            return Err(self.index_in_parentheses(name, start));
        }
        self.close_bracket(Kind::CloseParen, "a letter or `)`")
    }

    /// `3`, `k`, or `(2*k + 1)`.
    fn repetitions(&mut self) -> Parsed<()> {
        let enclosed = self.at(Kind::OpenParen);
        if enclosed {
            self.open_bracket();
        }
        loop {
            match self.token.kind {
                Kind::Identifier => drop(self.take(Role::Variable, false)),
                _ => self.expect(Kind::Integer, "a number of repetitions, or `k`")?,
            }
            if !enclosed {
                return Ok(());
            }
            if !self.eat(Kind::Times) && !self.eat(Kind::Plus) {
                return self.close_bracket(Kind::CloseParen, "`*`, `+` or `)`, as in `^(2*k + 1)`");
            }
        }
    }

    /// Whoever writes `f(n + 1)` means `f[n + 1]`.
    fn index_in_parentheses(&mut self, name: Span, open: Span) -> super::Abandoned {
        let (mut depth, mut token) = (1, self.token);
        while !matches!(token.kind, Kind::Newline | Kind::End) {
            depth += usize::from(token.kind == Kind::OpenParen);
            depth -= usize::from(token.kind == Kind::CloseParen);
            if depth == 0 {
                break;
            }
            token = self.after(token);
        }
        if depth > 0 {
            return self.expected("a letter or `)`");
        }
        let index = format!("[{}]", &self.text[open.end()..token.span.start()]);
        let meant = quote(&[&self.text[name.range()], &index].concat());
        let message =
            format!("round brackets take a word; the value at a number is written {meant}");
        let diagnostic = crate::syntax::Diagnostic::new(Code::Syntax, open.to(token.span), message);
        self.sink.push(diagnostic.replacing(index));
        super::Abandoned
    }

    fn call(&mut self, function: Function) -> Parsed<SeriesOp> {
        let (start, entry) = (self.token.span, function.entry());
        self.keyword();
        self.open_bracket();
        self.operators(0)?;
        let (mut first, mut given) = (self.mentions.len(), 0);
        let (most, expected) = match entry.arguments {
            Arguments::Numbers(count) => (count - 1, "an operator or `)`"),
            _ => (usize::MAX, "`,` or `)`"),
        };
        while given < most && self.eat(Kind::Comma) {
            given += 1;
            match entry.arguments {
                Arguments::LetterPairs => {
                    self.letter(false)?;
                    self.expect(Kind::Arrow, "`->` and the new letter")?;
                    self.letter(false)?;
                }
                Arguments::Tracks(_) => drop(self.name(Role::Track, false)?),
                Arguments::Series | Arguments::Nothing | Arguments::Numbers(_) => {
                    self.operators(0)?;
                    first = self.mentions.len();
                }
            }
        }
        self.close_bracket(Kind::CloseParen, expected)?;
        let fits = match entry.arguments {
            Arguments::Tracks(Some(count)) => given == count,
            Arguments::Tracks(None) | Arguments::LetterPairs => given > 0,
            expressions => 1 + given == expressions.operands(),
        };
        if !fits {
            let message = format!("`{}` takes {}", entry.keyword.word, entry.usage);
            return Err(self.fail(Code::Syntax, start.to(self.previous), message));
        }
        Ok(SeriesOp::Call(function, self.run_from(first)))
    }
}
