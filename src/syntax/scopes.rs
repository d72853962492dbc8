//! What each name in a `let`, an `assert` or a `sequence` means. The evaluator and the editor read
//! the result, and never decide that again.
//!
//! A bare name is the first of these that fits:
//!
//! 1. the variable of the innermost `sum` around it, or of its `let`;
//! 2. a free variable of its claim or rule, which is a name that no `sum` binds in an index, in the
//!    bound of a `sum`, in the exponent of a pattern or after `for`;
//! 3. the generator of the `field` of its own block;
//! 4. a series of the file;
//! 5. the generator of a `field` of another block;
//! 6. a free variable of its claim, if a `sum` elsewhere in that claim has a variable of that name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::diagnostic::{Sink, quote};
use super::lexer::{Kind, token_at};
use super::names::read_name;
use super::tree::{Referent, Shape, Variable};
use super::{Code, Document, Item, ItemKind, Role, Span};

/// Whether neither a word nor an index follows the name.
pub(super) fn is_bare(text: &str, name: Span) -> bool {
    let next = token_at(text, name.end());
    !matches!(next.kind, Kind::OpenBracket | Kind::OpenParen)
}

/// Gives each mention its referent, and each item the list of those that it uses.
pub(super) fn resolve_names(document: &mut Document, sink: &mut Sink) {
    let text = &*document.text;
    let generators = document.items.iter().filter_map(Item::generator);
    let globals = Globals {
        text,
        series: &document.by_name,
        generators: generators.map(|span| &text[span.range()]).collect(),
    };
    for (index, item) in document.items.iter_mut().enumerate() {
        if item.is_block() {
            continue;
        }
        let errors = sink.errors();
        item.referents = vec![None; item.mentions.len()];
        let own_generator = item.generator().map(|span| &text[span.range()]);
        let (declared, mut next) = (item.variables.len(), 0);
        for statement in 0..item.statements.len() {
            let mut resolver = Resolver {
                globals: &globals,
                own_generator,
                span: item.statements[statement].span,
                declared: FxHashMap::default(),
                free: FxHashMap::default(),
                item,
                sink,
            };
            next += resolver.declare(next..declared);
            resolver.find_free_variables(statement);
            resolver.resolve();
        }
        let named = item.referents.iter().filter_map(|referent| match referent {
            Some(Referent::Series(used)) => Some(*used),
            _ => None,
        });
        // A `sequence` is defined from its own terms.
        let is_sequence = item.kind == ItemKind::Sequence;
        item.uses = named
            .filter(|&used| used != index || !is_sequence)
            .collect();
        item.uses.sort_unstable();
        item.uses.dedup();
        item.broken |= sink.errors() > errors;
    }
}

/// The names that the whole file shares.
struct Globals<'a> {
    text: &'a str,
    series: &'a FxHashMap<String, usize>,
    generators: FxHashSet<&'a str>,
}

/// Resolves the names of one statement.
struct Resolver<'a> {
    globals: &'a Globals<'a>,
    own_generator: Option<&'a str>,
    item: &'a mut Item,
    span: Span,
    /// The declared variables of each name, each after those around it.
    declared: FxHashMap<&'a str, Vec<usize>>,
    free: FxHashMap<&'a str, usize>,
    sink: &'a mut Sink,
}

