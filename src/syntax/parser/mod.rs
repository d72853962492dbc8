//! The parser. It never fails: an error costs one statement, and the next item always starts afresh.

mod block;
mod cursor;
mod expression;
mod indexed;
mod series;

use std::sync::Arc;

pub use indexed::NO_SYSTEM;

use super::diagnostic::Sink;
use super::keywords::{KeywordContext, keyword};
use super::lexer::{Kind, Token};
use super::tree::*;
use super::{Code, Diagnostic, Span, limits, resolve};

/// The error has been reported, and the statement is given up.
struct Abandoned;
type Parsed<T> = Result<T, Abandoned>;

struct Parser<'a> {
    text: &'a str,
    token: Token,
    /// The last token taken, line breaks aside.
    previous: Span,
    /// The brackets that are open in this statement. Inside them a line break ends nothing.
    open: Vec<Token>,
    nesting: usize,
    context: ItemKind,
    /// Whether a bare name is a variable here.
    in_index: bool,
    /// Where the statement starts.
    statement_start: usize,
    /// Whether the current token lies between the quotes of a word.
    in_word: bool,
    /// Whether `#` is a letter in this statement's quoted words, once that has been asked.
    hash_is_letter: Option<bool>,
    /// The built-in functions whose names the file gives to series of its own.
    own_names: Vec<&'static str>,
    mentions: Vec<Mention>,
    nodes: Vec<Node>,
    variables: Vec<Variable>,
    comments: Vec<Span>,
    /// Roughly the memory of the tree so far. Past its limit, the parser acts as if the text had
    /// ended.
    bytes: usize,
    sink: Sink,
}

pub fn parse(text: impl Into<Arc<str>>) -> Document {
    let text: Arc<str> = text.into();
    let too_long = text.len() > limits::SOURCE_BYTES;
    let mut parser = Parser::new(if too_long { "" } else { &text });
    let mut items = parser.items();
    let own_names = names_of_functions(&text, &items);
    if !own_names.is_empty() {
        parser = Parser {
            own_names,
            ..Parser::new(&text)
        };
        items = parser.items();
    }
    if too_long || parser.bytes > limits::TREE_BYTES {
        (parser, items) = (Parser::new(""), Vec::new());
        let (source, tree) = (limits::SOURCE_BYTES, limits::TREE_BYTES);
        let message = format!(
            "this file is too large: a .wa file may hold {source}, and take {tree} once parsed"
        );
        parser.sink.report(Code::Limit, Span::at(0), message);
    }
    let (comments, mut sink) = (parser.comments, parser.sink);
    let mut document = Document {
        text,
        items,
        comments,
        diagnostics: Vec::new(),
        well_formed: sink.errors() == 0,
        by_name: Default::default(),
    };
    resolve::resolve(&mut document, &mut sink);
    document.diagnostics = sink.finish();
    document
}

/// The names of items that are also names of built-in functions.
fn names_of_functions(text: &str, items: &[Item]) -> Vec<&'static str> {
    let names = items.iter().filter_map(|item| item.name);
    let keywords = names.filter_map(|name| keyword(&super::read_name(&text[name.range()])));
    let functions = keywords.filter(|keyword| {
        matches!(
            keyword.context,
            KeywordContext::Series | KeywordContext::Claim
        )
    });
    let mut names: Vec<_> = functions.map(|keyword| keyword.word).collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// Reads a text that is one weight, as an item with a `Definition`.
pub fn weight(text: &str) -> Result<Item, Diagnostic> {
    fragment(text, |parser| parser.expression().map(Shape::Definition))
}

/// Reads what follows the keyword `field`, as an item with that one statement.
pub fn field(text: &str) -> Result<Item, Diagnostic> {
    fragment(text, |parser| parser.field())
}

/// Reads a text that is one letter.
pub fn letter(text: &str) -> Result<Item, Diagnostic> {
    fragment(text, |parser| {
        let first = parser.letter(false)?;
        Ok(Shape::Declaration(Role::Letter, parser.run_from(first)))
    })
}

