//! Vcsn's `.gv` files: DOT with a `vcsn_context` attribute.
//!
//! The DOT parsers on offer keep no positions and set no limit on nesting, and errors need both.

use std::rc::Rc;

use logos::Logos;

use super::{Listing, VcsnTransition, quoted};
use crate::automata::Wa;
use crate::budget::Budget;
use crate::formats::ReadError;
use crate::formats::draft::within;
use crate::formats::limits::{STATES, SUBGRAPH_NESTING};
use crate::formats::reading::Reading;
use crate::limit::Limit;

#[derive(Logos, Clone, Copy, PartialEq, Eq)]
#[logos(skip r"\s+")]
#[logos(skip(r"(//|#)[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
enum DotToken {
    #[regex(
        r"[A-Za-z_\u{80}-\u{10FFFF}][A-Za-z0-9_\u{80}-\u{10FFFF}]*|-?(\.[0-9]+|[0-9]+(\.[0-9]*)?)",
        priority = 1
    )]
    Name,
    #[token("\"", string)]
    String,
    #[regex(r"->|[{}\[\]=;,:+]")]
    Sign,
}

fn string(lexer: &mut logos::Lexer<DotToken>) -> bool {
    quoted(&lexer.source()[lexer.span().start..])
        .map(|(_, length)| lexer.bump(length - 1))
        .is_some()
}

/// A value, and the slice of the file that spells it.
type DotValue<'a> = (Rc<str>, &'a str);

struct DotParser<'a> {
    lexer: logos::Lexer<'a, DotToken>,
    /// `None` at the end of the file, and for text that is no token.
    token: Option<DotToken>,
    listing: Listing<'a>,
    /// The nodes that the open subgraphs and statements name, with repeats.
    held: usize,
    /// A dashed style among the attributes that were read last.
    dashed: Option<&'a str>,
    budget: &'a Budget,
}

pub fn read(reading: &mut Reading) -> Result<Wa, ReadError> {
    let (text, budget) = (reading.text, reading.budget);
    let mut parser = DotParser {
        lexer: DotToken::lexer(text),
        token: None,
        listing: Listing::default(),
        held: 0,
        dashed: None,
        budget,
    };
    parser.advance();
    parser.expect("digraph")?;
    if !parser.is("{") {
        parser.value()?;
    }
    parser.block(None, 0)?;
    if !parser.lexer.slice().is_empty() {
        return Err(parser.expected("the end of the file"));
    }
    if parser.listing.context.is_none() {
        return Err(ReadError::new(
            "this graph has no `vcsn_context` attribute, so it is a drawing and not an automaton of Vcsn's",
        ));
    }
    parser.listing.finish(reading)
}

impl<'a> DotParser<'a> {
    fn advance(&mut self) {
        self.token = self.lexer.next().and_then(Result::ok);
    }

    fn is(&self, token: &str) -> bool {
        self.lexer.slice().eq_ignore_ascii_case(token)
    }

