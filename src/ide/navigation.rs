//! What a name means, where it is defined, and where else it is written.

use std::path::PathBuf;

use super::file::File;
use crate::automata::Letter;
use crate::meaning::Scope;
use crate::syntax::tree::{Mention, Referent};
use crate::syntax::{Document, Role, Span, keyword, read_letter};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    /// The keyword's documentation, in Markdown.
    Keyword(&'static str),
    /// The item that defines the series.
    Series(usize),
    State(String),
    Letter(Letter),
    Register(String),
    Generator(String),
    Path(String),
    /// With its number among the item's variables.
    Variable(String, usize),
    Numeration(String),
}

/// The name at the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pointed {
    /// The item in which the name is written.
    pub item: usize,
    pub span: Span,
    pub subject: Subject,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub span: Span,
    pub declares: bool,
}

fn subject(document: &Document, index: usize, mention: &Mention) -> Option<Subject> {
    let item = &document.items[index];
    let name = || document.name_at(mention.span).into_owned();
    Some(match (mention.role, item.referent_at(mention.span)) {
        (_, Some(Referent::Series(defined))) => Subject::Series(defined),
        (_, Some(Referent::Variable(variable))) => Subject::Variable(name(), variable),
        (Role::Keyword, _) => Subject::Keyword(keyword(&name())?.documentation),
        (Role::Series, _) if mention.declares => Subject::Series(index),
        (Role::State, _) => Subject::State(name()),
        (Role::Letter, _) => Subject::Letter(read_letter(document.slice(mention.span))),
        (Role::Register, _) => Subject::Register(name()),
        (Role::Generator, _) => Subject::Generator(name()),
        (Role::Path, _) => Subject::Path(name()),
        (Role::Numeration, _) => Subject::Numeration(name()),
        (Role::Series | Role::Variable | Role::Track | Role::Imported, _) => return None,
    })
}

/// The name or keyword under the cursor, or just before it.
pub fn pointed_at(document: &Document, offset: usize) -> Option<Pointed> {
    let item = document.item_at(offset)?;
    let mentions = &document.items[item].mentions;
    let started = mentions.partition_point(|mention| mention.span.start() <= offset);
    let mention = mentions[..started]
        .last()
        .filter(|mention| mention.span.touches(offset))?;
    Some(Pointed {
        item,
        span: mention.span,
        subject: subject(document, item, mention)?,
    })
}

/// The items that `let`s and `assert`s tie to this one, itself included. A letter means the same in all of them.
pub(super) fn linked(document: &Document, item: usize) -> Vec<usize> {
    let mut neighbours = vec![Vec::new(); document.items.len()];
    for user in 0..document.items.len() {
        for &used in document.uses(user) {
            neighbours[user].push(used);
            neighbours[used].push(user);
        }
    }
    let (mut reached, mut pending) = (vec![false; neighbours.len()], vec![item]);
    while let Some(next) = pending.pop() {
        reached[next] = true;
        pending.append(&mut neighbours[next]);
    }
    (0..reached.len()).filter(|index| reached[*index]).collect()
}

/// Every mention of the subject, in the order of the text.
pub(super) fn occurrences(document: &Document, pointed: &Pointed) -> Vec<Reference> {
    let (role, items) = match pointed.subject {
        Subject::Series(_) => (Role::Series, (0..document.items.len()).collect()),
        Subject::Letter(_) => (Role::Letter, linked(document, pointed.item)),
        Subject::Generator(_) => (Role::Generator, linked(document, pointed.item)),
        Subject::State(_) => (Role::State, vec![pointed.item]),
        Subject::Register(_) => (Role::Register, vec![pointed.item]),
        Subject::Variable(..) => (Role::Variable, vec![pointed.item]),
        Subject::Keyword(_) | Subject::Path(_) | Subject::Numeration(_) => return Vec::new(),
    };
    let mentions = items.into_iter().flat_map(|item| {
        document.items[item]
            .mentions_of(role)
            .map(move |mention| (item, mention))
    });
    let same = mentions.filter(|(item, mention)| {
        subject(document, *item, mention).as_ref() == Some(&pointed.subject)
    });
    same.map(|(_, mention)| Reference {
        span: mention.span,
        declares: mention.declares,
    })
    .collect()
}

pub fn references(document: &Document, offset: usize) -> Vec<Reference> {
    pointed_at(document, offset).map_or_else(Vec::new, |pointed| occurrences(document, &pointed))
}

/// The declaration, or else the first mention. A block's own come before those of the rest of the file.
pub fn definition(document: &Document, offset: usize) -> Option<Span> {
    let pointed = pointed_at(document, offset)?;
    let item = &document.items[pointed.item];
    let elsewhere = |span: Span| item.is_block() && !item.span.meets(span);
    let best = occurrences(document, &pointed)
        .into_iter()
        .min_by_key(|found| (elsewhere(found.span), !found.declares));
    best.map(|found| found.span)
}

/// The file that the path at `offset` names.
pub fn import_at(file: &File, offset: usize) -> Option<PathBuf> {
    let Subject::Path(path) = pointed_at(&file.document, offset)?.subject else {
        return None;
    };
    file.cache.imports.locate(&file.home, &path)
}

/// Each named state of a block, in the order of the automaton, and where it is defined.
pub fn state_spans(document: &Document, index: usize) -> Vec<(String, Span)> {
    let states = Scope::of(&document.text, &document.items[index]).states;
    states
        .names
        .into_iter()
        .map(String::from)
        .zip(states.spans)
        .collect()
}
