//! Expressions, by rising precedence: `as`, `+ -`, `&`, `* /`, signs, `^`. Weights and series share them.

use super::{Parsed, Parser};
use crate::syntax::lexer::Kind;
use crate::syntax::tree::*;
use crate::syntax::{Code, Span, limits};

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        let (start, first) = (self.token.span, self.nodes.len());
        self.operators(0)?;
        let span = start.to(self.previous);
        if matches!(self.nodes[first..], [lone] if lone.op == Op::Number && lone.span == span) {
            self.nodes.pop();
            self.bytes -= size_of::<Node>();
        }
        self.bytes += size_of::<Expr>();
        let earlier = if self.context == ItemKind::Sequence {
            first
        } else {
            0
        };
        if !self.in_block() && self.nodes.len() - earlier > limits::SERIES_TERMS {
            let limit = limits::SERIES_TERMS;
            let message = format!(
                "a `let`, an `assert` or a rule may hold at most {limit} operands and operators"
            );
            return Err(self.fail(Code::Limit, start, message));
        }
        let nodes = Run::new(first, self.nodes.len());
        Ok(Expr { span, nodes })
    }

    pub(super) fn node(&mut self, start: Span, op: Op) {
        let span = start.to(self.previous);
        self.bytes += size_of::<Node>();
        self.nodes.push(Node { span, op });
    }

    /// Reads operands joined by operators of precedence `lowest` or more.
    pub(super) fn operators(&mut self, lowest: u8) -> Parsed<()> {
        let start = self.token.span;
        self.signed()?;
        loop {
            let (precedence, op) = match self.token.kind {
                Kind::Plus => (0, Op::Binary(Binary::Add)),
                Kind::Minus => (0, Op::Binary(Binary::Subtract)),
                Kind::Ampersand if !self.in_block() => (1, Op::Series(SeriesOp::Hadamard)),
                Kind::Times => (2, Op::Binary(Binary::Multiply)),
                Kind::Slash => (2, Op::Binary(Binary::Divide)),
                _ if lowest == 0 && !self.in_block() && self.word() == "as" => {
                    return self.stated_systems(start);
                }
                _ => return self.reject_juxtaposition(),
            };
            if precedence < lowest {
                return Ok(());
            }
            self.bump();
            if op == Op::Binary(Binary::Multiply) && !self.in_block() {
                self.reject_bare_star()?;
            }
            self.operators(precedence + 1)?;
            self.node(start, op);
        }
    }

    fn stated_systems(&mut self, start: Span) -> Parsed<()> {
        self.keyword();
        let systems = self.systems()?;
        self.node(start, Op::Series(SeriesOp::As(systems)));
        if let Kind::Plus | Kind::Minus | Kind::Times | Kind::Ampersand = self.token.kind {
            let message =
                "`as` binds loosest, so an operand with it needs parentheses: `(f as msd_2)`";
            return Err(self.fail(Code::Syntax, self.token.span, message));
        }
        Ok(())
    }

    /// Whoever writes `f* - g` means a star, and must not get the product of `f` and `-g`.
    fn reject_bare_star(&mut self) -> Parsed<()> {
        let message = match self.token.kind {
            kind if kind.is_name() => return Ok(()),
            Kind::Decimal | Kind::Tick | Kind::OpenParen => return Ok(()),
            Kind::Plus | Kind::Minus => {
                "the star is written `f^*`, and a factor with a sign needs parentheses"
            }
            _ => "a factor is missing after this `*`; the star is written `f^*`",
        };
        Err(self.fail(Code::Syntax, self.previous, message))
    }

    fn reject_juxtaposition(&mut self) -> Parsed<()> {
        let operand = matches!(
            self.token.kind,
            Kind::Identifier | Kind::OpenParen | Kind::Tick
        );
        let links = self.word() == "is" || !self.in_block() && matches!(self.word(), "as" | "for");
        if !operand || links {
            return Ok(());
        }
        let message = match &self.text[self.previous.range()] {
            "sqrt" | "Sqrt" | "cbrt" => {
                "a root needs a field: declare `field Q(r) where r^2 = 2` in the block, and write `r`"
            }
            _ => "an operator is missing here: a product is written with `*`, as in `2*X`",
        };
        Err(self.fail(Code::Syntax, self.token.span, message))
    }

    pub(super) fn too_deep(&mut self) -> super::Abandoned {
        let message = format!(
            "an expression may be nested at most {} deep",
            limits::NESTING
        );
        self.fail(Code::Limit, self.token.span, message)
    }

    /// Every recursion of the parser passes through here, so this is where its depth is bounded.
    fn signed(&mut self) -> Parsed<()> {
        if self.nesting > limits::NESTING {
            return Err(self.too_deep());
        }
        self.nesting += 1;
        let start = self.token.span;
        if self.eat(Kind::Minus) {
            self.signed()?;
            self.node(start, Op::Negate);
        } else if self.eat(Kind::Plus) {
            self.signed()?;
        } else {
            self.operand()?;
            if !self.in_block() && self.at(Kind::OpenBracket) {
                self.indices(start)?;
            }
            self.powers(start)?;
        }
        self.nesting -= 1;
        Ok(())
    }

    fn powers(&mut self, start: Span) -> Parsed<()> {
        while self.eat(Kind::Caret) {
            if !self.in_block() && self.eat(Kind::Times) {
                self.node(start, Op::Series(SeriesOp::Star));
            } else {
                self.signed()?;
                self.node(start, Op::Binary(Binary::Power));
            }
        }
        Ok(())
    }

    fn operand(&mut self) -> Parsed<()> {
        let start = self.token.span;
        match self.token.kind {
            Kind::Integer | Kind::Decimal => {
                self.bump();
                self.node(start, Op::Number);
            }
            Kind::OpenParen => {
                self.open_bracket();
                self.operators(0)?;
                self.close_bracket(Kind::CloseParen, "an operator or `)`")?;
            }
            _ if !self.in_block() => return self.series_operand(),
            Kind::Identifier => {
                let role = match self.context {
                    ItemKind::Cra => Role::Register,
                    _ => Role::Generator,
                };
                self.take(role, false);
                self.node(start, Op::Name);
            }
            _ if self.context == ItemKind::Cra => {
                return Err(self.expected("a number or a register"));
            }
            _ => return Err(self.expected("a number")),
        }
        Ok(())
    }
}
