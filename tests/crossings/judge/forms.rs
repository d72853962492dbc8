//! Writing a series in every form and readable format, and reading it back.

use wa::{Error, Series, Target};

use super::samples::Samples;
use super::{Fault, Findings, fault, latex};
use crate::engine;
use crate::plain::Plain;
use crate::plain::numerals::System;
use crate::program::Program;

/// The most work for one conversion, and the most states of a series that it is tried on.
#[derive(Clone, Copy)]
struct Effort {
    ticks: u32,
    states: usize,
}

const USUAL: Effort = Effort {
    ticks: engine::USUAL_TICKS,
    states: 100,
};
/// The search for a hull need not end.
const FOR_A_HULL: Effort = Effort {
    ticks: 150,
    states: 12,
};
/// The coefficients of recurrences grow quickly with the rank.
const FOR_RECURRENCES: Effort = Effort {
    ticks: 3_000,
    states: 8,
};

/// What must come back.
#[derive(Clone, Copy, PartialEq)]
enum Kept {
    Series,
    /// The terms. A series that has none must come back whole.
    Sequence,
}

/// A way out of `wa` and back in.
struct Route {
    to: &'static str,
    of: Option<&'static str>,
    /// The name after `--from`, or `LATEX`.
    from: &'static str,
    kept: Kept,
    effort: Effort,
    /// Whether the manual lets it refuse this series so.
    may_refuse: fn(&Samples, &Series, &Error) -> bool,
}

/// What the test's own reader takes.
const LATEX: &str = "latex";

impl Route {
    const fn new(to: &'static str, from: &'static str) -> Self {
        Self {
            to,
            of: None,
            from,
            kept: Kept::Series,
            effort: USUAL,
            may_refuse: |_, _, _| false,
        }
    }

    const fn of(self, form: &'static str) -> Self {
        Self {
            of: Some(form),
            ..self
        }
    }

