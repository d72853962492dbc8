//! The command line: arguments and terminal output. Nothing here knows any mathematics.
//!
//! A command computes a [`CommandResult`] under its time limit, and only [`run`] prints.

mod analyze;
mod arguments;
mod check;
mod clock;
mod convert;
mod equiv;
mod eval;
mod fmt;
mod formula;
mod guess;
mod hull;
mod indices;
pub(crate) mod limits;
mod outcome;
mod output;
mod source;
#[cfg(test)]
mod tests;
mod values;
mod wildcards;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Cli, Command, MinimizeArgs};
use self::clock::timed;
use self::outcome::{CommandResult, Fallible};
use crate::api::Target;
use crate::budget::Budget;

/// Runs the `wa` program on the arguments of this process.
pub fn run() -> ExitCode {
    run_with(std::env::args_os())
}

/// Runs the `wa` program on these arguments, of which the first is its name. It may end the
/// process, and leaves its memory for that end to free.
pub fn run_with(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let mut command = Cli::parse_from(arguments).command;
    if let Err(failure) = wildcards::expand_single_files(&mut command) {
        return ExitCode::from(print(failure));
    }
    let outcome = match command {
        Command::Analyze(given) => timed(analyze::run, &given, &given.input.common.limits),
        Command::Convert(given) => timed(convert::run, &given, &given.input.common.limits),
        Command::Minimize(given) => timed(minimize, &given, &given.input.common.limits),
        Command::Hull(given) => timed(hull::run, &given, &given.input.common.limits),
        Command::Check(given) => timed(check::run, &given, &given.common.limits),
        Command::Eval(given) => timed(eval::run, &given, &given.input.common.limits),
        Command::Equiv(given) => timed(equiv::run, &given, &given.common.limits),
        Command::Formula(given) => timed(formula::run, &given, &given.input.common.limits),
        Command::Guess(given) => timed(guess::run, &given, &given.limits),
        Command::Fmt(given) => fmt::run(&given),
        #[cfg(feature = "lsp")]
        Command::Lsp { .. } => return crate::lsp::run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "wa", &mut script);
            CommandResult::printing(script)
        }
    };
    ExitCode::from(print(outcome))
}

fn minimize(given: &MinimizeArgs, budget: &Budget) -> Fallible<CommandResult> {
    let target = Target::new("minimal-wa", None)?;
    convert::write(target, &given.input, &given.destination, budget)
}

fn print(mut outcome: CommandResult) -> u8 {
    for (path, text) in std::mem::take(&mut outcome.files) {
        if let Err(error) = crate::formats::write_atomically(&path, text.as_bytes()) {
            outcome.add(CommandResult::bad_input(format!(
                "cannot write {}: {error}",
                path.display()
            )));
        }
    }
    let mut stdout = io::stdout().lock();
    // A closed pipe only means that the reader has seen enough.
    if let Err(error) = stdout
        .write_all(&outcome.stdout)
        .and_then(|()| stdout.flush())
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        outcome.add(CommandResult::bad_input(format!(
            "cannot write the output: {error}"
        )));
    }
    // There is nowhere left to report a failure of this.
    let _ = io::stderr().write_all(outcome.stderr.as_bytes());
    outcome.status.code()
}

/// Leaves `value` for the end of the process to free, which is far quicker for a large one.
fn keep<T>(value: T) -> &'static mut T {
    Box::leak(Box::new(value))
}
