//! Blocks, and the statements of a `wa` and a `cra`.

use super::{Parsed, Parser};
use crate::syntax::Code;
use crate::syntax::diagnostic::quote;
use crate::syntax::lexer::Kind;
use crate::syntax::tree::*;

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Item {
        let start = self.token.span;
        let opened = self.header();
        let header = start.to(self.previous);
        let mut statements = Vec::new();
        let closed = loop {
            self.skip_newlines();
            if self.eat(Kind::CloseBrace) {
                break true;
            }
            if self.starts_item(self.token) {
                break false;
            }
            statements.push(self.statement(match self.context {
                ItemKind::Sequence => Self::sequence_statement,
                _ => Self::block_statement,
            }));
        };
        if opened && !closed {
            self.sink
                .report(Code::Unclosed, header, "this block has no closing `}`");
        }
        let mut item = self.finish_item(start.to(self.previous), header, statements, closed);
        // The generator is known only now, as `field` need not come first.
        if let Some(generator) = item.generator() {
            let generator = &self.text[generator.range()];
            for mention in &mut item.mentions {
                let used = mention.role == Role::Register && !mention.declares;
                if used && &self.text[mention.span.range()] == generator {
                    mention.role = Role::Generator;
                }
            }
        }
        item
    }

    /// Whether the opening brace was found.
    fn header(&mut self) -> bool {
        self.keyword();
        let named = self.name(Role::Series, true).is_ok();
        if self.next_line().kind == Kind::OpenBrace {
            self.skip_newlines();
        }
        if named && !self.at(Kind::OpenBrace) {
            self.expected("`{`");
        }
        while !self.at(Kind::OpenBrace) && !self.at_statement_end() {
            self.bump();
        }
        self.eat(Kind::OpenBrace)
    }

    fn block_statement(&mut self) -> Parsed<Shape> {
        let second = self.after(self.token);
        if second.kind == Kind::Arrow {
            return self.transition();
        }
        let is_wa = self.context == ItemKind::Wa;
        let read: fn(&mut Self) -> Parsed<Shape> = match (self.word(), is_wa) {
            ("field", _) => Self::field,
            ("numeration", _) => |p| p.systems().map(Shape::Numeration),
            ("alphabet", _) => |p| p.declaration(Role::Letter),
            ("states", _) => |p| p.declaration(Role::State),
            ("initial", true) => |p| p.weights(End::Initial),
            ("final", true) | ("output", false) => |p| p.weights(End::Final),
            ("matrix", true) => Self::matrix,
            ("registers", false) => |p| p.declaration(Role::Register),
            ("initial", false) => |p| Ok(Shape::Start(p.name(Role::State, false)?, p.updates()?)),
            ("final", false) => |p| p.misplaced("a `cra` gives its values with `output q : X`"),
            ("matrix", false) => |p| p.misplaced("a `cra` has updates, not matrices"),
            ("output", true) => {
                |p| p.misplaced("a `wa` gives its final weights with `final q : w`")
            }
            ("registers", true) => |p| p.misplaced("a `wa` has no registers; a `cra` has"),
            _ => return self.unknown_statement(second.kind),
        };
        self.keyword();
        read(self)
    }

    fn misplaced(&mut self, message: &str) -> Parsed<Shape> {
        Err(self.fail(Code::Syntax, self.previous, message))
    }

    fn unknown_statement(&mut self, second: Kind) -> Parsed<Shape> {
        if !self.at(Kind::Identifier) || !(second.is_name() || second == Kind::OpenBracket) {
            return match self.token.kind.is_name() {
                true => self.transition(),
                false => Err(self.expected("a statement")),
            };
        }
        let keywords = match self.context {
            ItemKind::Wa => "`initial`, `final`, `matrix`",
            _ => "`registers`, `initial`, `output`",
        };
        let message = format!(
            "{} starts no statement: expected `field`, `numeration`, `alphabet`, `states`, {keywords} or `p -> q on a`",
            quote(self.word())
        );
        Err(self.fail(Code::Syntax, self.token.span, message))
    }

    pub(super) fn field(&mut self) -> Parsed<Shape> {
        if !matches!(self.word(), "Q" | "ℚ") {
            return Err(self.expected("`Q`, or a number field such as `Q(r) where r^2 = 2`"));
        }
        self.bump();
        if !self.at(Kind::OpenParen) {
            return Ok(Shape::Field(None));
        }
        self.open_bracket();
        let generator = self.name(Role::Generator, true)?;
        self.close_bracket(Kind::CloseParen, "`)`")?;
        if !self.eat_keyword("where") {
            return Err(self.expected("`where` and the generator's equation"));
        }
        let left = self.expression()?;
        self.expect(Kind::Equals, "`=`")?;
        let right = self.expression()?;
        Ok(Shape::Field(Some(Extension {
            generator,
            left,
            right,
        })))
    }

    fn names(&mut self, role: Role, declares: bool) -> Parsed<Run> {
        let first = self.mentions.len();
        self.separated(|p| match role {
            Role::Letter => p.letter(declares).map(drop),
            _ => p.name(role, declares).map(drop),
        })?;
        Ok(self.run_from(first))
    }

    fn declaration(&mut self, role: Role) -> Parsed<Shape> {
        Ok(Shape::Declaration(role, self.names(role, true)?))
    }

    fn weights(&mut self, end: End) -> Parsed<Shape> {
        let is_wa = self.context == ItemKind::Wa;
        if is_wa && self.at(Kind::OpenBracket) {
            return Ok(Shape::Vector(end, self.row()?));
        }
        let states = self.names(Role::State, false)?;
        if !is_wa && !self.at(Kind::Colon) {
            return Err(self.expected("`:` and the output"));
        }
        Ok(Shape::Weights(end, states, self.weight()?))
    }

    fn weight(&mut self) -> Parsed<Option<Expr>> {
        if self.at_statement_end() {
            return Ok(None);
        }
        self.expect(Kind::Colon, "`,`, `:` or the end of the line")?;
        self.expression().map(Some)
    }

    fn transition(&mut self) -> Parsed<Shape> {
        let source = self.name(Role::State, false)?;
        self.expect(Kind::Arrow, "`->`")?;
        let target = self.name(Role::State, false)?;
        if !self.eat_keyword("on") {
            return Err(self.expected("`on` and a letter"));
        }
        let letters = self.names(Role::Letter, false)?;
        let arrow = Arrow {
            source,
            target,
            letters,
        };
        Ok(match self.context {
            ItemKind::Wa => Shape::Edge(arrow, self.weight()?),
            _ => Shape::Move(arrow, self.updates()?),
        })
    }

    fn updates(&mut self) -> Parsed<Vec<Update>> {
        let mut updates = Vec::new();
        if !self.at_statement_end() {
            self.expect(Kind::Colon, "`:` or the end of the line")?;
            self.separated(|p| {
                let register = p.name(Role::Register, false)?;
                p.expect(Kind::Assign, "`:=`")?;
                let value = p.expression()?;
                updates.push(Update { register, value });
                Ok(())
            })?;
        }
        updates.shrink_to_fit();
        Ok(updates)
    }

    fn matrix(&mut self) -> Parsed<Shape> {
        let letter = self.letter(false)?;
        let start = self.token.span;
        let rows = self.bracketed("`[` and the rows", Self::row)?;
        let brackets = start.to(self.previous);
        Ok(Shape::Matrix {
            letter,
            brackets,
            rows,
        })
    }

    fn row(&mut self) -> Parsed<Row> {
        let start = self.token.span;
        let entries = self.bracketed("a row in brackets", Self::expression)?;
        let span = start.to(self.previous);
        self.bytes += size_of::<Row>();
        Ok(Row { span, entries })
    }

    /// `[x, y]`, which may be empty or end with a comma.
    fn bracketed<T>(&mut self, what: &str, element: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if !self.at(Kind::OpenBracket) {
            return Err(self.expected(what));
        }
        self.open_bracket();
        let mut elements = Vec::new();
        while !self.at(Kind::CloseBracket) {
            elements.push(element(self)?);
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        self.close_bracket(Kind::CloseBracket, "`,` or `]`")?;
        elements.shrink_to_fit();
        Ok(elements)
    }
}
