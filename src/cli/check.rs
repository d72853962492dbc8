//! `wa check`

use super::arguments::Check;
use super::clock::in_turns;
use super::outcome::{Fallible, Outcome, Status};
use super::source::Source;
use crate::budget::Budget;
use crate::formats::Format;
use crate::ide;
use crate::syntax::{Code, Diagnostic, Severity};

struct Job<'a> {
    source: Source<'a>,
    /// Kept between turns only for standard input, which can be read only once.
    text: Option<String>,
    outcome: Outcome,
}

pub fn run(arguments: &Check, budget: &Budget) -> Fallible<Outcome> {
    let job = |file| Job {
        source: Source::new(file),
        text: None,
        outcome: Outcome::default(),
    };
    let mut jobs: Vec<Job> = arguments.files.iter().map(AsRef::as_ref).map(job).collect();
    in_turns(&mut jobs, budget, |job, share| {
        job.outcome = turn(job, arguments, share).unwrap_or_else(|failure| failure)
    });
    let mut outcome = Outcome::default();
    jobs.into_iter().for_each(|job| outcome.add(job.outcome));
    Ok(outcome)
}

fn turn(job: &mut Job, arguments: &Check, budget: &Budget) -> Fallible<Outcome> {
    let source = job.source;
    let text = job
        .text
        .take()
        .map_or_else(|| source.decode().map(|decoded| decoded.text), Ok)?;
    job.text = source.path.is_none().then(|| text.clone());
    if source.format(&text, &arguments.choice)? != Format::Wa {
        return Ok(match check_import(source, &text, arguments, budget) {
            Err(failure) if failure.status == Status::BadInput => Outcome {
                status: Status::No,
                ..failure
            },
            other => other.err().unwrap_or_default(),
        });
    }
    if arguments.choice.name.is_some() || !arguments.common.count.is_empty() {
        return Err(Outcome::bad_input(format!(
            "{} is checked as a whole, without `--name` or `--count`",
            source.label()
        )));
    }
    budget.announce(format!("checking {}", source.label()));
    let checked = ide::check(&text, source.path, budget);
    let is_wrong = |diagnostic: &Diagnostic| {
        diagnostic.severity == Severity::Error && diagnostic.code != Code::UnsettledClaim
    };
    let status = match checked.diagnostics.iter().any(is_wrong) {
        true => Status::No,
        false if checked.unsettled => Status::Unsettled,
        false => Status::Done,
    };
    Ok(Outcome::diagnosing(
        status,
        &source.label(),
        &text,
        checked.diagnostics,
    ))
}

/// A file of another program passes if it can be read.
fn check_import(source: Source, text: &str, arguments: &Check, budget: &Budget) -> Fallible<()> {
    let named = source.pick(
        &source.parse(text, &arguments.choice, budget)?,
        None,
        budget,
    )?;
    source
        .count(named, &arguments.common.count, budget)
        .map(drop)
}