impl<'a> Resolver<'a> {
    /// The name as it is written. It keeps its quotes, so a quoted name never matches a variable.
    fn spelling(&self, mention: usize) -> &'a str {
        &self.globals.text[self.item.mentions[mention].span.range()]
    }

    /// Takes those of the parser's `variables` that this statement declares, and counts them.
    fn declare(&mut self, variables: std::ops::Range<usize>) -> usize {
        let mentions = self.item.mentions_in(self.span);
        let is_here = |variable: &usize| mentions.contains(&self.item.variables[*variable].mention);
        let own: Vec<usize> = variables.take_while(is_here).collect();
        for &variable in &own {
            let Variable { mention, scope } = self.item.variables[variable];
            self.item.referents[mention] = Some(Referent::Variable(variable));
            let namesakes = self.declared.entry(self.spelling(mention)).or_default();
            let last = namesakes.last().map(|&last| self.item.variables[last]);
            if last.is_some_and(|last| last.scope == scope) {
                let span = self.item.mentions[mention].span;
                self.sink
                    .report(Code::Duplicate, span, "this variable is declared twice");
            } else {
                namesakes.push(variable);
                self.warn_if_hiding(mention, false);
            }
        }
        own.len()
    }

    fn find_free_variables(&mut self, statement: usize) {
        let has_parameters = matches!(self.item.statements[statement].shape, Shape::Indexed(..));
        for mention in self.item.mentions_in(self.span) {
            let found = self.item.mentions[mention];
            if found.role != Role::Variable || found.declares || self.variable(mention).is_some() {
                continue;
            }
            self.add_free(mention);
            if has_parameters {
                let name = quote(self.spelling(mention));
                let message =
                    format!("{name} is not a variable of this definition, nor of a sum around it");
                self.sink.report(Code::UnknownName, found.span, message);
            } else {
                self.warn_if_hiding(mention, true);
            }
        }
    }

    fn add_free(&mut self, mention: usize) -> usize {
        let variable = self.item.variables.len();
        self.free.insert(self.spelling(mention), variable);
        self.item.variables.push(Variable {
            mention,
            scope: self.span,
        });
        variable
    }

    /// In a claim, the name of a sum's variable is a free variable outside that sum.
    fn free_beside_its_sum(&mut self, mention: usize) -> Option<Referent> {
        let (name, span) = (self.spelling(mention), self.item.mentions[mention].span);
        if self.item.kind != ItemKind::Assert
            || !self.declared.contains_key(name)
            || !is_bare(self.globals.text, span)
        {
            return None;
        }
        let message = format!(
            "the variable {} ends with its sum, so here it is another one, which takes every value; `for {name} >= 0` says so",
            quote(name)
        );
        self.sink.report(Code::HiddenName, span, message);
        Some(Referent::Variable(self.add_free(mention)))
    }

    /// Warns of a variable with the name of a series. The evaluator warns of one that hides a
    /// generator, since only it knows which fields are in use.
    fn warn_if_hiding(&mut self, mention: usize, is_free: bool) {
        let name = self.spelling(mention);
        if !self.globals.series.contains_key(name) {
            return;
        }
        let meaning = match is_free {
            true => "stands in an index, so it is a variable that takes every value",
            false => "is a variable here",
        };
        let message = format!(
            "{} {meaning}, and hides the definition of that name",
            quote(name)
        );
        let span = self.item.mentions[mention].span;
        self.sink.report(Code::HiddenName, span, message);
    }

    /// The variable that a mention's name means where it stands.
    fn variable(&self, mention: usize) -> Option<usize> {
        let (name, span) = (self.spelling(mention), self.item.mentions[mention].span);
        let encloses = |variable: &&usize| {
            let scope = self.item.variables[**variable].scope;
            scope.range().contains(&span.start())
        };
        let declared = self.declared.get(name).into_iter().flatten();
        let mut in_scope = declared.filter(encloses);
        in_scope.next_back().or(self.free.get(name)).copied()
    }

    fn resolve(&mut self) {
        for mention in self.item.mentions_in(self.span) {
            let found = self.item.mentions[mention];
            if found.declares || !matches!(found.role, Role::Series | Role::Variable) {
                continue;
            }
            let referent = self
                .referent(mention)
                .or_else(|| self.free_beside_its_sum(mention));
            self.item.referents[mention] = referent;
            match referent {
                Some(Referent::Series(_)) => {}
                Some(Referent::Variable(_)) => self.item.mentions[mention].role = Role::Variable,
                Some(Referent::Generator) => self.item.mentions[mention].role = Role::Generator,
                None => self.report_unknown(mention),
            }
        }
    }

    fn referent(&self, mention: usize) -> Option<Referent> {
        let (found, name) = (self.item.mentions[mention], self.spelling(mention));
        if found.role == Role::Variable || is_bare(self.globals.text, found.span) {
            if let Some(variable) = self.variable(mention) {
                return Some(Referent::Variable(variable));
            }
            if self.own_generator == Some(name) {
                return Some(Referent::Generator);
            }
        }
        let name = read_name(name);
        let series = self.globals.series.get(&*name).copied();
        let is_generator = self.globals.generators.contains(&*name);
        series
            .map(Referent::Series)
            .or(is_generator.then_some(Referent::Generator))
    }

    fn report_unknown(&mut self, mention: usize) {
        let name = read_name(self.spelling(mention));
        let quoted = quote(&name);
        let message = if !self.declared.contains_key(&*name) {
            match name.chars().count() {
                1 => format!("no series is named {quoted}; the letter is written `'{name}'`"),
                _ => format!("no series is named {quoted}"),
            }
        } else if !is_bare(self.globals.text, self.item.mentions[mention].span) {
            format!("no series is named {quoted}, and a variable takes no brackets")
        } else {
            format!("the variable {quoted} ends with its sum")
        };
        let span = self.item.mentions[mention].span;
        self.sink.report(Code::UnknownName, span, message);
    }
}
