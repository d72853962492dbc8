//! What a name means, where it is defined, and where else it is written.

use crate::automata::Letter;
use crate::meaning::Scope;
use crate::syntax::tree::Mention;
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
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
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

fn subject(document: &Document, item: usize, mention: &Mention) -> Option<Subject> {
    let name = || document.name_at(mention.span).into_owned();
    Some(match mention.role {
        Role::Keyword => Subject::Keyword(keyword(&name())?.documentation),
        Role::Series if mention.declares => Subject::Series(item),
        Role::Series => Subject::Series(document.find(&name())?),
        Role::State => Subject::State(name()),
        Role::Letter => Subject::Letter(read_letter(document.slice(mention.span))),
        Role::Register => Subject::Register(name()),
        Role::Generator => Subject::Generator(name()),
        Role::Path => Subject::Path(name()),
        Role::Track | Role::Imported => return None,
    })
}

/// The name or keyword under the cursor, or just before it.
pub fn target(document: &Document, offset: usize) -> Option<Target> {
    let item = document.item_at(offset)?;
    let mentions = &document.items[item].mentions;
    let started = mentions.partition_point(|mention| mention.span.start() <= offset);
    let mention = mentions[..started]
        .last()
        .filter(|mention| mention.span.touches(offset))?;
    Some(Target {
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

/// Every mention of the target's subject, in the order of the text.
pub(super) fn occurrences(document: &Document, target: &Target) -> Vec<Reference> {
    let (role, items) = match target.subject {
        Subject::Series(_) => (Role::Series, (0..document.items.len()).collect()),
        Subject::Letter(_) => (Role::Letter, linked(document, target.item)),
        Subject::Generator(_) => (Role::Generator, linked(document, target.item)),
        Subject::State(_) => (Role::State, vec![target.item]),
        Subject::Register(_) => (Role::Register, vec![target.item]),
        Subject::Keyword(_) | Subject::Path(_) => return Vec::new(),
    };
    let mentions = items.into_iter().flat_map(|item| {
        document.items[item]
            .mentions_of(role)
            .map(move |mention| (item, mention))
    });
    let same = mentions.filter(|(item, mention)| {
        subject(document, *item, mention).as_ref() == Some(&target.subject)
    });
    same.map(|(_, mention)| Reference {
        span: mention.span,
        declares: mention.declares,
    })
    .collect()
}

pub fn references(document: &Document, offset: usize) -> Vec<Reference> {
    target(document, offset).map_or_else(Vec::new, |target| occurrences(document, &target))
}

/// The declaration, or else the first mention. A block's own come before those of the rest of the file.
pub fn definition(document: &Document, offset: usize) -> Option<Span> {
    let target = target(document, offset)?;
    let item = &document.items[target.item];
    let elsewhere = |span: Span| item.is_block() && !item.span.meets(span);
    let best = occurrences(document, &target)
        .into_iter()
        .min_by_key(|found| (elsewhere(found.span), !found.declares));
    best.map(|found| found.span)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::tests::with_cursor;

    /// The text with brackets around each reference, and a star on the definition.
    fn marked(source: &str) -> String {
        let (document, offset) = with_cursor(source);
        let mut text = document.text.to_string();
        for found in references(&document, offset).iter().rev() {
            text.insert(found.span.end(), '>');
            text.insert_str(
                found.span.start(),
                if definition(&document, offset) == Some(found.span) {
                    "<*"
                } else {
                    "<"
                },
            );
        }
        text
    }

    #[test]
    fn a_state_is_local_and_is_found_in_broken_statements() {
        assert_eq!(
            marked("wa f { p| -> \"p\" on p\n states p\n p -> }\nwa g { final p }"),
            "wa f { <p> -> <\"p\"> on p\n states <*p>\n <p> -> }\nwa g { final p }"
        );
    }

    #[test]
    fn a_register_is_found_in_expressions() {
        assert_eq!(
            marked("cra f { registers X\n X -> X on X : X := 2*|X"),
            "cra f { registers <*X>\n X -> X on X : <X> := 2*<X>"
        );
    }

    #[test]
    fn series_and_letters_are_followed_through_lets() {
        assert_eq!(
            marked("let g = |f + f\nwa f { final f }"),
            "let g = <f> + <f>\nwa <*f> { final f }"
        );
        assert_eq!(
            marked("wa f { alphabet a }\nwa g { alphabet a }\nassert f == '|a'"),
            "wa f { alphabet <*a> }\nwa g { alphabet a }\nassert f == '<a>'"
        );
    }

    #[test]
    fn a_word_is_a_keyword_only_in_its_place() {
        let subject = |source| {
            let (document, offset) = with_cursor(source);
            target(&document, offset).map(|target| target.subject)
        };
        assert!(
            matches!(subject("wa f { fi|nal final }"), Some(Subject::Keyword(text)) if text.contains("final weight"))
        );
        assert_eq!(
            subject("wa f { final fi|nal }"),
            Some(Subject::State("final".into()))
        );
        assert_eq!(subject("wa f { final p : |2 }"), None);
    }
}
