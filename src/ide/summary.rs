//! The hover on an automaton: its report, trade-offs, hull, reasons and first values.

use super::cached_analysis::{CachedSeries, Model};
use super::file::File;
use super::hints::{SEPARATOR, headline};
use super::limits;
use super::markup::{Markup, sentence};
use super::terms::first_terms;
use crate::api::{Error, Number, Series};
use crate::automata::Wa;
use crate::budget::Budget;
use crate::invariants::{Analysis, Class, counted};
use crate::report::{self, ComponentStyle};
use crate::syntax::{show_series, show_systems};

const FIRST_VALUES: usize = 8;
/// For a sequence of two variables, which gets half as many terms in each row.
const FIRST_ROWS: usize = 4;

pub(super) fn summary(file: &File, item: usize, budget: &Budget) -> Markup {
    let mut markup = Markup::default();
    let Some(series) = file.cached[item].series() else {
        markup.heading(format!("Series {}", file.name(item)));
        markup.paragraph("Nothing is known of it yet: it has errors, or has not been computed.");
        return markup;
    };
    let wa = series.model.wa();
    markup.heading(title(file, item, &series.model));
    terms(&mut markup, file, item, &series, &budget.share(4));
    let named = Series::new(file.name(item), series.model.automaton.clone());
    let words = named.words(budget.share(8)).take(FIRST_VALUES);
    let values = words.map_while(Result::ok).collect();
    match series.analysis.explored(budget) {
        Some(analysis) => {
            figures(&mut markup, &analysis);
            list_values(&mut markup, values);
            hull(&mut markup, &analysis, wa);
            markup.heading("Why");
            for reason in report::explain(&analysis, wa) {
                // Indented lines are equations. Sentences stay out of the code block, where they
                // would not wrap.
                let (equations, sentences): (Vec<_>, Vec<_>) = reason
                    .lines
                    .iter()
                    .map(String::as_str)
                    .partition(|line| line.starts_with(' '));
                markup.paragraph(format!("{}. {}", reason.claim, sentences.join(" ")));
                markup.code(
                    "text",
                    equations.iter().map(|line| line.trim_start().into()),
                    limits::HOVER_EQUATIONS.get(),
                );
            }
        }
        None => {
            markup.paragraph(series.analysis.obstacle());
            list_values(&mut markup, values);
        }
    }
    markup
}

fn title(file: &File, item: usize, model: &Model) -> String {
    let (name, wa) = (file.name(item), model.wa());
    let (kind, size) = match model.cra() {
        Some(cra) => {
            let kind = if cra.is_linear() {
                "Linear CRA"
            } else {
                "Affine CRA"
            };
            (kind, report::size(cra.states.len(), cra.registers.len()))
        }
        None if !file.document.items[item].is_block() => {
            ("Series", counted(wa.states.len(), "state"))
        }
        None => ("Weighted automaton", counted(wa.states.len(), "state")),
    };
    let field = wa
        .signature
        .field
        .as_ref()
        .map_or("Q".into(), ToString::to_string);
    let systems = match show_systems(&wa.signature).join(", ") {
        systems if systems.is_empty() => systems,
        systems => format!(", in {systems}"),
    };
    format!(
        "{kind} {name}: {size}, {}, over {field}{systems}",
        counted(wa.signature.alphabet.len(), "letter")
    )
}

/// The first terms of a sequence of one or two variables, or why it has none.
fn terms(markup: &mut Markup, file: &File, item: usize, cached: &CachedSeries, budget: &Budget) {
    let (rows, count) = match cached.model.systems().len() {
        1 => (vec![Vec::new()], limits::HOVER_TERMS.get()),
        2 => (
            Vec::from_iter((0..FIRST_ROWS).map(|m| vec![m])),
            limits::HOVER_TERMS.get() / 2,
        ),
        _ => return,
    };
    let series = file.named(item, cached, budget);
    let row = |fixed: Vec<usize>| {
        let terms = first_terms(&series, &fixed, count, budget)?;
        let (name, last) = (show_series(series.name()), terms.len() - 1);
        let fixed = String::from_iter(fixed.iter().map(|m| format!("{m}, ")));
        Ok(format!("{name}[{fixed}0..{last}] = {}", terms.join(", ")))
    };
    match Result::<Vec<_>, Error>::from_iter(rows.into_iter().map(row)) {
        Ok(lines) => markup.code("text", lines, FIRST_ROWS),
        Err(error) => markup.paragraph(sentence(&format!("no terms are shown: {error}"))),
    }
}

fn figures(markup: &mut Markup, analysis: &Analysis) {
    let report = analysis.report();
    markup.paragraph(headline(&report));
    let verdicts = report::verdicts(Some(&report)).into_iter();
    let sentences =
        verdicts.map(|(key, answer)| sentence(&format!("{key}: {}", report::yes_or_no(answer))));
    markup.paragraph(Vec::from_iter(sentences).join(" "));
    markup.heading("Optimal sizes of a CRA");
    for (class, name) in [(Class::Linear, "Linear"), (Class::Affine, "Affine")] {
        let front = analysis.front(class);
        let mut sizes = report::sizes(&front);
        if !front.complete {
            sizes.push("others are not settled".into());
        }
        let sizes = if front.pairs.is_empty() {
            report::UNSETTLED.into()
        } else {
            sizes.join(SEPARATOR)
        };
        markup.paragraph(format!("{name}: {sizes}"));
    }
}

fn hull(markup: &mut Markup, analysis: &Analysis, wa: &Wa) {
    let small = analysis.report().minimal_dimension <= limits::HOVER_COORDINATES;
    let Some(hull) = analysis.hull(Class::Linear).filter(|_| small) else {
        return;
    };
    let names = analysis.coordinates(wa);
    markup.heading("Linear hull of the minimal WA");
    markup.code(
        "text",
        report::components(hull, &names, ComponentStyle::Equations),
        limits::HOVER_COMPONENTS.get(),
    );
}

fn list_values(markup: &mut Markup, values: Vec<(String, Number)>) {
    let Some(width) = values.iter().map(|(word, _)| word.chars().count()).max() else {
        return;
    };
    let width = width.min(40);
    markup.heading("First values");
    markup.code(
        "text",
        values
            .iter()
            .map(|(word, value)| format!("{word:width$} ↦ {value}")),
        FIRST_VALUES,
    );
}
