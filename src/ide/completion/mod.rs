//! Completion. The parser itself says what fits at the cursor: it reads the statement so far with a
//! trial word after it.

mod offer;
mod sequences;

use rustc_hash::FxHashSet;

pub use self::offer::{Completion, CompletionKind};
use self::offer::{plain, statement_before};
use self::sequences::{rule, systems, variables};
use crate::syntax::lexer::{Kind, continues_identifier};
use crate::syntax::tree::Mention;
use crate::syntax::{
    Document, Item, ItemKind, KEYWORDS, Keyword, KeywordContext, Role, Span, keyword, line_start,
    parse, read_letter, show_letter, show_name, show_series,
};

/// Past this length a statement is a matrix or a list, where no keyword fits.
const LONG_STATEMENT: usize = 20_000;

pub fn complete(document: &Document, offset: usize) -> Vec<Completion> {
    let Some(replace) = word_at(document, offset) else {
        return Vec::new();
    };
    let started = document
        .items
        .partition_point(|item| item.span.start() < replace.start());
    let item = document.items[..started].last();
    let before = lead_in(document, item, replace.start());
    if trial(&before, "msd_2").is_some_and(|(mention, _)| mention.role == Role::Numeration) {
        return systems(document, replace);
    }
    let mut completions = Vec::new();
    if let (Some(item), Some((mention, opens_statement))) = (item, trial(&before, "x")) {
        if matches!(mention.role, Role::Variable | Role::Series) && !mention.declares {
            completions = variables(document, item, mention.role, replace);
        }
        completions.extend(names(document, item, mention, replace));
        match (item.is_block(), opens_statement) {
            (true, true) => completions.push(transition(item.kind, replace)),
            (true, false) => return completions,
            (false, _) if mention.role == Role::Variable => return completions,
            (false, _) => {}
        }
    } else if let Some(item) = item.filter(|item| opens_rule(item, &before)) {
        completions.extend(rule(document, item, replace));
    }
    let enclosed = item.is_some_and(|item| item.closed && offset < item.span.end());
    for keyword in KEYWORDS.iter().filter(|keyword| {
        before.len() < LONG_STATEMENT && !(enclosed && keyword.context == KeywordContext::File)
    }) {
        let misplaced = matches!(
            (item.map(|item| item.kind), keyword.context),
            (Some(ItemKind::Wa), KeywordContext::Cra) | (Some(ItemKind::Cra), KeywordContext::Wa)
        );
        if !misplaced
            && trial(&before, keyword.word)
                .is_some_and(|(mention, _)| mention.role == Role::Keyword)
        {
            completions.push(keyword_completion(keyword, item, replace));
        }
    }
    completions
}

/// The word being typed, which may be empty. There is none in a comment or a string.
fn word_at(document: &Document, offset: usize) -> Option<Span> {
    let text = &*document.text;
    let last = document
        .tokens(Span::new(line_start(text, offset), offset))
        .last()
        .filter(|token| token.span.touches(offset));
    if last.is_some_and(|token| {
        matches!(
            token.kind,
            Kind::Comment | Kind::String | Kind::Unknown | Kind::Decimal
        )
    }) {
        return None;
    }
    Some(Span::new(
        text[..offset].trim_end_matches(continues_identifier).len(),
        offset,
    ))
}

/// The shortest text that puts the parser in the state that it has at `offset`.
fn lead_in(document: &Document, item: Option<&Item>, offset: usize) -> String {
    let Some(item) = item else {
        return document.text[line_start(&document.text, offset)..offset].into();
    };
    match statement_before(item, offset).filter(|_| item.has_braces()) {
        Some(statement) => [
            document.slice(item.header),
            "\n",
            &document.text[statement.span.start()..offset],
        ]
        .concat(),
        None => document.text[item.span.start()..offset].into(),
    }
}

