//! Renaming states, letters, registers and series. A rename that could change any meaning is
//! refused.

use rustc_hash::FxHashSet;

use super::edit::{Edit, apply};
use super::navigation::{NameAtCursor, NameKind, linked, name_at_cursor, occurrences};
use crate::automata::Letter;
use crate::syntax::lexer::{continues_identifier, token_at};
use crate::syntax::tree::{Function, Op, Referent, SeriesOp, Variable};
use crate::syntax::{
    Document, Role, Severity, Span, is_identifier, is_state_comment, parse, parse_letter, quote,
    read_letter, read_name, show_letter, show_name, show_series,
};

fn renamable(document: &Document, offset: usize) -> Option<NameAtCursor> {
    let target = name_at_cursor(document, offset)?;
    matches!(
        target.kind,
        NameKind::Series(_)
            | NameKind::State(_)
            | NameKind::Letter(_)
            | NameKind::Register(_)
            | NameKind::Variable(..)
    )
    .then_some(target)
}

/// The name that a rename here would change.
pub fn prepare(document: &Document, offset: usize) -> Option<Span> {
    renamable(document, offset).map(|target| target.span)
}

/// A new name may be typed with its quotes or without.
pub fn rename(document: &Document, offset: usize, typed: &str) -> Result<Vec<Edit>, String> {
    let target = renamable(document, offset)
        .ok_or("only a state, a letter, a register, a variable or a series can be renamed")?;
    let typed = typed.trim();
    if typed.is_empty() {
        return Err("the new name is empty".into());
    }
    let token = token_at(typed, 0);
    let name = if token.kind.is_name() && token.span.range() == (0..typed.len()) {
        read_name(typed)
    } else {
        typed.into()
    };
    let mentions = |item: usize, role| {
        document.items[item]
            .mentions_of(role)
            .any(|m| document.name_at(m.span) == name)
    };
    let taken = |what| Err(format!("{} is already the name of {what}", quote(&name)));
    let (declared, used) = match &target.kind {
        NameKind::State(old) if *old != name && mentions(target.item, Role::State) => {
            return taken("a state");
        }
        NameKind::Register(old) if *old != name && mentions(target.item, Role::Register) => {
            return taken("a register");
        }
        NameKind::Register(_) if mentions(target.item, Role::Generator) => {
            return taken("the field's generator");
        }
        NameKind::Register(_) if !is_identifier(&name) => {
            return Err("a register's name must be an identifier, such as `X1`".into());
        }
        NameKind::Variable(..) if !is_identifier(&name) => {
            return Err("a variable's name must be an identifier, such as `n`".into());
        }
        NameKind::Variable(old, variable)
            if *old != name && has_variable(document, &target, *variable, &name) =>
        {
            return taken("a variable");
        }
        NameKind::Series(own) if document.find(&name).is_some_and(|other| other != *own) => {
            return taken("a series");
        }
        NameKind::Series(_)
            if (0..document.items.len()).any(|item| {
                !document.items[item].is_block() && mentions(item, Role::Generator)
            }) =>
        {
            return taken("a field's generator");
        }
        NameKind::Series(_) => (show_name(&name), show_series(&name)),
        NameKind::Letter(old) => {
            let new = parse_letter(typed).unwrap_or_else(|_| Letter::Name(typed.into()));
            check_letter(document, target.item, old, &new)?;
            (show_letter(&new).into(), show_letter(&new).into())
        }
        _ => (show_name(&name), show_name(&name)),
    };
    let mut edits: Vec<Edit> = Vec::new();
    for found in occurrences(document, &target) {
        if !document.comments_in(found.span).is_empty() {
            return Err("a comment inside this letter would be lost".into());
        }
        edits.push(replacement(
            document,
            found.span,
            if found.declares { &declared } else { &used },
        ));
    }
    if let NameKind::State(old) = &target.kind {
        let names =
            commented_states(document, target.item).filter(|span| document.name_at(*span) == *old);
        edits.extend(names.map(|span| replacement(document, span, &declared)));
    }
    if !is_read_alike(document, &parse(apply(&document.text, &edits))) {
        return Err(format!("{} would be misread in this file", quote(&name)));
    }
    Ok(edits)
}

