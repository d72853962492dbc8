//! Carries messages between the standard streams and the tower-lsp service.
//!
//! Each message is started before the next is read, so edits apply in order and a request sees
//! the text that it was asked about. A request that has to wait becomes a task of its own, so
//! slow requests never block later ones.

use std::io;
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::time::Duration;

use futures::{FutureExt, SinkExt, StreamExt, future};
use serde::Serialize;
use serde_json::Value;
use tokio::sync::mpsc;
use tokio::task::JoinSet;
use tokio::time::timeout;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::{ClientSocket, LspService};
use tower_service::Service;

use super::server::Server;
use super::{errors, framing, params};

/// How long answers that are under way may hold up `shutdown`, or unread output `exit`.
const GRACE: Duration = Duration::from_millis(500);
const PARENT_POLL: Duration = Duration::from_secs(1);

#[derive(Serialize)]
#[serde(untagged)]
enum RpcMessage {
    Request(Request),
    Response(Response),
}

/// `None` asks the writer to stop once all before it is written.
type Outbox = mpsc::UnboundedSender<Option<RpcMessage>>;

/// Serves until the client says `exit` or is gone.
pub async fn serve(mut service: LspService<Server>, socket: ClientSocket) -> ExitCode {
    let mut inbox = spawn_reader();
    let outbox = spawn_writer();
    let (mut to_client, mut from_client) = socket.split();
    let forwarded = outbox.clone();
    tokio::spawn(async move {
        while let Some(request) = to_client.next().await {
            send(&forwarded, RpcMessage::Request(params::outgoing(request)));
        }
    });

    let mut running = JoinSet::new();
    let mut shut_down = false;
    let mut parent = future::pending().boxed();
    loop {
        let frame = tokio::select! {
            frame = inbox.recv() => frame,
            Some(_) = running.join_next() => continue,
            () = outbox.closed() => None,
            () = &mut parent => None,
        };
        let Some(frame) = frame else { break };
        let request = match classify(frame) {
            Ok(RpcMessage::Request(request)) => request,
            Ok(RpcMessage::Response(response)) => {
                from_client.send(response).await.ok();
                continue;
            }
            Err(refusal) => {
                send(&outbox, RpcMessage::Response(refusal));
                continue;
            }
        };
        match request.method() {
            "exit" => break,
            "initialize" => {
                if let Some(id) = request.params().and_then(|p| p["processId"].as_u64()) {
                    parent = process_ends(id).boxed();
                }
            }
            "shutdown" => {
                let answers = async { while running.join_next().await.is_some() {} };
                timeout(GRACE, answers).await.ok();
            }
            _ => {}
        }
        let is_shutdown = request.method() == "shutdown";
        let outbox = outbox.clone();
        let mut answer = Box::pin(call(&mut service, params::accepted(request)).map(
            move |response| {
                let succeeded = response.as_ref().is_some_and(Response::is_ok);
                if let Some(response) = response.map(params::outgoing_response) {
                    send(&outbox, RpcMessage::Response(response));
                }
                succeeded
            },
        ));
        match answer.as_mut().now_or_never() {
            Some(succeeded) => shut_down |= is_shutdown && succeeded,
            None => drop(running.spawn(answer)),
        }
    }
    outbox.send(None).ok();
    timeout(GRACE, outbox.closed()).await.ok();
    if shut_down {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}

/// Every request gets an answer: tower-lsp itself drops unknown `$/` requests and lets a panic by.
fn call(
    service: &mut LspService<Server>,
    request: Request,
) -> impl Future<Output = Option<Response>> + use<> {
    let id = request.id().cloned();
    AssertUnwindSafe(service.call(request))
        .catch_unwind()
        .map(|outcome| {
            let error = match outcome {
                Ok(Ok(Some(response))) => return Some(response),
                Ok(_) => Error::method_not_found(),
                Err(_) => errors::panicked(),
            };
            Some(Response::from_error(id?, error))
        })
}

fn classify(frame: framing::Frame) -> Result<RpcMessage, Response> {
    let refuse = |id, mut error: Error, cause: String| {
        errors::log(&format!("malformed message: {cause}"));
        error.message = format!("{}: {cause}", error.message).into();
        Response::from_error(id, error)
    };
    let mut value = frame.map_err(|cause| refuse(Id::Null, Error::parse_error(), cause))?;
    let id: Id = serde_json::from_value(value["id"].clone()).unwrap_or(Id::Null);
    if value.get("method").is_none() {
        let result = value.get_mut("result").map(Value::take);
        return match (result, &value["error"]) {
            (Some(result), Value::Null) => Ok(Response::from_ok(id, result)),
            (None, Value::Null) => {
                let cause = "expected an object with a method or a result".into();
                Err(refuse(id, Error::invalid_request(), cause))
            }
            (_, error) => {
                let error = serde_json::from_value(error.clone());
                let error = error.unwrap_or_else(|_| Error::internal_error());
                Ok(Response::from_error(id, error))
            }
        }
        .map(RpcMessage::Response);
    }
    serde_json::from_value(value)
        .map(RpcMessage::Request)
        .map_err(|cause| refuse(id, Error::invalid_request(), cause.to_string()))
}

/// A dead client's children can keep our input open. A process that cannot be seen at the start
/// (no `/proc`, or another container) is not watched.
async fn process_ends(id: u64) {
    let entry = std::path::PathBuf::from(format!("/proc/{id}"));
    if !entry.exists() {
        return future::pending().await;
    }
    while entry.exists() {
        tokio::time::sleep(PARENT_POLL).await;
    }
}

fn send(outbox: &Outbox, message: RpcMessage) {
    // A closed outbox ends the main loop.
    outbox.send(Some(message)).ok();
}

fn spawn_reader() -> mpsc::Receiver<framing::Frame> {
    let (sender, receiver) = mpsc::channel(64);
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(frame) = framing::read(&mut input) {
            if sender.blocking_send(frame).is_err() {
                break;
            }
        }
    });
    receiver
}

fn spawn_writer() -> Outbox {
    let (sender, mut receiver) = mpsc::unbounded_channel();
    std::thread::spawn(move || {
        let mut output = io::stdout().lock();
        while let Some(Some(message)) = receiver.blocking_recv() {
            if framing::write(&mut output, &message).is_err() {
                break;
            }
        }
    });
    sender
}
