//! The language server: the protocol, open documents and background work.
//!
//! It knows no mathematics: every answer comes from [`crate::ide`]. One thread runs the
//! handlers, which edit ropes and translate, and the schedule. All else runs on worker threads, on
//! a snapshot.

mod actions;
mod arguments;
mod background;
mod capabilities;
mod commands;
mod configuration;
mod dispatch;
mod errors;
mod features;
mod framing;
pub(crate) mod limits;
mod memory;
mod outline;
mod params;
mod progress;
mod requests;
mod server;
mod session;
mod settings;
mod snapshot;
mod support;
mod symbols;
#[cfg(test)]
mod tests;
mod text;
mod tokens;
mod uri;
mod workspace;

use std::process::ExitCode;

use tower_lsp::LspService;

use self::server::Server;

const WORKERS: usize = 16;
/// Recursion is bounded by limits that assume the stack of a main thread.
const WORKER_STACK_BYTES: usize = 8 << 20;

/// Serves one client on standard input and output, and logs to standard error.
pub fn run() -> ExitCode {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .max_blocking_threads(WORKERS)
        .thread_stack_size(WORKER_STACK_BYTES)
        .build();
    let runtime = match runtime {
        Ok(runtime) => runtime,
        Err(error) => {
            errors::log(&format!("cannot start: {error}"));
            return ExitCode::FAILURE;
        }
    };
    let (service, socket) = LspService::build(Server::new)
        .custom_method("window/workDoneProgress/cancel", Server::cancel_progress)
        .finish();
    let status = runtime.block_on(dispatch::serve(service, socket));
    runtime.shutdown_background();
    status
}
