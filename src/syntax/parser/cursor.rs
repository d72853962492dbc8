//! Moving through the tokens: where a statement ends, how an error is worded, and where reading resumes.

use super::{Abandoned, Parsed, Parser};
use crate::syntax::diagnostic::{Sink, quote};
use crate::syntax::keywords::{KeywordContext, keyword};
use crate::syntax::lexer::{Kind, Token, token_at};
use crate::syntax::{Code, ItemKind, Span, limits};

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut parser = Self {
            text,
            token: token_at("", 0),
            previous: Span::at(0),
            open: Vec::new(),
            nesting: 0,
            context: ItemKind::Wa,
            in_index: false,
            statement_start: 0,
            in_word: false,
            hash_is_letter: None,
            own_names: Vec::new(),
            mentions: Vec::new(),
            nodes: Vec::new(),
            variables: Vec::new(),
            comments: Vec::new(),
            bytes: 0,
            sink: Sink::default(),
        };
        parser.advance();
        parser
    }

    pub(super) fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    /// The current token's text if it is an identifier, else the empty string.
    pub(super) fn word(&self) -> &'a str {
        self.word_of(self.token)
    }

    fn word_of(&self, token: Token) -> &'a str {
        match token.kind {
            Kind::Identifier => &self.text[token.span.range()],
            _ => "",
        }
    }

    pub(super) fn after(&self, token: Token) -> Token {
        token_at(self.text, token.span.end())
    }

    /// The first token of the next line that holds any code.
    pub(super) fn next_line(&self) -> Token {
        let mut token = self.token;
        while matches!(token.kind, Kind::Newline | Kind::Comment) {
            token = self.after(token);
        }
        token
    }

    fn advance(&mut self) {
        self.token = self.after(self.token);
        if self.at(Kind::Comment) && self.in_word && self.hash_is_letter() {
            self.token = self.token.hash_as_letter();
        } else if self.at(Kind::Comment) {
            self.bytes += size_of::<Span>();
            self.comments.push(self.token.span);
            self.token = self.after(self.token);
        }
        if self.bytes > limits::TREE_BYTES {
            self.token = token_at(self.text, self.text.len());
        }
    }

    /// Whether `#` inside a quoted word is a letter, as in `'#'`. It starts a comment instead if
    /// the statement parses that way, which it can when the word goes on over several lines in
    /// brackets.
    fn hash_is_letter(&mut self) -> bool {
        *self.hash_is_letter.get_or_insert_with(|| {
            let mut trial = Parser {
                context: self.context,
                own_names: self.own_names.clone(),
                hash_is_letter: Some(false),
                ..Parser::new(&self.text[self.statement_start..])
            };
            let read = match self.context {
                ItemKind::Let => Parser::definition,
                ItemKind::Assert => Parser::claim,
                _ => Parser::sequence_statement,
            };
            trial.whole_line(read).is_err()
        })
    }

    pub(super) fn skip_newlines(&mut self) {
        while self.at(Kind::Newline) {
            self.advance();
        }
    }

    /// Takes a token. A statement goes on past a line break inside brackets or after a comma, unless the next line
    /// plainly starts something else: so a bracket left open does not swallow the rest of the file.
    pub(super) fn bump(&mut self) -> Span {
        let continues = self.at(Kind::Comma) || !self.open.is_empty();
        self.previous = self.token.span;
        self.advance();
        if continues && self.at(Kind::Newline) {
            let next = self.next_line();
            if !self.starts_item(next) && !self.starts_statement(next) {
                self.skip_newlines();
            }
        }
        self.previous
    }

    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub(super) fn expect(&mut self, kind: Kind, what: &str) -> Parsed<()> {
        match self.eat(kind) {
            true => Ok(()),
            false => Err(self.expected(what)),
        }
    }

    pub(super) fn open_bracket(&mut self) {
        self.open.push(self.token);
        self.bump();
    }

    pub(super) fn close_bracket(&mut self, kind: Kind, what: &str) -> Parsed<()> {
        if !self.at(kind) {
            return Err(self.expected(what));
        }
        self.open.pop();
        self.bump();
        Ok(())
    }

    pub(super) fn in_block(&self) -> bool {
        matches!(self.context, ItemKind::Wa | ItemKind::Cra)
    }

    pub(super) fn at_statement_end(&self) -> bool {
        self.at(Kind::Newline)
            || self.at(Kind::End)
            || self.at(Kind::CloseBrace) && (self.in_block() || self.context == ItemKind::Sequence)
    }

    pub(super) fn starts_item(&self, first: Token) -> bool {
        let word = self.word_of(first);
        if first.kind == Kind::End {
            return true;
        }
        if word == "sequence" {
            // Only with its brace, since a word of letters may go on with `sequence a`.
            let name = self.after(first);
            return name.kind.is_name() && self.after(name).kind == Kind::OpenBrace;
        }
        if !matches!(word, "wa" | "cra" | "let" | "assert") {
            return false;
        }
        let second = self.after(first).kind;
        second.is_name() || matches!(second, Kind::OpenBrace | Kind::Tick | Kind::OpenParen)
    }

    fn starts_statement(&self, first: Token) -> bool {
        if !self.in_block() || !first.kind.is_name() {
            return first.kind == Kind::CloseBrace;
        }
        let second = self.after(first).kind;
        let opens = |context| {
            matches!(
                context,
                KeywordContext::Block | KeywordContext::Wa | KeywordContext::Cra
            )
        };
        second == Kind::Arrow
            || (second.is_name() || matches!(second, Kind::OpenBracket | Kind::OpenParen))
                && keyword(self.word_of(first)).is_some_and(|keyword| opens(keyword.context))
    }

    /// Skips the rest of a broken statement.
    pub(super) fn recover(&mut self) {
        while !self.at_statement_end() {
            match self.token.kind {
                Kind::OpenBracket | Kind::OpenParen
                    if self.open.len() < 2 * limits::NESTING.get() =>
                {
                    self.open.push(self.token)
                }
                Kind::CloseBracket | Kind::CloseParen => drop(self.open.pop()),
                _ => {}
            }
            self.bump();
        }
        self.open.clear();
        self.nesting = 0;
        (self.in_index, self.in_word) = (false, false);
    }

    pub(super) fn fail(&mut self, code: Code, span: Span, message: impl Into<String>) -> Abandoned {
        self.sink.report(code, span, message);
        Abandoned
    }

    /// Reports that the current token is not `what`, or the likelier cause where there is one.
    pub(super) fn expected(&mut self, what: &str) -> Abandoned {
        if let Some(span) = self.decimal_comma() {
            let written = &self.text[span.range()];
            let (written, meant) = (quote(written), quote(&written.replace(',', ".")));
            let message =
                format!("a comma separates things, so {written} is not a number: write {meant}");
            return self.fail(Code::DecimalComma, span, message);
        }
        if what == "a letter"
            && self.text[self.previous.end()..]
                .trim_start()
                .starts_with('#')
        {
            let message =
                "expected a letter; `#` starts a comment, and that letter is written `\"#\"`";
            return self.fail(Code::Syntax, self.previous, message);
        }
        if self.at_statement_end() {
            if let Some(&bracket) = self.open.last() {
                let message = format!(
                    "this {} is not closed",
                    quote(&self.text[bracket.span.range()])
                );
                return self.fail(Code::Unclosed, bracket.span, message);
            }
            if !self.at(Kind::CloseBrace) {
                let last = quote(&self.text[self.previous.range()]);
                let message = match self.previous.end() {
                    0 => format!("expected {what}"),
                    _ => format!("expected {what} after {last}"),
                };
                return self.fail(Code::Syntax, self.previous, message);
            }
        }
        let found = &self.text[self.token.span.range()];
        if self.at(Kind::Unknown) && found.starts_with(['"', '“', '”', '„']) {
            return self.fail(Code::Unclosed, self.token.span, "this string is not closed");
        }
        let shown = match found.chars().next() {
            Some(c) if self.at(Kind::Unknown) && !c.is_ascii_graphic() && !c.is_alphanumeric() => {
                format!("the character U+{:04X}", c as u32)
            }
            _ => quote(found),
        };
        let message = format!("expected {what}, found {shown}{}", self.advice(found));
        self.fail(Code::Syntax, self.token.span, message)
    }

    fn advice(&self, found: &str) -> &'static str {
        let before = &self.text[..self.token.span.start()];
        let rest = &self.text[self.token.span.start()..];
        let joined = before.ends_with(char::is_alphanumeric);
        match found {
            ";" => "; a statement ends with its line",
            "√" => "; a root needs a field, such as `field Q(r) where r^2 = 2`",
            "'" if self.in_block() && rest.starts_with("'#") => "; in a block, write `\"#\"`",
            "%" => "; a comment starts with `#`",
            "/" if rest.starts_with("//") || before.ends_with('/') => "; a comment starts with `#`",
            "*" if before.ends_with('*') => "; a power is written with `^`",
            "==" if self.context == ItemKind::Sequence => "; a rule is written with `=`",
            "=" if self.context == ItemKind::Cra => "; an update is written `X := …`",
            "=" if self.context == ItemKind::Assert => "; equality is written `==`",
            _ if found.starts_with(['²', '³', '⁰', '¹', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻']) => {
                "; a power is written with `^`"
            }
            _ if joined && matches!(self.token.kind, Kind::Tick | Kind::Unknown) => {
                "; a name that holds this sign needs double quotes"
            }
            _ => "",
        }
    }

    /// The digits and comma of `0,5`, when the error is at that comma or just after it.
    fn decimal_comma(&self) -> Option<Span> {
        let start = self.token.span.start();
        let comma = match self.token.kind {
            Kind::Comma => start,
            Kind::Integer | Kind::Decimal if self.text[..start].ends_with(',') => start - 1,
            _ => return None,
        };
        let bytes = self.text.as_bytes();
        let whole = bytes[..comma].iter().rev();
        let whole = whole.take_while(|b| b.is_ascii_digit()).count();
        let decimals = bytes[comma + 1..].iter();
        let decimals = decimals.take_while(|b| b.is_ascii_digit()).count();
        let in_name = self.text[..comma - whole].ends_with(char::is_alphabetic);
        (whole > 0 && decimals > 0 && !in_name)
            .then(|| Span::new(comma - whole, comma + 1 + decimals))
    }
}
