//! `wa convert`

use std::borrow::Cow;
use std::path::Path;

use super::arguments::{Convert, Form, Target};
use super::clock::timed;
use super::keep;
use super::outcome::{Fallible, Outcome, Status};
use super::source::load;
use crate::automata::{Automaton, Signature};
use crate::budget::Budget;
use crate::invariants::{Analysis, Class, Refusal, Size};
use crate::{formats, report, syntax};

pub fn run(arguments: &Convert) -> Outcome {
    let outcome = timed(arguments.input.common.timeout, |budget| {
        convert(arguments, budget).map(Outcome::printing)
    });
    // Outside the time limit, so that the end of the process never leaves a temporary file.
    match output(arguments) {
        Some(path) if outcome.status == Status::Done => {
            match formats::write_atomically(path, &outcome.stdout) {
                Ok(()) => Outcome::default(),
                Err(error) => {
                    Outcome::bad_input(format!("cannot write {}: {error}", path.display()))
                }
            }
        }
        _ => outcome,
    }
}

fn output(arguments: &Convert) -> Option<&Path> {
    arguments
        .output
        .as_deref()
        .filter(|&path| path != Path::new("-"))
}

fn convert(arguments: &Convert, budget: &Budget) -> Fallible<String> {
    let form = form(arguments)?;
    check_output(arguments)?;
    let named = load(&arguments.input, budget)?;
    let name = &named.name;
    let (automaton, comment) = keep(match form {
        Some(form) => build(&named.automaton, form, arguments, budget)?,
        None => (Cow::Borrowed(&*named.automaton), String::new()),
    });
    if !arguments.numeration.is_empty() {
        let signature = match automaton.to_mut() {
            Automaton::Wa(wa) => &mut wa.signature,
            Automaton::Cra(cra) => &mut cra.signature,
        };
        signature.numeration = numeration(signature, &arguments.numeration)?;
    }
    budget.announce("writing".into());
    Ok(match (arguments.to, &**automaton) {
        (Target::Mpl, _) => formats::maple(&automaton.to_wa())?,
        (Target::Walnut, Automaton::Cra(cra)) => formats::word_automaton(cra)?,
        (Target::Sage, _) => formats::sage(name, &automaton.to_wa()),
        (Target::Daut, _) => formats::daut(&automaton.to_wa())?,
        (Target::Json, _) => formats::json(name, automaton),
        (Target::Dot, _) => formats::dot(name, automaton),
        (Target::Tikz, _) => formats::tikz(automaton)?,
        _ => std::mem::take(comment) + &syntax::print(name, automaton),
    })
}

/// The form to build, or `None` to export the automaton as it is.
fn form(arguments: &Convert) -> Fallible<Option<Form>> {
    let implied = match arguments.to {
        Target::Wa => Some(Form::Wa),
        Target::MinimalWa => Some(Form::MinimalWa),
        Target::LinearCra => Some(Form::LinearCra),
        Target::AffineCra | Target::Walnut => Some(Form::AffineCra),
        Target::Sequential => Some(Form::Sequential),
        Target::Unambiguous => Some(Form::Unambiguous),
        Target::Mpl | Target::Sage | Target::Daut | Target::Json | Target::Dot | Target::Tikz => {
            None
        }
    };
    if implied.is_some() && arguments.of.is_some() {
        return Err(Outcome::bad_input(
            "`--of` picks the form for `--to mpl`, `sage`, `daut`, `json`, `dot` or `tikz`",
        ));
    }
    let form = implied.or(arguments.of);
    let takes_size =
        matches!(form, Some(Form::LinearCra | Form::AffineCra)) && arguments.to != Target::Walnut;
    if !takes_size && arguments.states.or(arguments.registers).is_some() {
        return Err(Outcome::bad_input(
            "`--states` and `--registers` go with `linear-cra` and `affine-cra`",
        ));
    }
    Ok(form)
}

/// Finds the usual mistakes before the work, and not after it.
fn check_output(arguments: &Convert) -> Fallible<()> {
    let Some(path) = output(arguments) else {
        return Ok(());
    };
    let cause = if path.canonicalize().is_ok_and(|path| {
        arguments
            .input
            .file
            .canonicalize()
            .is_ok_and(|input| input == path)
    }) {
        "it is the input, whose comments and other automata would be lost"
    } else if path.is_dir() {
        "it is a folder"
    } else if path
        .parent()
        .is_some_and(|folder| folder != Path::new("") && !folder.is_dir())
    {
        "its folder does not exist"
    } else {
        return Ok(());
    };
    Err(Outcome::bad_input(format!(
        "cannot write {}: {cause}",
        path.display()
    )))
}

/// The automaton in `form`, and the comment to put above it.
fn build<'a>(
    automaton: &'a Automaton,
    form: Form,
    arguments: &Convert,
    budget: &Budget,
) -> Fallible<(Cow<'a, Automaton>, String)> {
    let wa = automaton.to_wa();
    let analysis = || Analysis::of(automaton, &wa, budget).map(keep);
    let built = match form {
        Form::Wa if matches!(automaton, Automaton::Wa(_)) => {
            return Ok((Cow::Borrowed(automaton), String::new()));
        }
        Form::Wa => wa.into_owned(),
        Form::MinimalWa => wa.minimized(budget)?,
        Form::Sequential => analysis()?.sequential_wa(&wa, budget)?,
        Form::Unambiguous => analysis()?.unambiguous_wa(&wa, budget)?,
        Form::LinearCra | Form::AffineCra => {
            let class = if form == Form::LinearCra {
                Class::Linear
            } else {
                Class::Affine
            };
            let walnut = arguments.to == Target::Walnut;
            let size = Size {
                states: arguments.states,
                registers: if walnut { Some(0) } else { arguments.registers },
            };
            let built =
                analysis()?
                    .cra(&wa, class, size, budget)
                    .map_err(|refusal| match refusal {
                        Refusal::Impossible(_) if walnut => Refusal::Impossible(
                            "the series takes infinitely many values, so it has no word automaton"
                                .into(),
                        ),
                        other => other,
                    })?;
            let comment = report::minimality(&built)
                .lines()
                .map(|line| format!("# {line}\n"))
                .collect();
            return Ok((Cow::Owned(Automaton::Cra(built.cra)), comment));
        }
    };
    Ok((Cow::Owned(Automaton::Wa(built)), String::new()))
}

fn numeration(
    signature: &Signature,
    given: &[String],
) -> Fallible<Vec<Option<crate::automata::Numeration>>> {
    let tracks = signature
        .alphabet
        .first()
        .map_or(given.len(), |letter| letter.tracks().len());
    let systems = if given.len() == 1 {
        vec![given[0].clone(); tracks]
    } else {
        given.to_vec()
    };
    if signature
        .alphabet
        .iter()
        .any(|letter| letter.tracks().len() != systems.len())
    {
        return Err(Outcome::bad_input(
            "give `--numeration` once, or once for each track of the letters",
        ));
    }
    systems
        .iter()
        .map(|token| formats::track_numeration(token).map_err(Outcome::bad_input))
        .collect()
}