/// What `word` would be after `before`, and whether it would open a statement. A parenthesis makes
/// it a function if it can be.
fn trial(before: &str, word: &str) -> Option<(Mention, bool)> {
    let bracket = if keyword(word).is_some() { "(" } else { "" };
    let document = parse([before, word, bracket].concat());
    let item = document.items.last()?;
    let mention = item.mention_at(before.len())?;
    Some((
        *mention,
        item.statements
            .last()
            .is_some_and(|statement| statement.span.start() == before.len()),
    ))
}

fn names(document: &Document, item: &Item, wanted: Mention, replace: Span) -> Vec<Completion> {
    let sources = if item.is_block() {
        std::slice::from_ref(item)
    } else {
        &document.items
    };
    let declared = |role| item.is_block() && item.mentions_of(role).any(|mention| mention.declares);
    let (states_declared, letters_declared) = (declared(Role::State), declared(Role::Letter));
    let (mut spellings, mut labels, mut completions) =
        (FxHashSet::default(), FxHashSet::default(), Vec::new());
    for source in sources.iter().filter(|_| !wanted.declares) {
        for mention in source
            .mentions
            .iter()
            .filter(|mention| !mention.span.meets(replace))
        {
            let (kind, detail) = match (wanted.role, mention.role) {
                (Role::State, Role::State) if mention.declares || !states_declared => {
                    (CompletionKind::State, "state")
                }
                (Role::Letter, Role::Letter)
                    if source.is_block() && (mention.declares || !letters_declared) =>
                {
                    (CompletionKind::Letter, "letter")
                }
                (Role::Register, Role::Register) if mention.declares => {
                    (CompletionKind::Register, "register")
                }
                (Role::Series, Role::Series)
                    if mention.declares
                        && (source.span != item.span || item.kind == ItemKind::Sequence) =>
                {
                    (CompletionKind::Series, "series")
                }
                (Role::Register | Role::Generator | Role::Series, Role::Generator)
                    if mention.declares =>
                {
                    (CompletionKind::Constant, "generator")
                }
                _ => continue,
            };
            if !spellings.insert(document.slice(mention.span)) {
                continue;
            }
            let label = match mention.role {
                Role::Letter => show_letter(&read_letter(document.slice(mention.span))),
                Role::Series => show_series(&document.name_at(mention.span)).into_owned(),
                _ => show_name(&document.name_at(mention.span)).into_owned(),
            };
            if labels.insert(label.clone()) {
                completions.push(plain(label, kind, detail, replace));
            }
        }
    }
    completions
}

fn opens_rule(item: &Item, before: &str) -> bool {
    item.kind == ItemKind::Sequence && trial(before, "numeration").is_some()
}

fn transition(kind: ItemKind, replace: Span) -> Completion {
    let (text, snippet) = match kind {
        ItemKind::Wa => ("p -> q on a : 1", "${1:p} -> ${2:q} on ${3:a} : ${0:1}"),
        _ => (
            "p -> q on a : X := 2*X",
            "${1:p} -> ${2:q} on ${3:a} : ${4:X} := ${0:2*X}",
        ),
    };
    Completion {
        label: "transition".into(),
        snippet: Some(snippet.into()),
        ..plain(text.into(), CompletionKind::Snippet, text, replace)
    }
}

fn keyword_completion(keyword: &Keyword, item: Option<&Item>, replace: Span) -> Completion {
    let (kind, snippet) = match keyword.context {
        // The statement `registers` is also a figure that a claim can bound.
        KeywordContext::Cra if item.is_some_and(|item| item.kind == ItemKind::Assert) => {
            (CompletionKind::Function, "registers(${1:f}) <= $0")
        }
        KeywordContext::Series | KeywordContext::Claim => {
            (CompletionKind::Function, keyword.snippet)
        }
        _ => (CompletionKind::Keyword, keyword.snippet),
    };
    let snippet = (snippet != keyword.word).then(|| snippet.into());
    Completion {
        snippet,
        ..plain(keyword.word.into(), kind, "keyword", replace)
    }
}
