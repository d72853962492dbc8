//! The errors that requests end with, whose messages are meant for the user, and the log.

use std::io::{self, Write};

use tower_lsp::jsonrpc::{Error, ErrorCode};

const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

fn error(code: ErrorCode, message: String) -> Error {
    Error {
        code,
        message: message.into(),
        data: None,
    }
}

/// The request was understood, and cannot be carried out.
pub fn refused(message: impl Into<String>) -> Error {
    error(REQUEST_FAILED, message.into())
}

pub fn stale() -> Error {
    let message = "The text has changed since this action was offered. Ask for it again.";
    error(ErrorCode::ContentModified, message.into())
}

pub fn panicked() -> Error {
    let message = "wa met an internal error. The server's log has the details.";
    error(ErrorCode::InternalError, message.into())
}

/// Writes a line of the log. Unlike `eprintln!`, it does not panic on a closed stream.
pub fn log(message: &str) {
    writeln!(io::stderr(), "wa: {message}").ok();
}
