//! `wa analyze`

mod entry;

use self::entry::Entry;
use super::arguments::Analyze;
use super::keep;
use super::outcome::{Fallible, Outcome, Status};
use super::output::{before_certificate, check_outputs};
use super::source::Source;
use crate::api::{Analysis, Error, Fault, Input, Message, Reading, Series};
use crate::budget::Budget;
use crate::syntax::{Document, Severity};

pub fn run(arguments: &Analyze, budget: &Budget) -> Fallible<Outcome> {
    let (reading, certificate) = (&arguments.input, arguments.proof.certificate.as_deref());
    check_outputs([None, certificate], &[&reading.file])?;
    let source = Source::new(&reading.file);
    let input = keep(source.input(&reading.choice, &reading.common)?);
    let document = input.document().map_err(|fault| source.fault(fault))?;
    // A certificate is for one automaton.
    let wants_all = input.name.is_none() && certificate.is_none();
    Outcome::gather(|outcome| {
        if let Some(document) =
            document.filter(|document| wants_all && document.automata().count() > 1)
        {
            let entries = every_entry(source, input, document, arguments, outcome, budget);
            outcome.deliver(None, entry::show(&entries, arguments));
            return Ok(());
        }
        let (series, analysis) = (source.series(input, outcome, budget)?, keep(None));
        let entry = advance(
            series,
            analysis,
            arguments,
            &before_certificate(certificate, budget),
        )?;
        outcome.deliver(None, entry::show(&[entry], arguments));
        outcome.certify(certificate, || match analysis {
            Some(analysis) => analysis.certificate(arguments.front, budget),
            None => Err(Error::Unsettled("the minimization did not end".into())),
        });
        Ok(())
    })
}

/// One automaton of several.
struct Job {
    index: usize,
    /// Kept only while another turn may follow, since a hull can be large.
    analysis: Option<Analysis>,
    result: Option<Result<Entry, Fault>>,
}

/// A broken automaton adds its errors to `outcome`, and does not silence the others.
fn every_entry(
    source: Source,
    input: &Input,
    document: &Document,
    arguments: &Analyze,
    outcome: &mut Outcome,
    budget: &Budget,
) -> Vec<Entry> {
    let errors = document
        .diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error);
    let mut messages = Message::located(&document.text, errors.cloned().collect());
    let mut status = if messages.is_empty() {
        Status::Done
    } else {
        Status::BadInput
    };

    let loader = input.loader();
    let mut reading = Reading::new(input, document, &loader);
    let mut jobs: Vec<Job> = document
        .automata()
        .map(|index| Job {
            index,
            analysis: None,
            result: None,
        })
        .collect();
    budget.in_turns(&mut jobs, |job, share| {
        job.result = Some(reading.series(job.index, share).and_then(|series| {
            messages.extend_from_slice(series.warnings());
            Ok(advance(&series, &mut job.analysis, arguments, share)?)
        }));
        if share.check().is_ok() {
            job.analysis = None;
        }
    });

    let mut entries = Vec::new();
    for result in keep(jobs).iter_mut().filter_map(|job| job.result.take()) {
        match result {
            Ok(entry) => entries.push(entry),
            Err(fault) => {
                status = status.max(Status::of(&fault.error));
                messages.push(*fault.message);
            }
        }
    }
    // Every `let` that uses a broken block fails with that block's error.
    messages.sort_by_key(|message| message.position().map(|place| (place.line, place.column)));
    messages.dedup();
    outcome.add(Outcome {
        status,
        ..Outcome::telling(&source.label(), &messages)
    });
    entries
}

/// Takes the analysis as far as `budget` allows, and returns what is then proved.
fn advance(
    series: &Series,
    analysis: &mut Option<Analysis>,
    arguments: &Analyze,
    budget: &Budget,
) -> Result<Entry, Error> {
    let analysis = match analysis.take().map_or_else(|| series.analysis(budget), Ok) {
        Ok(started) => analysis.insert(started),
        Err(Error::Unsettled(cause)) => return Ok(Entry::unminimized(series, &cause, arguments)),
        Err(error) => return Err(error),
    };
    match arguments.front {
        true => analysis.settle_fronts(budget)?,
        false => analysis.settle(budget)?,
    }
    Ok(Entry::new(series.name(), analysis, arguments))
}
