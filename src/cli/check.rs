//! `wa check`

use super::arguments::CheckArgs;
use super::outcome::{CommandResult, Fallible, Status};
use super::output::{before_certificate, check_outputs};
use super::source::InputFile;
use super::wildcards;
use crate::api::{Checked, Input};
use crate::budget::Budget;
use crate::syntax::Code;

struct CheckJob<'a> {
    source: InputFile<'a>,
    /// Kept between turns only for standard input, which can be read only once.
    input: Option<Input>,
    result: Fallible<Checked>,
}

pub fn run(arguments: &CheckArgs, budget: &Budget) -> Fallible<CommandResult> {
    let mut outcome = CommandResult::default();
    let files = wildcards::expand_list(&arguments.files, &mut outcome);
    let files: Vec<_> = files.iter().map(AsRef::as_ref).collect();
    let certificate = arguments.proof.certificate.as_deref();
    check_outputs([None, certificate], &files)?;
    let job = |file| CheckJob {
        source: InputFile::new(file),
        input: None,
        result: Err(CommandResult::default()),
    };
    let mut jobs: Vec<CheckJob> = files.iter().copied().map(job).collect();
    let whole = before_certificate(certificate, budget);
    whole.in_turns(&mut jobs, |job, share| {
        let time = share.left();
        job.result = turn(job, arguments, share);
        // A claim that stopped early, to leave time for later ones, needs a longer turn. `in_turns`
        // gives another turn only to a job whose share has ended, so end it.
        if job.result.as_ref().is_ok_and(|x| x.is_cut_short) && whole.left() > time {
            share.cancel();
        }
    });

    let mut texts = Vec::new();
    for CheckJob { source, result, .. } in jobs {
        match result {
            Err(failure) => outcome.add(failure),
            Ok(checked) => {
                let told = source.telling(&checked.messages);
                outcome.add(told.with_status(status(&checked)));
                texts.push(checked);
            }
        }
    }
    if outcome.status == Status::Done {
        outcome.certify(certificate, || {
            Checked::certificate(&Vec::from_iter(&texts), budget)
        });
    } else if certificate.is_some() {
        outcome.add(CommandResult::warning(
            "no certificate was written, since the check did not pass",
        ));
    }
    Ok(outcome)
}

fn turn(job: &mut CheckJob, arguments: &CheckArgs, budget: &Budget) -> Fallible<Checked> {
    let source = job.source;
    let input = job
        .input
        .take()
        .map_or_else(|| source.input(&arguments.choice, &arguments.common), Ok)?;
    job.input = source.path.is_none().then(|| input.clone());
    budget.announce(format!("checking {}", source.label()));
    let checked = input.checked(arguments.proof.certificate.is_some(), budget);
    checked.map_err(|located| source.unreadable(located))
}

fn status(checked: &Checked) -> Status {
    let mut codes = checked.messages.iter().filter_map(|message| message.code);
    match (checked.has_errors(), checked.unsettled) {
        _ if codes.any(|code| code == Code::Internal.as_str()) => Status::Internal,
        (true, _) => Status::No,
        (false, true) => Status::Unsettled,
        (false, false) => Status::Done,
    }
}