/// Whether `name` is a variable where the renamed one reaches, so that one would capture the other.
fn has_variable(document: &Document, target: &NameAtCursor, renamed: usize, name: &str) -> bool {
    let item = &document.items[target.item];
    let Variable { mention, scope } = item.variables[renamed];
    let reach = item.mentions[mention].span.min(scope).to(scope);
    let mut variables = item.mentions_of(Role::Variable);
    variables.any(|mention| reach.meets(mention.span) && document.slice(mention.span) == name)
}

/// A new name can turn a series into a variable, or a built-in function into a series.
fn is_read_alike(before: &Document, after: &Document) -> bool {
    fn meanings(document: &Document) -> impl Iterator<Item = (Role, Option<Referent>)> {
        document.items.iter().flat_map(|item| {
            let mentions = item.mentions.iter().enumerate();
            mentions.map(|(index, mention)| (mention.role, item.referent(index)))
        })
    }
    let errors = |document: &Document| {
        let diagnostics = document.diagnostics.iter();
        diagnostics
            .filter(|found| found.severity == Severity::Error)
            .count()
    };
    errors(after) <= errors(before) && meanings(before).eq(meanings(after))
}

/// The names that open comments such as `# q: reached by a`.
fn commented_states(document: &Document, item: usize) -> impl Iterator<Item = Span> {
    let comments = document.comments_in(document.items[item].span).iter();
    let about_states = comments.filter(|comment| is_state_comment(document.slice(**comment)));
    about_states.map(|comment| token_at(&document.text, comment.start() + "#".len()).span)
}

/// In `on(0, 1)` or `final"p"`, a bare name needs a space where the old one did not.
fn replacement(document: &Document, span: Span, name: &str) -> Edit {
    let joins = |c| continues_identifier(c) || c == ')';
    let before =
        document.text[..span.start()].ends_with(joins) && name.starts_with(continues_identifier);
    let after = document.text[span.end()..].starts_with(continues_identifier)
        && name.ends_with(continues_identifier);
    Edit {
        span,
        text: [
            if before { " " } else { "" },
            name,
            if after { " " } else { "" },
        ]
        .concat(),
    }
}

/// A letter is renamed in every linked item, so all that depends on its spelling must be in this
/// file's text.
fn check_letter(
    document: &Document,
    item: usize,
    old: &Letter,
    new: &Letter,
) -> Result<(), String> {
    let items: Vec<_> = linked(document, item)
        .into_iter()
        .map(|index| &document.items[index])
        .collect();
    let mentions = || items.iter().flat_map(|item| item.mentions_of(Role::Letter));
    let letters: FxHashSet<_> = mentions()
        .map(|mention| read_letter(document.slice(mention.span)))
        .collect();
    if new != old && letters.contains(new) {
        return Err(format!("{} is already a letter", quote(&show_letter(new))));
    }
    if items
        .iter()
        .any(|item| item.mentions_of(Role::Numeration).next().is_some())
    {
        return Err("the letters of a series with a numeration system are digits; `rename(f, 0 -> a)` makes another series".into());
    }
    for node in items.iter().flat_map(|item| &item.nodes) {
        let written = quote(document.slice(node.span));
        match node.op {
            Op::Series(SeriesOp::Import(_)) => {
                return Err(format!(
                    "{written} may use this letter; `rename(f, a -> b)` renames it in one series"
                ));
            }
            Op::Series(SeriesOp::Call(Function::Count | Function::Swap | Function::Permute, _)) => {
                return Err(format!("{written} depends on the tracks of the letters"));
            }
            _ => {}
        }
    }
    // In `f(aba)` the letters are inside one name, where no edit reaches them.
    let Letter::Name(old) = old else {
        return Ok(());
    };
    for item in &items {
        let words: Vec<_> = item
            .nodes
            .iter()
            .filter(|node| matches!(node.op, Op::Series(SeriesOp::Value(_))))
            .collect();
        for mention in item
            .mentions_of(Role::Letter)
            .filter(|mention| words.iter().any(|word| word.span.meets(mention.span)))
        {
            let Letter::Name(written) = read_letter(document.slice(mention.span)) else {
                continue;
            };
            let splits = written.chars().count() > 1
                && written
                    .chars()
                    .all(|c| letters.contains(&Letter::Name(c.into())));
            if written.contains(old) && (written != *old || splits) {
                return Err(format!(
                    "first put spaces between the letters of the word {}",
                    quote(&written)
                ));
            }
        }
    }
    Ok(())
}
