//! Hovers on keywords, automata, states, letters and registers.

use super::file::File;
use super::markup::Markup;
use super::navigation::{Subject, import_at, pointed_at, references};
use super::study::Model;
use super::summary::summary;
use crate::automata::Letter;
use crate::budget::Budget;
use crate::invariants::counted;
use crate::syntax::{Span, line_end, line_start, show_letter};

const MAX_LINES: usize = 12;

/// The text to show, and the span that it is about.
pub fn hover(file: &File, offset: usize, budget: &Budget) -> Option<(Span, Markup)> {
    let pointed = pointed_at(&file.document, offset)?;
    let model = file.slots[pointed.item].series().map(|series| series.model);
    let mut markup = Markup::default();
    match pointed.subject {
        Subject::Series(item) => return Some((pointed.span, summary(file, item, budget))),
        Subject::Keyword(documentation) => markup.documentation(documentation),
        Subject::State(name) => {
            markup.heading(format!("State {name}"));
            if let Some(text) = model.and_then(|model| access(&model, &name)) {
                markup.paragraph(text);
            }
            list_uses(&mut markup, file, offset);
        }
        Subject::Register(name) => {
            markup.heading(format!("Register {name}"));
            if let Some(text) = model.and_then(|model| first_value(&model, &name)) {
                markup.paragraph(text);
            }
            list_uses(&mut markup, file, offset);
        }
        Subject::Letter(letter) => {
            markup.heading(format!("Letter {}", show_letter(&letter)));
            if let Some(text) = model.and_then(|model| transitions(&model, &letter)) {
                markup.paragraph(text);
            }
        }
        Subject::Generator(_) => {
            let field = model?.wa().signature.field.clone()?;
            markup.paragraph(format!("The generator of the field {field}."));
        }
        Subject::Path(_) => {
            markup.paragraph(format!("Reads {}", import_at(file, offset)?.display()))
        }
    }
    Some((pointed.span, markup))
}

fn access(model: &Model, name: &str) -> Option<String> {
    let (names, words) = match model.cra() {
        Some(cra) => (&cra.states, cra.access_words()),
        None => (&model.wa().states, model.wa().access_words()),
    };
    Some(
        match &words[names.iter().position(|state| state == name)?] {
            Some(word) => format!("A shortest word that reaches it: {word}"),
            None => "No word reaches it.".into(),
        },
    )
}

fn first_value(model: &Model, name: &str) -> Option<String> {
    let cra = model.cra()?;
    let register = cra.registers.iter().position(|register| register == name)?;
    let transitions = cra.transitions.iter().flatten();
    let writers = transitions
        .filter(|transition| transition.updates.iter().any(|update| update.0 == register));
    Some(format!(
        "It starts at {}, and is assigned in {}.",
        cra.initial[register],
        counted(writers.count(), "transition")
    ))
}

fn transitions(model: &Model, letter: &Letter) -> Option<String> {
    let wa = model.wa();
    let letter = wa
        .signature
        .alphabet
        .iter()
        .position(|known| known == letter)?;
    let count = model
        .cra()
        .map_or(wa.representation.matrices[letter].weight(), |cra| {
            cra.states.len()
        });
    Some(format!("It labels {}.", counted(count, "transition")))
}

/// The lines that mention the name at `offset`. They come from the text, so an error elsewhere in
/// the block does not hide them.
fn list_uses(markup: &mut Markup, file: &File, offset: usize) {
    let text = &*file.document.text;
    let mut done = 0;
    let lines = references(&file.document, offset)
        .into_iter()
        .filter_map(|reference| {
            let at = Some(reference.span.start()).filter(|&at| at >= done)?;
            done = line_end(text, at);
            Some(text[line_start(text, at)..done].trim().to_string())
        });
    markup.code("wa", lines, MAX_LINES);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{EVEN_POWERS, WASTEFUL, at_cursor};

    /// The hover at the first `word` of `text`.
    fn on(word: &str, text: &str) -> String {
        let (file, offset) = at_cursor(&text.replacen(word, &format!("|{word}"), 1));
        hover(&file, offset, &Budget::unlimited())
            .unwrap()
            .1
            .plain()
    }

    #[test]
    fn a_name_shows_its_part_in_the_automaton() {
        expect![[r#"
            State q

            A shortest word that reaches it: a

              p -> q on a : 2
              q -> p on a : 2"#]]
        .assert_eq(&on("q on", EVEN_POWERS));
        expect![[r#"
            Letter a

            It labels 2 transitions."#]]
        .assert_eq(&on("a : 2", EVEN_POWERS));
        expect![[r#"
            Register Y

            It starts at 1, and is assigned in 1 transition.

              registers X, Y
              initial only : X := 1, Y := 1
              only -> only on a : X := 2*X, Y := X + Y
              output only : X + Y"#]]
        .assert_eq(&on("Y := 1", WASTEFUL));
        expect!["The generator of the field Q(r) where r^2 = 2."]
            .assert_eq(&on("r)", "wa f { field Q(r) where r^2 = 2 }"));
    }
}
