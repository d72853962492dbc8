//! `let`, `assert`, and the operands that only series have.

use super::{Parsed, Parser};
use crate::syntax::Code;
use crate::syntax::lexer::Kind;
use crate::syntax::tree::*;

impl Parser<'_> {
    pub(super) fn definition(&mut self) -> Parsed<Shape> {
        self.keyword();
        self.name(Role::Series, true)?;
        self.expect(Kind::Equals, "`=`")?;
        self.expression().map(Shape::Definition)
    }

    pub(super) fn claim(&mut self) -> Parsed<Shape> {
        self.keyword();
        let measure = match self.called() {
            "dimension" => Measure::Dimension,
            "registers" => Measure::Registers,
            "affine_registers" => Measure::AffineRegisters,
            _ => return self.claim_on_series().map(Shape::Claim),
        };
        self.keyword();
        self.open_bracket();
        let series = self.expression()?;
        self.close_bracket(Kind::CloseParen, "an operator or `)`")?;
        let relation = match self.token.kind {
            Kind::EqualEqual => Relation::Equal,
            Kind::NotEqual => Relation::NotEqual,
            Kind::Less => Relation::Less,
            Kind::AtMost => Relation::AtMost,
            Kind::Greater => Relation::Greater,
            Kind::AtLeast => Relation::AtLeast,
            _ => return Err(self.expected("a comparison such as `<= 2`")),
        };
        self.bump();
        self.expect(Kind::Integer, "a whole number")?;
        let Ok(bound) = self.text[self.previous.range()].parse() else {
            return Err(self.fail(Code::Limit, self.previous, "this bound is too large"));
        };
        Ok(Shape::Claim(Claim::Bound {
            measure,
            series,
            relation,
            bound,
        }))
    }

    fn claim_on_series(&mut self) -> Parsed<Claim> {
        let left = self.expression()?;
        if self.eat_keyword("is") {
            let negated = self.eat_keyword("not");
            let property = match self.word() {
                "sequential" => Property::Sequential,
                "unambiguous" => Property::Unambiguous,
                _ => return Err(self.expected("`sequential` or `unambiguous`")),
            };
            self.keyword();
            return Ok(Claim::Is {
                series: left,
                property,
                negated,
            });
        }
        let negated = self.eat(Kind::NotEqual);
        if !negated {
            self.expect(Kind::EqualEqual, "`==`, `!=` or `is`")?;
        }
        let right = self.expression()?;
        Ok(Claim::Equal {
            left,
            right,
            negated,
        })
    }

    /// The current word if a parenthesis follows it, else the empty string.
    fn called(&self) -> &str {
        match self.after(self.token).kind {
            Kind::OpenParen => self.word(),
            _ => "",
        }
    }

    pub(super) fn series_operand(&mut self) -> Parsed<()> {
        let start = self.token.span;
        let op = match self.called() {
            "mirror" => self.call(Function::Mirror)?,
            "rename" => self.call(Function::Rename)?,
            "count" => self.call(Function::Count)?,
            "swap" => self.call(Function::Swap)?,
            "permute" => self.call(Function::Permute)?,
            "dimension" | "registers" | "affine_registers" => {
                let message =
                    "this figure can only start a claim, as in `assert dimension(f) <= 2`";
                return Err(self.fail(Code::Syntax, start, message));
            }
            _ if self.word() == "import" => self.import()?,
            _ if self.at(Kind::Tick) => self.quoted_word()?,
            _ if self.token.kind.is_name() => {
                self.take(Role::Series, false);
                self.node(start, Op::Name);
                if !self.at(Kind::OpenParen) {
                    return Ok(());
                }
                self.argument()?
            }
            _ => return Err(self.expected("a series, a number or a letter such as `'a'`")),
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
        self.bump();
        let first = self.mentions.len();
        while self.at_letter() {
            self.letter(false)?;
        }
        self.expect(Kind::Tick, "a letter or the closing `'`")?;
        Ok(SeriesOp::Word(self.run_from(first)))
    }

    /// The word of `f(a b^3)`. Only the alphabet of `f` tells how to split `ab`, so the letters are read again later.
    fn argument(&mut self) -> Parsed<SeriesOp> {
        let start = self.token.span;
        self.open_bracket();
        while self.at_letter() {
            self.letter(false)?;
            if self.eat(Kind::Caret) {
                self.expect(Kind::Integer, "a number of repetitions")?;
            }
            self.eat(Kind::Comma);
        }
        self.close_bracket(Kind::CloseParen, "a letter or `)`")?;
        Ok(SeriesOp::Value(start.to(self.previous)))
    }

    fn call(&mut self, function: Function) -> Parsed<SeriesOp> {
        let start = self.token.span;
        self.keyword();
        self.open_bracket();
        self.operators(0)?;
        let first = self.mentions.len();
        while self.eat(Kind::Comma) {
            if function == Function::Rename {
                self.letter(false)?;
                self.expect(Kind::Arrow, "`->` and the new letter")?;
                self.letter(false)?;
            } else {
                self.name(Role::Track, false)?;
            }
        }
        self.close_bracket(Kind::CloseParen, "`,` or `)`")?;
        let given = self.mentions.len() - first;
        let (fits, usage) = match function {
            Function::Mirror => (given == 0, "one series: `mirror(f)`"),
            Function::Rename => (
                given > 0,
                "a series and pairs of letters: `rename(f, a -> b)`",
            ),
            Function::Count => (given > 0, "a series and tracks: `count(f, 2)`"),
            Function::Swap => (given == 2, "a series and two tracks: `swap(f, 1, 2)`"),
            Function::Permute => (
                given > 0,
                "a series and its tracks in their new order: `permute(f, 3, 1, 2)`",
            ),
        };
        if !fits {
            let message = format!("`{}` takes {usage}", &self.text[start.range()]);
            return Err(self.fail(Code::Syntax, start.to(self.previous), message));
        }
        Ok(SeriesOp::Call(function, self.run_from(first)))
    }
}
