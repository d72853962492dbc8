//! `wa analyze`

mod report;

use self::report::AutomatonReport;
use super::arguments::AnalyzeArgs;
use super::keep;
use super::outcome::{CommandResult, Fallible, Status};
use super::output::{before_certificate, check_outputs};
use super::source::InputFile;
use crate::api::{Analysis, Error, Input, LocatedError, Message, Series, SeriesReader};
use crate::budget::Budget;
use crate::syntax::{Document, Severity};

pub fn run(arguments: &AnalyzeArgs, budget: &Budget) -> Fallible<CommandResult> {
    let (reading, certificate) = (&arguments.input, arguments.proof.certificate.as_deref());
    check_outputs([None, certificate], &[&reading.file])?;
    let source = InputFile::new(&reading.file);
    let input = keep(source.input(&reading.choice, &reading.common)?);
    let document = input
        .document()
        .map_err(|located| source.unreadable(located))?;
    // A certificate is for one automaton.
    let wants_all = input.name.is_none() && certificate.is_none();
    CommandResult::gather(|outcome| {
        if let Some(document) =
            document.filter(|document| wants_all && document.automata().count() > 1)
        {
            let reports = every_report(source, input, document, arguments, outcome, budget);
            outcome.deliver(None, report::show(&reports, arguments));
            return Ok(());
        }
        let (series, analysis) = (source.series(input, outcome, budget)?, keep(None));
        let report = advance(
            series,
            analysis,
            arguments,
            &before_certificate(certificate, budget),
        )?;
        outcome.deliver(None, report::show(&[report], arguments));
        outcome.certify(certificate, || match analysis {
            Some(analysis) => analysis.certificate(arguments.front, budget),
            None => Err(Error::Unsettled("the minimization did not end".into())),
        });
        Ok(())
    })
}

/// One automaton of several.
struct AnalysisJob {
    index: usize,
    /// Kept only while another turn may follow, since a hull can be large.
    analysis: Option<Analysis>,
    result: Option<Result<AutomatonReport, LocatedError>>,
}

/// A broken automaton adds its errors to `outcome`, and does not silence the others.
fn every_report(
    source: InputFile,
    input: &Input,
    document: &Document,
    arguments: &AnalyzeArgs,
    outcome: &mut CommandResult,
    budget: &Budget,
) -> Vec<AutomatonReport> {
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
    let mut reader = SeriesReader::new(input, document, &loader);
    let mut jobs: Vec<AnalysisJob> = document
        .automata()
        .map(|index| AnalysisJob {
            index,
            analysis: None,
            result: None,
        })
        .collect();
    budget.in_turns(&mut jobs, |job, share| {
        job.result = Some(reader.series(job.index, share).and_then(|series| {
            messages.extend_from_slice(series.warnings());
            Ok(advance(&series, &mut job.analysis, arguments, share)?)
        }));
        if share.check().is_ok() {
            job.analysis = None;
        }
    });

    let mut reports = Vec::new();
    for result in keep(jobs).iter_mut().filter_map(|job| job.result.take()) {
        match result {
            Ok(report) => reports.push(report),
            Err(located) => {
                status = status.max(Status::of(&located.error));
                messages.push(*located.message);
            }
        }
    }
    // Every `let` that uses a broken block fails with that block's error.
    messages.sort_by_key(|message| message.position().map(|at| (at.line, at.column)));
    messages.dedup();
    outcome.add(source.telling(&messages).with_status(status));
    reports
}

/// Takes the analysis as far as `budget` allows, and returns what is then proved.
fn advance(
    series: &Series,
    analysis: &mut Option<Analysis>,
    arguments: &AnalyzeArgs,
    budget: &Budget,
) -> Result<AutomatonReport, Error> {
    let analysis = match analysis.take().map_or_else(|| series.analysis(budget), Ok) {
        Ok(started) => analysis.insert(started),
        Err(Error::Unsettled(cause)) => {
            return Ok(AutomatonReport::unminimized(series, &cause, arguments));
        }
        Err(error) => return Err(error),
    };
    match arguments.front {
        true => analysis.settle_fronts(budget)?,
        false => analysis.settle(budget)?,
    }
    Ok(AutomatonReport::new(series.name(), analysis, arguments))
}
