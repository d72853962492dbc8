//! What a name means, where it is defined, and where else it is written.

use std::path::PathBuf;

use super::file::File;
use crate::automata::Letter;
use crate::meaning::Scope;
use crate::syntax::tree::{Mention, Referent};
use crate::syntax::{Document, Role, Span, keyword, read_letter};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NameKind {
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
pub struct NameAtCursor {
    /// The item in which the name is written.
    pub item: usize,
    pub span: Span,
    pub kind: NameKind,
}

fn name_kind(document: &Document, index: usize, mention: &Mention) -> Option<NameKind> {
    let item = &document.items[index];
    let name = || document.name_at(mention.span).into_owned();
    Some(match (mention.role, item.referent_at(mention.span)) {
        (_, Some(Referent::Series(defined))) => NameKind::Series(defined),
        (_, Some(Referent::Variable(variable))) => NameKind::Variable(name(), variable),
        (Role::Keyword, _) => NameKind::Keyword(keyword(&name())?.documentation),
        (Role::Series, _) if mention.declares => NameKind::Series(index),
        (Role::State, _) => NameKind::State(name()),
        (Role::Letter, _) => NameKind::Letter(read_letter(document.slice(mention.span))),
        (Role::Register, _) => NameKind::Register(name()),
        (Role::Generator, _) => NameKind::Generator(name()),
        (Role::Path, _) => NameKind::Path(name()),
        (Role::Numeration, _) => NameKind::Numeration(name()),
        (Role::Series | Role::Variable | Role::Track | Role::Imported, _) => return None,
    })
}

/// The name or keyword under the cursor, or just before it.
pub fn name_at_cursor(document: &Document, offset: usize) -> Option<NameAtCursor> {
    let item = document.item_at(offset)?;
    let mentions = &document.items[item].mentions;
    let started = mentions.partition_point(|mention| mention.span.start() <= offset);
    let mention = mentions[..started]
        .last()
        .filter(|mention| mention.span.touches(offset))?;
    Some(NameAtCursor {
        item,
        span: mention.span,
        kind: name_kind(document, item, mention)?,
    })
}

/// The items that `let`s and `assert`s tie to this one, itself included. A letter means the same in
/// all of them.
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

/// Every mention of the name, in the order of the text.
pub(super) fn occurrences(document: &Document, target: &NameAtCursor) -> Vec<Mention> {
    let (role, items) = match target.kind {
        NameKind::Series(_) => (Role::Series, (0..document.items.len()).collect()),
        NameKind::Letter(_) => (Role::Letter, linked(document, target.item)),
        NameKind::Generator(_) => (Role::Generator, linked(document, target.item)),
        NameKind::State(_) => (Role::State, vec![target.item]),
        NameKind::Register(_) => (Role::Register, vec![target.item]),
        NameKind::Variable(..) => (Role::Variable, vec![target.item]),
        NameKind::Keyword(_) | NameKind::Path(_) | NameKind::Numeration(_) => return Vec::new(),
    };
    let mentions = items.into_iter().flat_map(|item| {
        document.items[item]
            .mentions_of(role)
            .map(move |mention| (item, mention))
    });
    let same = mentions.filter(|(item, mention)| {
        name_kind(document, *item, mention).as_ref() == Some(&target.kind)
    });
    same.map(|(_, mention)| *mention).collect()
}

pub fn references(document: &Document, offset: usize) -> Vec<Mention> {
    name_at_cursor(document, offset).map_or_else(Vec::new, |target| occurrences(document, &target))
}

/// The declaration, or else the first mention. A block's own come before those of the rest of the
/// file.
#[cfg(feature = "lsp")]
pub fn definition(document: &Document, offset: usize) -> Option<Span> {
    let target = name_at_cursor(document, offset)?;
    let item = &document.items[target.item];
    let elsewhere = |span: Span| item.is_block() && !item.span.meets(span);
    let best = occurrences(document, &target)
        .into_iter()
        .min_by_key(|found| (elsewhere(found.span), !found.declares));
    best.map(|found| found.span)
}

/// The file that the path at `offset` names.
pub fn import_at(file: &File, offset: usize) -> Option<PathBuf> {
    let NameKind::Path(path) = name_at_cursor(&file.document, offset)?.kind else {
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
