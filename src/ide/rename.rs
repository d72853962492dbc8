//! Renaming states, letters, registers and series. A rename that could change any meaning is refused.

use rustc_hash::FxHashSet;

use super::edit::{Edit, apply};
use super::navigation::{Pointed, Subject, linked, occurrences, pointed_at};
use crate::automata::Letter;
use crate::syntax::lexer::{continues_identifier, token_at};
use crate::syntax::tree::{Function, Op, Referent, SeriesOp, Variable};
use crate::syntax::{
    Document, Role, Severity, Span, is_identifier, is_state_comment, parse, parse_letter, quote,
    read_letter, read_name, show_letter, show_name, show_series,
};

fn renamable(document: &Document, offset: usize) -> Option<Pointed> {
    let pointed = pointed_at(document, offset)?;
    matches!(
        pointed.subject,
        Subject::Series(_)
            | Subject::State(_)
            | Subject::Letter(_)
            | Subject::Register(_)
            | Subject::Variable(..)
    )
    .then_some(pointed)
}

/// The name that a rename here would change.
pub fn prepare(document: &Document, offset: usize) -> Option<Span> {
    renamable(document, offset).map(|pointed| pointed.span)
}

/// A new name may be typed with its quotes or without.
pub fn rename(document: &Document, offset: usize, typed: &str) -> Result<Vec<Edit>, String> {
    let pointed = renamable(document, offset)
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
    let (declared, used) = match &pointed.subject {
        Subject::State(old) if *old != name && mentions(pointed.item, Role::State) => {
            return taken("a state");
        }
        Subject::Register(old) if *old != name && mentions(pointed.item, Role::Register) => {
            return taken("a register");
        }
        Subject::Register(_) if mentions(pointed.item, Role::Generator) => {
            return taken("the field's generator");
        }
        Subject::Register(_) if !is_identifier(&name) => {
            return Err("a register's name must be an identifier, such as `X1`".into());
        }
        Subject::Variable(..) if !is_identifier(&name) => {
            return Err("a variable's name must be an identifier, such as `n`".into());
        }
        Subject::Variable(old, variable)
            if *old != name && has_variable(document, &pointed, *variable, &name) =>
        {
            return taken("a variable");
        }
        Subject::Series(own) if document.find(&name).is_some_and(|other| other != *own) => {
            return taken("a series");
        }
        Subject::Series(_)
            if (0..document.items.len()).any(|item| {
                !document.items[item].is_block() && mentions(item, Role::Generator)
            }) =>
        {
            return taken("a field's generator");
        }
        Subject::Series(_) => (show_name(&name), show_series(&name)),
        Subject::Letter(old) => {
            let new = parse_letter(typed).unwrap_or_else(|_| Letter::Name(typed.into()));
            check_letter(document, pointed.item, old, &new)?;
            (show_letter(&new).into(), show_letter(&new).into())
        }
        _ => (show_name(&name), show_name(&name)),
    };
    let mut edits: Vec<Edit> = Vec::new();
    for found in occurrences(document, &pointed) {
        if !document.comments_in(found.span).is_empty() {
            return Err("a comment inside this letter would be lost".into());
        }
        edits.push(replacement(
            document,
            found.span,
            if found.declares { &declared } else { &used },
        ));
    }
    if let Subject::State(old) = &pointed.subject {
        let names =
            commented_states(document, pointed.item).filter(|span| document.name_at(*span) == *old);
        edits.extend(names.map(|span| replacement(document, span, &declared)));
    }
    if !is_read_alike(document, &parse(apply(&document.text, &edits))) {
        return Err(format!("{} would be misread in this file", quote(&name)));
    }
    Ok(edits)
}