    fn eat(&mut self, token: &str) -> bool {
        self.is(token).then(|| self.advance()).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<(), ReadError> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{token}`")))
        }
    }

    fn expected(&self, what: &str) -> ReadError {
        let hint = if self.lexer.slice().is_empty() {
            ", but the file ends here: is it cut short?"
        } else {
            ""
        };
        ReadError::at(
            self.lexer.source(),
            self.lexer.span(),
            format!("expected {what}{hint}"),
        )
    }

    fn value(&mut self) -> Result<DotValue<'a>, ReadError> {
        let (mut value, location) = (String::new(), self.lexer.slice());
        loop {
            let slice = self.lexer.slice();
            match self.token {
                Some(DotToken::Name | DotToken::String) => {
                    value += &quoted(slice).map_or_else(|| slice.to_owned(), |(string, _)| string)
                }
                _ => return Err(self.expected("a name or a closed string")),
            }
            self.advance();
            if !self.eat("+") {
                return Ok((value.into(), location));
            }
        }
    }

    /// Reads `{ statements }`, and returns the nodes in it. `label` is the default for edges.
    fn block(
        &mut self,
        mut label: Option<DotValue<'a>>,
        depth: usize,
    ) -> Result<Vec<DotValue<'a>>, ReadError> {
        if depth == SUBGRAPH_NESTING {
            return Err(self.expected(&format!("at most {SUBGRAPH_NESTING} levels of subgraphs")));
        }
        self.expect("{")?;
        let mut nodes = Vec::new();
        while !self.eat("}") {
            self.budget.check()?;
            if self.eat("edge") {
                label = self.attributes()?.or(label);
            } else if self.eat("node") || self.eat("graph") {
                self.attributes()?;
            } else if !self.eat(";") {
                let named = self.statement(&label, depth)?;
                if depth == 0 {
                    self.held = 0;
                } else {
                    nodes.extend(named);
                }
            }
        }
        nodes.sort_by(|a, b| a.0.cmp(&b.0));
        nodes.dedup_by(|a, b| a.0 == b.0);
        Ok(nodes)
    }

    /// A graph attribute, nodes, or a chain of edges. Returns the nodes that it names.
    fn statement(
        &mut self,
        default: &Option<DotValue<'a>>,
        depth: usize,
    ) -> Result<Vec<DotValue<'a>>, ReadError> {
        let mut groups = vec![self.group(default, depth)?];
        if let [(key, _)] = groups[0].as_slice()
            && self.eat("=")
        {
            self.attribute(key)?;
            return Ok(Vec::new());
        }
        while self.eat("->") {
            groups.push(self.group(default, depth)?);
            within(groups.len(), STATES, "edges in one statement")?;
        }
        let label = self.attributes()?.or_else(|| default.clone());
        if let (Some(location), 1) = (self.dashed, groups.len()) {
            let message = "a dashed state is lazy: Vcsn has not computed its transitions yet. Save `a.accessible()` in place of `a`";
            return Err(ReadError::on(self.lexer.source(), location, message));
        }
        for (name, _) in groups
            .iter()
            .flatten()
            .filter(|(name, _)| !name.starts_with(['I', 'F']))
        {
            self.listing.state(name)?;
        }
        for pair in groups.windows(2) {
            for source in &pair[0] {
                for target in &pair[1] {
                    let (label, location) = label.clone().unwrap_or((Rc::default(), target.1));
                    let (source, target) =
                        (self.end(source, 'I', 'F')?, self.end(target, 'F', 'I')?);
                    self.listing.push(VcsnTransition {
                        source,
                        target,
                        label,
                        location,
                    })?;
                }
            }
        }
        Ok(groups.concat())
    }

    /// The state at one end of an edge, or `None` for the mark of an initial or final weight.
    fn end(
        &mut self,
        (name, location): &DotValue,
        mark: char,
        other: char,
    ) -> Result<Option<usize>, ReadError> {
        if name.starts_with(other) {
            let message = "a node named `I...` only starts initial arrows, and one named `F...` only ends final arrows";
            return Err(ReadError::on(self.lexer.source(), location, message));
        }
        (!name.starts_with(mark))
            .then(|| self.listing.state(name))
            .transpose()
    }

    /// A subgraph, or nodes with commas between them.
    fn group(
        &mut self,
        default: &Option<DotValue<'a>>,
        depth: usize,
    ) -> Result<Vec<DotValue<'a>>, ReadError> {
        let subgraph = self.eat("subgraph");
        if subgraph && !self.is("{") {
            self.value()?;
        }
        if subgraph || self.is("{") {
            return self.block(default.clone(), depth + 1);
        }
        let mut nodes = Vec::new();
        loop {
            nodes.push(self.value()?);
            self.held += 1;
            within(
                self.held,
                Limit::Count(2 * STATES.get()),
                "nodes in one statement",
            )?;
            while self.eat(":") {
                self.value()?;
            }
            if !self.eat(",") {
                return Ok(nodes);
            }
        }
    }

    /// Reads any lists `[key = value, ...]`, and returns the label in them.
    fn attributes(&mut self) -> Result<Option<DotValue<'a>>, ReadError> {
        let mut label = None;
        self.dashed = None;
        while self.eat("[") {
            while !self.eat("]") {
                let (key, _) = self.value()?;
                self.expect("=")?;
                label = self.attribute(&key)?.or(label);
                let _ = self.eat(",") || self.eat(";");
            }
        }
        Ok(label)
    }

    /// Reads the value of `key`, and returns it if it is a label.
    fn attribute(&mut self, key: &str) -> Result<Option<DotValue<'a>>, ReadError> {
        let (value, location) = self.value()?;
        if key == "vcsn_context" {
            self.listing
                .set_context(self.lexer.source(), value.to_string(), location)?;
            return Ok(None);
        }
        if key == "style" && value.contains("dashed") {
            self.dashed = Some(location);
        }
        Ok((key == "label").then_some((value, location)))
    }
}
