//! What only sequences have: indices, sums, `as`, `for`, and the rules of a `sequence` block.

use super::{Parsed, Parser};
use crate::automata::Numeration;
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::tree::*;
use crate::syntax::{Code, Span, read_name};

/// In a list of systems, it stands for a track that writes no number.
pub const NO_SYSTEM: &str = "none";

impl Parser<'_> {
    /// `msd_2`, or `msd_2, none, lsd_fib`. A comma before anything else is left for the caller.
    pub(super) fn systems(&mut self) -> Parsed<Run> {
        let first = self.mentions.len();
        loop {
            if !self.is_system(self.token) {
                return Err(self.expected("a numeration system such as `msd_2` or `lsd_fib`"));
            }
            self.take(Role::Numeration, false);
            let continues = self.in_block() || self.is_system(self.after(self.token));
            if !continues || !self.eat(Kind::Comma) {
                return Ok(self.run_from(first));
            }
        }
    }

    fn is_system(&self, token: Token) -> bool {
        let name = read_name(&self.text[token.span.range()]);
        token.kind.is_name() && (name == NO_SYSTEM || name.parse::<Numeration>().is_ok())
    }

    /// The `[m, n]` of `let f[m, n]`.
    pub(super) fn parameters(&mut self) -> Parsed<Run> {
        let first = self.mentions.len();
        self.open_bracket();
        self.separated(|p| p.name(Role::Variable, true).map(drop))?;
        self.close_bracket(Kind::CloseBracket, "`,` or `]`")?;
        let parameters = self.run_from(first);
        self.open_scope(parameters);
        Ok(parameters)
    }

    /// Brings declared variables into scope, from the end of the last token.
    fn open_scope(&mut self, declared: Run) {
        let scope = Span::at(self.previous.end());
        self.bytes += declared.range().len() * size_of::<Variable>();
        let variables = declared.range().map(|mention| Variable { mention, scope });
        self.variables.extend(variables);
    }

    /// Ends the scopes that are still open, among those of the variables from `first` on.
    pub(super) fn close_scopes(&mut self, first: usize) {
        for variable in &mut self.variables[first..] {
            if variable.scope.range().is_empty() {
                variable.scope = variable.scope.to(self.previous);
            }
        }
    }

    /// The `[2*n + 1, m]` after the operand that began at `start`.
    pub(super) fn indices(&mut self, start: Span) -> Parsed<()> {
        let mut count = 0;
        self.open_bracket();
        self.separated(|p| {
            count += 1;
            p.index()
        })?;
        self.close_bracket(Kind::CloseBracket, "an operator, `,` or `]`")?;
        self.node(start, Op::Series(SeriesOp::Index(count)));
        Ok(())
    }

    /// An expression in which every bare name is a variable.
    fn index(&mut self) -> Parsed<()> {
        let outer = std::mem::replace(&mut self.in_index, true);
        let parsed = self.operators(0);
        self.in_index = outer;
        parsed
    }

    /// Whether `sum(` is followed by a range such as `i <`, so that it cannot be a series called
    /// `sum` applied to a word.
    pub(super) fn opens_range(&self) -> bool {
        let variable = self.after(self.after(self.token));
        variable.kind == Kind::Identifier
            && matches!(
                self.after(variable).kind,
                Kind::Less | Kind::AtMost | Kind::Plus
            )
    }

    pub(super) fn sum(&mut self) -> Parsed<SeriesOp> {
        self.keyword();
        self.open_bracket();
        let first = self.name(Role::Variable, true)?;
        let extent = if self.eat(Kind::Less) {
            Extent::Below
        } else if self.eat(Kind::AtMost) {
            Extent::UpTo
        } else if self.eat(Kind::Plus) {
            self.name(Role::Variable, true)?;
            self.expect(Kind::EqualEqual, "`==`, as in `sum(i + j == n, …)`")?;
            Extent::Pairs
        } else {
            Extent::All
        };
        let variables = self.run_from(first);
        if extent != Extent::All {
            self.index()?;
        }
        self.expect(Kind::Comma, "a range and `,`, as in `sum(i < n, f[i])`")?;
        let outer = self.variables.len();
        self.open_scope(variables);
        self.operators(0)?;
        self.close_bracket(Kind::CloseParen, "an operator or `)`")?;
        self.close_scopes(outer);
        Ok(SeriesOp::Sum(extent, variables))
    }

    /// `for n >= 2, m > 0`, if the statement goes on so.
    pub(super) fn lower_bounds(&mut self) -> Parsed<Vec<LowerBound>> {
        let mut lower_bounds = Vec::new();
        if !self.eat_keyword("for") {
            return Ok(lower_bounds);
        }
        self.separated(|p| {
            let variable = p.name(Role::Variable, false)?;
            let strict = p.eat(Kind::Greater);
            if !strict {
                p.expect(Kind::AtLeast, "a lower bound, as in `for n >= 2`")?;
            }
            let least = p.whole_number::<u32>()?;
            let least = u64::from(least) + u64::from(strict);
            lower_bounds.push(LowerBound { variable, least });
            Ok(())
        })?;
        Ok(lower_bounds)
    }

    pub(super) fn sequence_statement(&mut self) -> Parsed<Shape> {
        let second = self.after(self.token).kind;
        if self.word() == "numeration" && second != Kind::OpenBracket {
            self.keyword();
            return self.systems().map(Shape::Numeration);
        }
        if self.word() == "field" && second != Kind::OpenBracket {
            self.keyword();
            // The generator's equation is read as in any other block.
            self.context = ItemKind::Wa;
            let field = self.field();
            self.context = ItemKind::Sequence;
            return field;
        }
        if second != Kind::OpenBracket {
            let message = "a `sequence` holds `numeration msd_2`, perhaps a `field`, and rules such as `s[2*n] = s[n]`";
            return Err(self.fail(Code::Syntax, self.token.span, message));
        }
        let left = self.expression()?;
        self.expect(Kind::Equals, "`=`")?;
        let right = self.expression()?;
        Ok(Shape::Rule(left, right, self.lower_bounds()?))
    }
}