fn fragment(text: &str, read: fn(&mut Parser) -> Parsed<Shape>) -> Result<Item, Diagnostic> {
    if text.len() > limits::SOURCE_BYTES {
        return Err(Diagnostic::new(
            Code::Limit,
            Span::at(0),
            "this text is too large",
        ));
    }
    let mut parser = Parser::new(text);
    let span = Span::new(0, text.len());
    let shape = read(&mut parser).and_then(|shape| {
        if parser.bytes > limits::TREE_BYTES {
            return Err(parser.fail(Code::Limit, span, "this text is too large"));
        }
        parser.expect(Kind::End, "nothing more")?;
        Ok(shape)
    });
    match shape {
        Ok(shape) => Ok(parser.finish_item(span, span, vec![Statement { span, shape }], false)),
        Err(Abandoned) => Err(parser.sink.finish().swap_remove(0)),
    }
}

impl Parser<'_> {
    fn items(&mut self) -> Vec<Item> {
        let mut items = Vec::new();
        // Of several lines in a row that belong to no item, only the first is reported.
        let mut lost = false;
        let mut definitions = 0;
        loop {
            self.skip_newlines();
            self.context = match self.word() {
                "wa" => ItemKind::Wa,
                "cra" => ItemKind::Cra,
                "sequence" => ItemKind::Sequence,
                "let" => ItemKind::Let,
                "assert" => ItemKind::Assert,
                _ if self.at(Kind::End) => return items,
                _ => {
                    if !std::mem::replace(&mut lost, true) {
                        self.expected("`wa`, `cra`, `sequence`, `let` or `assert`");
                    }
                    while !self.at(Kind::Newline) && !self.at(Kind::End) {
                        self.bump();
                    }
                    continue;
                }
            };
            lost = false;
            let errors = self.sink.errors();
            let mut item = match self.context {
                ItemKind::Wa | ItemKind::Cra | ItemKind::Sequence => self.block(),
                ItemKind::Let => self.line(Self::definition),
                ItemKind::Assert => self.line(Self::claim),
            };
            item.broken = self.sink.errors() > errors;
            definitions += usize::from(!item.is_block());
            if definitions > limits::DEFINITIONS {
                let limit = limits::DEFINITIONS;
                let message = format!(
                    "a file may hold at most {limit} definitions and claims, so the rest is not read"
                );
                self.sink.report(Code::Limit, item.header, message);
                return items;
            }
            items.push(item);
        }
    }

    fn line(&mut self, read: fn(&mut Self) -> Parsed<Shape>) -> Item {
        let statement = self.statement(read);
        self.finish_item(statement.span, statement.span, vec![statement], false)
    }

    fn statement(&mut self, read: fn(&mut Self) -> Parsed<Shape>) -> Statement {
        let (start, first_variable) = (self.token.span, self.variables.len());
        (self.statement_start, self.hash_is_letter) = (start.start(), None);
        self.bytes += size_of::<Statement>();
        let shape = self.whole_line(read).unwrap_or_else(|Abandoned| {
            self.recover();
            Shape::Broken
        });
        self.close_scopes(first_variable);
        Statement {
            span: start.to(self.previous),
            shape,
        }
    }

    fn whole_line(&mut self, read: fn(&mut Self) -> Parsed<Shape>) -> Parsed<Shape> {
        let shape = read(self)?;
        match self.at_statement_end() {
            true => Ok(shape),
            false => Err(self.expected("the end of the line")),
        }
    }

    fn finish_item(
        &mut self,
        span: Span,
        header: Span,
        statements: Vec<Statement>,
        closed: bool,
    ) -> Item {
        // Even the shortest lists have room for four elements.
        self.bytes += size_of::<Item>() + 4 * (size_of::<Statement>() + size_of::<Node>());
        let mentions = std::mem::take(&mut self.mentions);
        let name = mentions.get(1);
        let name = name.filter(|m| m.role == Role::Series && m.declares);
        Item {
            kind: self.context,
            span,
            name: name.map(|mention| mention.span),
            header,
            broken: false,
            closed,
            statements,
            mentions,
            nodes: std::mem::take(&mut self.nodes),
            variables: std::mem::take(&mut self.variables),
            referents: Vec::new(),
            uses: Vec::new(),
        }
    }

    fn mention(&mut self, span: Span, role: Role, declares: bool) -> usize {
        self.bytes += size_of::<Mention>();
        self.mentions.push(Mention {
            span,
            role,
            declares,
        });
        self.mentions.len() - 1
    }

    /// The mentions from `first` to the latest.
    fn run_from(&self, first: usize) -> Run {
        Run::new(first, self.mentions.len())
    }

    /// Takes the current token as a mention.
    fn take(&mut self, role: Role, declares: bool) -> usize {
        let span = self.bump();
        self.mention(span, role, declares)
    }

    fn keyword(&mut self) {
        self.take(Role::Keyword, false);
    }

    fn eat_keyword(&mut self, word: &str) -> bool {
        let found = self.word() == word;
        if found {
            self.keyword();
        }
        found
    }

    fn name(&mut self, role: Role, declares: bool) -> Parsed<usize> {
        let (fits, what) = match role {
            Role::Register => (self.at(Kind::Identifier), "a register"),
            Role::Generator => (self.at(Kind::Identifier), "a name for the generator"),
            Role::Variable => (self.at(Kind::Identifier), "a variable"),
            Role::Track => (self.at(Kind::Integer), "the number of a track"),
            Role::Path => (self.at(Kind::String), "a path in double quotes"),
            Role::State => (self.token.kind.is_name(), "a state"),
            _ => (self.token.kind.is_name(), "a name"),
        };
        match fits {
            true => Ok(self.take(role, declares)),
            false => Err(self.expected(what)),
        }
    }

    fn letter(&mut self, declares: bool) -> Parsed<usize> {
        let start = self.token.span;
        if self.at(Kind::OpenBracket) && self.after(self.token).kind != Kind::OpenBracket {
            return Err(self.tuple_in_brackets());
        }
        if self.at(Kind::OpenParen) {
            // In a tuple, the letter `#` needs its double quotes.
            let in_word = std::mem::take(&mut self.in_word);
            self.open_bracket();
            self.separated(Self::letter_part)?;
            self.in_word = in_word;
            self.close_bracket(Kind::CloseParen, "`,` or `)`")?;
        } else {
            self.letter_part()?;
        }
        Ok(self.mention(start.to(self.previous), Role::Letter, declares))
    }

    /// Walnut shows a tuple as `[0,1]`.
    fn tuple_in_brackets(&mut self) -> Abandoned {
        let start = self.token.span.start();
        let line = &self.text[start..super::line_end(self.text, start)];
        let Some((inside, _)) = line[1..].split_once(']') else {
            return self.expected("a letter");
        };
        let parts: Vec<&str> = inside.split(',').map(str::trim).collect();
        let tuple = format!("({})", parts.join(", "));
        let message = format!(
            "expected a letter; a tuple is written {}",
            super::quote(&tuple)
        );
        let span = Span::new(start, start + inside.len() + "[]".len());
        self.sink
            .push(Diagnostic::new(Code::Syntax, span, message).replacing(tuple));
        Abandoned
    }

    fn letter_part(&mut self) -> Parsed<()> {
        if self.eat(Kind::Minus) {
            return self.expect(Kind::Integer, "an integer");
        }
        if !self.token.kind.is_name() {
            return Err(self.expected("a letter"));
        }
        self.bump();
        Ok(())
    }

    /// One or more elements, with commas between them.
    fn separated(&mut self, mut element: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        element(self)?;
        while self.eat(Kind::Comma) {
            element(self)?;
        }
        Ok(())
    }
}
