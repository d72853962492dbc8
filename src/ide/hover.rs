//! Hovers on keywords, claims, and every kind of name.

use std::time::Duration;

use super::cached_analysis::Model;
use super::file::File;
use super::limits;
use super::markup::{Markup, sentence};
use super::navigation::{NameKind, import_at, name_at_cursor, references};
use super::summary::summary;
use super::terms::first_numerals;
use crate::automata::{Cra, Letter, Numeration, Order, System};
use crate::budget::Budget;
use crate::invariants::{Class, counted, register_hulls};
use crate::meaning::Loader;
use crate::report::register_equations;
use crate::syntax::{Span, line_end, line_start, show_letter};

const FIRST_NUMERALS: usize = 9;

/// The text to show, and the span that it is about.
pub fn hover(file: &File, offset: usize, budget: &Budget) -> Option<(Span, Markup)> {
    let target = name_at_cursor(&file.document, offset)?;
    let model = file.cached[target.item].series().map(|series| series.model);
    let mut markup = Markup::default();
    match target.kind {
        NameKind::Series(item) => return Some((target.span, summary(file, item, budget))),
        NameKind::Keyword(documentation) => {
            if let Some(remark) = file.cached[target.item].remark() {
                markup.paragraph(sentence(&remark));
            }
            markup.documentation(documentation);
        }
        NameKind::Variable(name, _) => {
            markup.heading(format!("Variable {name}"));
            markup.paragraph(
                "It ranges over 0, 1, 2 and so on, within any bounds that the line sets.",
            );
        }
        NameKind::Numeration(name) => numeration(&mut markup, file, &name, budget),
        NameKind::State(name) => {
            markup.heading(format!("State {name}"));
            if let Some(text) = model.as_ref().and_then(|model| access(model, &name)) {
                markup.paragraph(text);
            }
            if let Some(cra) = model.as_ref().and_then(|model| model.cra()) {
                register_values(&mut markup, cra, &name, budget);
            }
            list_uses(&mut markup, file, offset);
        }
        NameKind::Register(name) => {
            markup.heading(format!("Register {name}"));
            if let Some(text) = model.and_then(|model| first_value(&model, &name)) {
                markup.paragraph(text);
            }
            list_uses(&mut markup, file, offset);
        }
        NameKind::Letter(letter) => {
            markup.heading(format!("Letter {}", show_letter(&letter)));
            if let Some(text) = model.and_then(|model| transitions(&model, &letter)) {
                markup.paragraph(text);
            }
        }
        NameKind::Generator(_) => {
            let field = model?.wa().signature.field.clone()?;
            markup.paragraph(format!("The generator of the field {field}."));
        }
        NameKind::Path(_) => {
            markup.paragraph(format!("Reads {}", import_at(file, offset)?.display()))
        }
    }
    Some((target.span, markup))
}

fn numeration(markup: &mut Markup, file: &File, name: &str, budget: &Budget) {
    let Ok(numeration) = name.parse::<Numeration>() else {
        return markup.paragraph("This track writes no number.");
    };
    markup.heading(format!("Numeration {numeration}"));
    let loader = file.cache.imports.loader(&file.home);
    let defined = loader.define(&numeration, budget);
    let system = match &defined
        .as_ref()
        .map_or(numeration.undefined(), Clone::clone)
        .system
    {
        System::Base(base) => format!("Base {base}"),
        System::Negative(base) => format!("Base −{base}"),
        System::Fibonacci => "Sums of Fibonacci numbers".into(),
        System::Tribonacci => "Sums of Tribonacci numbers".into(),
        System::Pell => "Sums of Pell numbers".into(),
        System::Custom { .. } => "A custom base".into(),
    };
    let first = match numeration.order {
        Order::Msd => "most",
        Order::Lsd => "least",
    };
    markup.paragraph(format!(
        "{system}, with the {first} significant digit first."
    ));
    match defined.map(|defined| first_numerals(&defined, FIRST_NUMERALS, budget)) {
        Ok(numerals) => {
            let numerals = numerals.into_iter().flatten().enumerate();
            let lines = numerals.map(|(n, numeral)| format!("{n} is {numeral}"));
            markup.code("text", lines, FIRST_NUMERALS);
        }
        Err(error) => markup.paragraph(sentence(&error.to_string())),
    }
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

/// The strongest affine equations that hold in a state, as cases. They are a program's loop invariants.
fn register_values(markup: &mut Markup, cra: &Cra, name: &str, budget: &Budget) {
    let state = cra.states.iter().position(|state| state == name);
    let Some(state) = state.filter(|_| !cra.registers.is_empty()) else {
        return;
    };
    let time = Duration::from_millis(limits::HOVER_INVARIANT_MS.get() as u64);
    let Ok(hulls) = register_hulls(cra, Class::Affine, &budget.at_most(time)) else {
        return markup.paragraph("Its registers' equations were not found in time. The command wa hull --as-written --affine takes longer.");
    };
    match &hulls[state][..] {
        [] => return,
        [only] if only.dimension() > cra.registers.len() => {
            return markup.paragraph("No affine equation always holds between its registers.");
        }
        [_] => markup.paragraph("Its registers always satisfy:"),
        _ => markup.paragraph("Its registers always satisfy one of these lines:"),
    }
    let equations = |space| register_equations(space, Class::Affine, &cra.registers);
    markup.code(
        "text",
        hulls[state].iter().map(equations),
        limits::HOVER_COMPONENTS.get(),
    );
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
        .map_or(wa.representation.matrices[letter].nonzeros(), |cra| {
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
    markup.code("wa", lines, limits::HOVER_USES.get());
}
