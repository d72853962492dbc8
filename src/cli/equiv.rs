//! `wa equiv`

use super::arguments::{Choice, Equiv};
use super::keep;
use super::outcome::{Fallible, Outcome, Status};
use super::source::{Named, Source};
use crate::automata::{CompareError, compare};
use crate::budget::Budget;

pub fn run(arguments: &Equiv, budget: &Budget) -> Fallible<Outcome> {
    if arguments.name.len() > 2 || arguments.from.len() > 2 {
        return Err(Outcome::bad_input(
            "give `--name` or `--from` once for both files, or once for each",
        ));
    }
    let sources = [Source::new(&arguments.left), Source::new(&arguments.right)];
    let left_text = sources[0].decode()?.text;
    // Standard input can be read only once.
    let right_text = (arguments.left != arguments.right)
        .then(|| sources[1].decode())
        .transpose()?;
    let load = |side: usize, text: &str| {
        let from = arguments.from.get(side).or(arguments.from.first()).copied();
        let picking = |name: Option<&String>| {
            let contents = keep(sources[side].parse(
                text,
                &Choice {
                    name: name.cloned(),
                    from,
                },
                budget,
            )?);
            sources[side].pick(contents, name.map(String::as_str), budget)
        };
        match arguments.name.as_slice() {
            // One name is for whichever file needs it.
            [name] => picking(None).or_else(|_| picking(Some(name))),
            names => picking(names.get(side)),
        }
    };
    let (left, right) = (
        load(0, &left_text)?,
        load(
            1,
            right_text
                .as_ref()
                .map_or(&left_text, |decoded| &decoded.text),
        )?,
    );

    // A file with fewer tracks holds a count already.
    let most = tracks(&left).max(tracks(&right));
    let counted = |side: usize, named: Named| match tracks(&named) == most {
        true => sources[side]
            .count(named, &arguments.common.count, budget)
            .map(keep),
        false => Ok(keep(named)),
    };
    let (left, right) = (counted(0, left)?, counted(1, right)?);

    let difference = match compare(&left.automaton.to_wa(), &right.automaton.to_wa(), budget) {
        Ok(None) => return Ok(Outcome::printing("equal\n")),
        Ok(Some(difference)) => difference,
        Err(CompareError::Stopped(stop)) => return Err(stop.into()),
        Err(error) => return Err(Outcome::bad_input(error.to_string())),
    };
    let signatures = [left.automaton.signature(), right.automaton.signature()];
    let label = |side: usize, named: &Named| match arguments.name.is_empty() {
        true => sources[side].label(),
        false => format!(
            "{} in {}",
            crate::syntax::show_name(&named.name),
            sources[side].label()
        ),
    };
    let mut outcome = Outcome::printing(format!(
        "not equal on {}\n  {}: {}\n  {}: {}\n",
        difference.shown,
        label(0, left),
        difference.left,
        label(1, right),
        difference.right
    ));
    if signatures.iter().any(|signature| {
        difference
            .word
            .iter()
            .any(|letter| !signature.alphabet.contains(letter))
    }) {
        outcome.add(Outcome::warning(
            "the alphabets differ, and a word with a letter that an automaton lacks is worth 0 in it",
        ));
    }
    Ok(Outcome {
        status: Status::No,
        ..outcome
    })
}

fn tracks(named: &Named) -> usize {
    named
        .automaton
        .signature()
        .alphabet
        .first()
        .map_or(0, |letter| letter.tracks().len())
}