/// Whether `name` is a variable where the renamed one reaches, so that one would capture the other.
fn has_variable(document: &Document, pointed: &Pointed, renamed: usize, name: &str) -> bool {
    let item = &document.items[pointed.item];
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

/// A letter is renamed in every linked item, so all that depends on its spelling must be in this file's text.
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
        let place = quote(document.slice(node.span));
        match node.op {
            Op::Series(SeriesOp::Import(_)) => {
                return Err(format!(
                    "{place} may use this letter; `rename(f, a -> b)` renames it in one series"
                ));
            }
            Op::Series(SeriesOp::Call(Function::Count | Function::Swap | Function::Permute, _)) => {
                return Err(format!("{place} depends on the tracks of the letters"));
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

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::table;
    use crate::syntax::tests::with_cursor;

    /// A case is a text, `←` and the new name.
    fn renamed(case: &str) -> String {
        let (source, name) = case.split_once(" ← ").unwrap();
        let (document, offset) = with_cursor(source);
        match rename(&document, offset, name) {
            Ok(edits) => apply(&document.text, &edits),
            Err(reason) => format!("refused: {reason}"),
        }
    }

    #[test]
    fn every_mention_changes_and_gets_the_quotes_it_needs() {
        let cases = [
            "wa f { final\"p\"\n |p -> q on p } ← s",
            "wa f { # p: reached by p\n # p is p\n final |p ← s",
            "wa f { final |p ← q'",
            "cra f { registers X\n output q : 2*X| } ← Sum",
            "wa |f {}\nlet g = f ← count",
            "wa f {}\nwa |f {}\nlet g = f ← h",
            "wa f { alphabet |a }\nassert f(a a) == 'a' ← (0,1)",
            "sequence |s {\n s[2*n] = s[n]\n}\nassert s[1] == 0 ← t",
            "let f[n] = sum(|i < n, i) + sum(j < n, j) as msd_2 ← j",
        ];
        expect![[r#"
            wa f { final"p"⏎ |p -> q on p } ← s  ⇒  wa f { final s⏎ s -> q on p }
            wa f { # p: reached by p⏎ # p is p⏎ final |p ← s  ⇒  wa f { # s: reached by p⏎ # p is p⏎ final s
            wa f { final |p ← q'  ⇒  wa f { final "q'"
            cra f { registers X⏎ output q : 2*X| } ← Sum  ⇒  cra f { registers Sum⏎ output q : 2*Sum }
            wa |f {}⏎let g = f ← count  ⇒  wa count {}⏎let g = "count"
            wa f {}⏎wa |f {}⏎let g = f ← h  ⇒  wa f {}⏎wa h {}⏎let g = f
            wa f { alphabet |a }⏎assert f(a a) == 'a' ← (0,1)  ⇒  wa f { alphabet (0, 1) }⏎assert f((0, 1) (0, 1)) == '(0, 1)'
            sequence |s {⏎ s[2*n] = s[n]⏎}⏎assert s[1] == 0 ← t  ⇒  sequence t {⏎ t[2*n] = t[n]⏎}⏎assert t[1] == 0
            let f[n] = sum(|i < n, i) + sum(j < n, j) as msd_2 ← j  ⇒  let f[n] = sum(j < n, j) + sum(j < n, j) as msd_2
        "#]].assert_eq(&table(&cases, renamed));
    }

    #[test]
    fn a_rename_that_would_change_a_meaning_is_refused() {
        let cases = [
            "wa f { |p -> q on a } ← \"q\"",
            "wa |f {}\nwa g {} ← g",
            "cra f { registers |X, Y } ← Y",
            "cra f { registers |X } ← 1",
            "cra f { field Q(r) where r^2 = 2\n registers |X } ← r",
            "wa |f { field Q(r) where r^2 = 2 }\nassert f() == r ← r",
            "wa f { alphabet |a }\nlet g = f + 'b' ← b",
            "wa f { alphabet |a }\nassert f == import \"x\" ← b",
            "wa f { alphabet |(0, 1) }\nlet g = count(f, 1) ← b",
            "wa f { alphabet |a }\nassert f(aa) == 0 ← b",
            "let f[n] = sum(|i < n, i) as msd_2 ← n",
            "wa g {}\nassert g[|n] == g ← g",
            "wa |g {}\nassert g[n] == g ← n",
            "wa |g {}\nlet h = reverse('a') ← reverse",
            "wa f { numeration msd_2\n alphabet |0, 1 } ← 2",
            "w|a f {} ← g",
        ];
        expect![[r#"
            wa f { |p -> q on a } ← "q"  ⇒  refused: `q` is already the name of a state
            wa |f {}⏎wa g {} ← g  ⇒  refused: `g` is already the name of a series
            cra f { registers |X, Y } ← Y  ⇒  refused: `Y` is already the name of a register
            cra f { registers |X } ← 1  ⇒  refused: a register's name must be an identifier, such as `X1`
            cra f { field Q(r) where r^2 = 2⏎ registers |X } ← r  ⇒  refused: `r` is already the name of the field's generator
            wa |f { field Q(r) where r^2 = 2 }⏎assert f() == r ← r  ⇒  refused: `r` is already the name of a field's generator
            wa f { alphabet |a }⏎let g = f + 'b' ← b  ⇒  refused: `b` is already a letter
            wa f { alphabet |a }⏎assert f == import "x" ← b  ⇒  refused: `import "x"` may use this letter; `rename(f, a -> b)` renames it in one series
            wa f { alphabet |(0, 1) }⏎let g = count(f, 1) ← b  ⇒  refused: `count(f, 1)` depends on the tracks of the letters
            wa f { alphabet |a }⏎assert f(aa) == 0 ← b  ⇒  refused: first put spaces between the letters of the word `aa`
            let f[n] = sum(|i < n, i) as msd_2 ← n  ⇒  refused: `n` is already the name of a variable
            wa g {}⏎assert g[|n] == g ← g  ⇒  refused: `g` would be misread in this file
            wa |g {}⏎assert g[n] == g ← n  ⇒  refused: `n` would be misread in this file
            wa |g {}⏎let h = reverse('a') ← reverse  ⇒  refused: `reverse` would be misread in this file
            wa f { numeration msd_2⏎ alphabet |0, 1 } ← 2  ⇒  refused: the letters of a series with a numeration system are digits; `rename(f, 0 -> a)` makes another series
            w|a f {} ← g  ⇒  refused: only a state, a letter, a register, a variable or a series can be renamed
        "#]].assert_eq(&table(&cases, renamed));
    }
}
