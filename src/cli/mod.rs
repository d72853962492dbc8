//! The command line: arguments and terminal output. Nothing here knows any mathematics.
//!
//! A command computes an [`Outcome`] under its time limit, and only [`run`] prints.

mod analyze;
mod arguments;
mod check;
mod clock;
mod convert;
mod equiv;
mod eval;
mod fmt;
mod hull;
mod outcome;
mod source;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Cli, Command};
use self::clock::timed;
use self::outcome::Outcome;

/// Runs the `wa` program on the arguments of this process.
pub fn run() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Analyze(arguments) => timed(arguments.input.common.timeout, |budget| {
            analyze::run(&arguments, budget)
        }),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Hull(arguments) => timed(arguments.input.common.timeout, |budget| {
            hull::run(&arguments, budget)
        }),
        Command::Check(arguments) => timed(arguments.common.timeout, |budget| {
            check::run(&arguments, budget)
        }),
        Command::Eval(arguments) => timed(arguments.input.common.timeout, |budget| {
            eval::run(&arguments, budget)
        }),
        Command::Equiv(arguments) => timed(arguments.common.timeout, |budget| {
            equiv::run(&arguments, budget)
        }),
        Command::Fmt(arguments) => fmt::run(&arguments),
        Command::Lsp { .. } => return crate::lsp::run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "wa", &mut script);
            Outcome::printing(script)
        }
    };
    ExitCode::from(print(outcome))
}

fn print(mut outcome: Outcome) -> u8 {
    let mut stdout = io::stdout().lock();
    // A closed pipe only means that the reader has seen enough.
    if let Err(error) = stdout
        .write_all(&outcome.stdout)
        .and_then(|()| stdout.flush())
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        outcome.add(Outcome::bad_input(format!(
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
