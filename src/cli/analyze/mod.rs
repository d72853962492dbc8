//! `wa analyze`

mod entry;

use std::num::NonZeroUsize;

use self::entry::Entry;
use super::arguments::Analyze;
use super::clock::in_turns;
use super::keep;
use super::outcome::{Fallible, Outcome, Status};
use super::source::{Contents, Named, Source, evaluate};
use crate::budget::{Budget, Stop};
use crate::formats::FileLoader;
use crate::invariants::{Analysis, Class, Goal};
use crate::meaning::{Evaluator, Failure};
use crate::syntax::{Diagnostic, Document, ItemKind, Severity};

pub fn run(arguments: &Analyze, budget: &Budget) -> Fallible<Outcome> {
    let input = &arguments.input;
    let (source, name) = (Source::new(&input.file), input.choice.name.as_deref());
    let contents = keep(source.parse(&source.decode()?.text, &input.choice, budget)?);
    let mut outcome = Outcome::default();
    let entries = match contents {
        Contents::Document(document) if name.is_none() && automata(document).count() > 1 => {
            every_entry(source, document, arguments, &mut outcome, budget)
        }
        _ => {
            let named = keep(source.count(
                source.pick(contents, name, budget)?,
                &input.common.count,
                budget,
            )?);
            vec![advance(named, keep(None), arguments, budget)]
        }
    };
    outcome.stdout = match arguments.json {
        true => entry::json(&entries).into(),
        false => entries
            .iter()
            .map(Entry::text)
            .collect::<Vec<_>>()
            .join("\n")
            .into(),
    };
    Ok(outcome)
}

fn automata(document: &Document) -> impl Iterator<Item = usize> {
    (0..document.items.len()).filter(|&index| document.items[index].kind != ItemKind::Assert)
}

/// One automaton of several.
struct Job {
    index: usize,
    /// Kept only while another turn may follow, since a hull can be large.
    analysis: Option<Analysis>,
    result: Option<Result<Entry, Fault>>,
}

enum Fault {
    Evaluating(Failure),
    Counting(Outcome),
}

/// A broken automaton adds its errors to `outcome`, and does not silence the others.
fn every_entry(
    source: Source,
    document: &Document,
    arguments: &Analyze,
    outcome: &mut Outcome,
    budget: &Budget,
) -> Vec<Entry> {
    let loader = FileLoader::new(source.path);
    let mut evaluator = Evaluator::new(document, &loader);
    let tracks: &[NonZeroUsize] = &arguments.input.common.count;
    let mut jobs: Vec<Job> = automata(document)
        .map(|index| Job {
            index,
            analysis: None,
            result: None,
        })
        .collect();
    in_turns(&mut jobs, budget, |job, share| {
        let named = evaluate(&mut evaluator, document, job.index, share).map_err(Fault::Evaluating);
        let named =
            named.and_then(|named| source.count(named, tracks, share).map_err(Fault::Counting));
        job.result = Some(named.map(|named| advance(&named, &mut job.analysis, arguments, share)));
        if share.check().is_ok() {
            job.analysis = None;
        }
    });

    let is_error = |diagnostic: &&Diagnostic| diagnostic.severity == Severity::Error;
    let mut errors: Vec<Diagnostic> = document
        .diagnostics
        .iter()
        .filter(is_error)
        .cloned()
        .collect();
    let mut status = if errors.is_empty() {
        Status::Done
    } else {
        Status::BadInput
    };
    let mut entries = Vec::new();
    for result in keep(jobs).iter_mut().filter_map(|job| job.result.take()) {
        match result {
            Ok(entry) => entries.push(entry),
            Err(Fault::Counting(failure)) => outcome.add(failure),
            Err(Fault::Evaluating(failure)) => {
                status = status.max(if failure.unsettled {
                    Status::Unsettled
                } else {
                    Status::BadInput
                });
                errors.push(failure.diagnostic);
            }
        }
    }
    // Every `let` that uses a broken block fails with that block's error.
    errors.sort_by_key(|error| error.span.start());
    errors.dedup();
    outcome.add(Outcome::diagnosing(
        status,
        &source.label(),
        &document.text,
        errors,
    ));
    entries
}

/// Takes the analysis as far as `budget` allows, and returns what is then proved.
fn advance(
    named: &Named,
    analysis: &mut Option<Analysis>,
    arguments: &Analyze,
    budget: &Budget,
) -> Entry {
    let wa = named.automaton.to_wa();
    let started: Result<Analysis, Stop> = analysis
        .take()
        .map_or_else(|| Analysis::of(&named.automaton, &wa, budget), Ok);
    let analysis = match started {
        Ok(started) => analysis.insert(started),
        Err(stop) => return Entry::unminimized(&named.name, &wa, &stop, arguments),
    };
    let mut goals = vec![Goal::Report];
    if arguments.front {
        goals.extend([Goal::Front(Class::Linear), Goal::Front(Class::Affine)]);
    }
    in_turns(&mut goals, budget, |goal, share| {
        analysis.settle(*goal, share)
    });
    Entry::new(&named.name, &wa, analysis, arguments)
}