    const fn within(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    const fn by_number(self) -> Self {
        Self {
            kept: Kept::Sequence,
            ..self
        }
    }

    const fn unless(self, may_refuse: fn(&Samples, &Series, &Error) -> bool) -> Self {
        Self { may_refuse, ..self }
    }

    fn case(&self, has_field: bool) -> String {
        self.name() + if has_field { ", with a field" } else { "" }
    }

    fn name(&self) -> String {
        let of = self
            .of
            .map_or(String::new(), |form| format!(" --of {form}"));
        format!("--to {}{of}", self.to)
    }
}

const ROUTES: &[Route] = &[
    Route::new("wa", "wa"),
    Route::new("minimal-wa", "wa"),
    Route::new("linear-cra", "wa").within(FOR_A_HULL),
    Route::new("affine-cra", "wa").within(FOR_A_HULL),
    Route::new("additive-cra", "wa")
        .within(FOR_A_HULL)
        .unless(none_exists),
    Route::new("sequential", "wa")
        .within(FOR_A_HULL)
        .unless(none_exists),
    Route::new("unambiguous", "wa")
        .within(FOR_A_HULL)
        .unless(none_exists),
    Route::new("recurrences", "wa")
        .by_number()
        .within(FOR_RECURRENCES)
        .unless(is_in_no_base),
    Route::new("latex", LATEX)
        .of("recurrences")
        .within(FOR_RECURRENCES)
        .unless(is_in_no_base),
    Route::new("json", "json"),
    Route::new("sage", "sage"),
    Route::new("mpl", "mpl").unless(has_field),
    Route::new("daut", "daut").unless(has_field),
    Route::new("walnut", "walnut")
        .within(FOR_A_HULL)
        .by_number()
        .unless(is_beyond_walnut),
];

fn none_exists(_: &Samples, _: &Series, error: &Error) -> bool {
    matches!(error, Error::Impossible(_))
}

fn is_in_no_base(samples: &Samples, _: &Series, error: &Error) -> bool {
    let systems = samples
        .definition
        .signature
        .numerations()
        .unwrap_or_default();
    let is_in_base = matches!(systems[..], [only] if matches!(only.system, System::Base(_)));
    matches!(error, Error::Invalid(_)) && !is_in_base
}

fn has_field(_: &Samples, series: &Series, error: &Error) -> bool {
    matches!(error, Error::Invalid(_)) && series.field().is_some()
}

/// Walnut needs letters that are digits, and finitely many values, all integers.
fn is_beyond_walnut(_: &Samples, _: &Series, error: &Error) -> bool {
    match error {
        Error::Invalid(why) => why.contains("integer") || why.contains("is not a digit"),
        other => matches!(other, Error::Impossible(_)),
    }
}

/// The names under which the series that came back are counted.
pub fn cases() -> impl Iterator<Item = String> {
    let has_fields = |route: &&Route| !["mpl", "daut"].contains(&route.to);
    let with_field = ROUTES
        .iter()
        .filter(has_fields)
        .map(|route| route.case(true));
    ROUTES
        .iter()
        .map(|route| route.case(false))
        .chain(with_field)
}

pub fn judge(program: &Program, findings: &mut Findings) {
    let plain = Plain::new(program);
    for definition in &program.definitions {
        let text = program.text_around(&program.text_of(definition));
        let samples = Samples::new(program, &plain, definition);
        // A fault in the definition itself is for the test of values to report.
        if let Ok(Some(series)) = super::series::read(&samples, &text) {
            take_every_route(&samples, &series, &text, findings);
        }
    }
}

fn take_every_route(samples: &Samples, series: &Series, program: &str, findings: &mut Findings) {
    let states = series.dimension();
    for route in ROUTES.iter().filter(|route| states <= route.effort.states) {
        let text = match write(samples, series, route) {
            Ok(Some(text)) => text,
            Ok(None) => continue,
            Err(fault) => {
                findings.report(fault, program);
                continue;
            }
        };
        match read_back(samples, series, route, &text) {
            Ok(true) => findings.count(route.case(series.field().is_some())),
            Ok(false) => {}
            Err(fault) => findings.report(fault, &format!("{program}\nIt is written as:\n{text}")),
        }
    }
}

/// The text, unless a limit or a documented refusal stands in the way.
fn write(samples: &Samples, series: &Series, route: &Route) -> Result<Option<String>, Fault> {
    let target = Target::new(route.to, route.of).expect("the route exists");
    match series.write(target, engine::budget(route.effort.ticks)) {
        Ok(written) => Ok(Some(written.text)),
        Err(Error::Unsettled(_)) => Ok(None),
        Err(error) if (route.may_refuse)(samples, series, &error) => Ok(None),
        Err(error) => fault(format!("{} is refused", route.name()), error),
    }
}

/// Whether the text was read back in time.
fn read_back(samples: &Samples, series: &Series, route: &Route, text: &str) -> Result<bool, Fault> {
    let name = route.name();
    if route.from == LATEX {
        return latex::check(samples, text);
    }
    let input = engine::input(samples.program, text, route.from);
    let budget = engine::budget(engine::USUAL_TICKS);
    let back = match input.and_then(|input| input.series(&budget)) {
        Ok(back) => back,
        Err(Error::Unsettled(_)) => return Ok(false),
        Err(error) => return fault(format!("{name} cannot be read back"), error),
    };
    samples.check_systems(&back, &name)?;
    samples.check_terms(&back, &name)?;
    let has_systems = !samples.definition.signature.systems.is_empty();
    let comparison = match route.kept {
        Kept::Sequence if samples.definition.signature.numerations().is_some() => {
            series.compare_sequences(&back, budget)
        }
        // Its tracks that have a system are kept on numerals only.
        Kept::Sequence if has_systems => return Ok(false),
        _ => {
            samples.check_words(&back, &name)?;
            series.compare(&back, budget)
        }
    };
    match comparison.map(|comparison| comparison.difference) {
        Ok(None) => Ok(true),
        Err(Error::Unsettled(_)) => Ok(false),
        other => fault(format!("{name} gives another series"), format!("{other:?}")),
    }
}
