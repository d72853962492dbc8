//! Correcting a misspelt name, and declaring a new one.

use super::block::NamedBlock;
use super::fix::Fix;
use crate::ide::edit::{Edit, insert_before};
use crate::ide::limits;
use crate::syntax::tree::Shape;
use crate::syntax::{
    Code, Diagnostic, Document, ItemKind, KEYWORDS, KeywordContext, Role, Span, line_start, quote,
    show_series,
};

/// Changes the text at `span` to each of the nearest candidates. The fix is preferred when there is
/// just one.
fn corrections(
    document: &Document,
    code: Code,
    span: Span,
    candidates: impl Iterator<Item = impl AsRef<str>>,
) -> Vec<Fix> {
    let written = document.slice(span);
    let (lowered, tolerance) = (written.to_lowercase(), written.chars().count().div_ceil(3));
    let comparable = candidates.filter(|name| {
        name.as_ref() != written
            && name.as_ref().len().max(written.len()) <= limits::CORRECTED_NAME_BYTES
    });
    let scored = comparable.map(|name| {
        (
            strsim::osa_distance(&lowered, &name.as_ref().to_lowercase()),
            name,
        )
    });
    let near: Vec<_> = scored
        .filter(|(distance, _)| *distance <= tolerance)
        .collect();
    let least = near.iter().map(|(distance, _)| *distance).min();
    let nearest: Vec<_> = near
        .iter()
        .filter(|(distance, _)| Some(*distance) == least)
        .map(|(_, name)| name.as_ref())
        .collect();
    let fix = |name: &&str| Fix {
        preferred: nearest.len() == 1,
        ..Fix::change(code, span, name.to_string())
    };
    nearest
        .iter()
        .take(limits::SUGGESTIONS.get())
        .map(fix)
        .collect()
}

pub(super) fn correct_keyword(document: &Document, span: Span) -> Vec<Fix> {
    let item = document
        .item_at(span.start())
        .map(|index| &document.items[index]);
    let opens = match item {
        Some(item) => item
            .statements
            .iter()
            .any(|statement| statement.span.start() == span.start()),
        None => document.text[line_start(&document.text, span.start())..span.start()]
            .trim()
            .is_empty(),
    };
    let contexts: &[KeywordContext] = match item.map(|item| item.kind) {
        _ if !opens => &[],
        None => &[KeywordContext::File],
        Some(ItemKind::Wa) => &[KeywordContext::Block, KeywordContext::Wa],
        Some(ItemKind::Cra) => &[KeywordContext::Block, KeywordContext::Cra],
        Some(ItemKind::Sequence) => {
            return corrections(document, Code::Syntax, span, ["numeration", "field"].iter());
        }
        Some(ItemKind::Let | ItemKind::Assert) => &[],
    };
    let keywords = KEYWORDS
        .iter()
        .filter(|keyword| contexts.contains(&keyword.context));
    corrections(
        document,
        Code::Syntax,
        span,
        keywords.map(|keyword| keyword.word),
    )
}

pub(super) fn correct_series(document: &Document, span: Span) -> Vec<Fix> {
    let others = document
        .items
        .iter()
        .filter(|item| !item.span.meets(span))
        .filter_map(|item| item.name);
    let mut fixes = corrections(
        document,
        Code::UnknownName,
        span,
        others.map(|name| show_series(&document.name_at(name)).into_owned()),
    );
    let written = document.slice(span);
    if written.chars().count() == 1 {
        let text = format!("'{written}'");
        fixes.insert(
            0,
            Fix::new(
                Code::UnknownName,
                format!("Change to the letter {}", quote(&text)),
                vec![Edit { span, text }],
            ),
        );
    }
    fixes
}

pub(super) fn correct_or_declare(block: &NamedBlock, diagnostic: &Diagnostic) -> Vec<Fix> {
    let (document, scope, Diagnostic { code, span, .. }) =
        (block.document, &block.scope, diagnostic);
    let generator = Vec::from_iter(block.item.generator());
    let (role, what, known) = match code {
        Code::UnknownState if !scope.states.declared => return Vec::new(),
        Code::UnknownState => (Role::State, "state", &scope.states.spans),
        Code::UnknownLetter => (Role::Letter, "letter", &scope.letters.spans),
        Code::UnknownRegister => (Role::Register, "register", &scope.registers.spans),
        _ => (Role::Generator, "generator", &generator),
    };
    let mut fixes = corrections(
        document,
        *code,
        *span,
        known.iter().map(|name| document.slice(*name)),
    );
    // A new state would leave every matrix one row short.
    if role != Role::Generator && !(role == Role::State && block.has_matrices()) {
        let name = document.slice(*span);
        let edit = declare(block, role, name)
            .or_else(|| first_register(block, name).filter(|_| role == Role::Register));
        fixes.extend(edit.map(|edit| {
            Fix::new(
                *code,
                format!("Declare the {what} {}", quote(name)),
                vec![edit],
            )
        }));
    }
    fixes
}

/// Adds a name to the last declaration of its role, if there is one.
pub(super) fn declare(block: &NamedBlock, role: Role, name: &str) -> Option<Edit> {
    let last = block
        .item
        .mentions_of(role)
        .filter(|mention| mention.declares)
        .last()?;
    Some(Edit {
        span: Span::at(last.span.end()),
        text: format!(", {name}"),
    })
}

fn first_register(block: &NamedBlock, name: &str) -> Option<Edit> {
    let body =
        block.item.statements.iter().find(|statement| {
            !matches!(statement.shape, Shape::Field(_) | Shape::Declaration(..))
        })?;
    Some(insert_before(
        block.document,
        body.span,
        &format!("registers {name}"),
    ))
}
