//! Messages that clients send and that tower-lsp would refuse, and the other way round.

use serde_json::Value;
use tower_lsp::jsonrpc::{Request, Response};
use tower_lsp::lsp_types::InitializeParams;

use super::arguments::to_json;
use super::uri;

/// The client's message, in a form that tower-lsp takes.
pub fn accepted(request: Request) -> Request {
    rewritten(request, |method, mut params| {
        uri::conceal(&mut params);
        match method {
            // Some clients send `null` or `{}`.
            "shutdown" => Value::Null,
            // One unknown value in an enumeration would end the session, where the protocol asks to
            // ignore it. So the parameters pass through as plain JSON, for `of_initialize`.
            "initialize" if params.is_object() => to_json(InitializeParams {
                initialization_options: Some(params),
                ..Default::default()
            }),
            _ => {
                clamp_positions(&mut params);
                params
            }
        }
    })
}

/// The parameters of `initialize` as the client sent them.
pub fn of_initialize(params: InitializeParams) -> Value {
    params.initialization_options.unwrap_or_default()
}

/// Our request, in the form that the client expects. JSON-RPC has no `"params": null`, which
/// tower-lsp sends with a refresh.
pub fn outgoing(request: Request) -> Request {
    rewritten(request, |_, params| uri::revealed(params))
}

pub fn outgoing_response(response: Response) -> Response {
    let (id, result) = response.into_parts();
    Response::from_parts(id, result.map(uri::revealed))
}

fn rewritten(request: Request, rewrite: impl FnOnce(&str, Value) -> Value) -> Request {
    let (method, id, params) = request.into_parts();
    let params = rewrite(&method, params.unwrap_or_default());
    let mut request = Request::build(method);
    if let Some(id) = id {
        request = request.id(id);
    }
    if params.is_null() {
        request.finish()
    } else {
        request.params(params).finish()
    }
}

/// Some clients write "the end" as their largest number. Dropping such an edit would leave the two
/// copies of the text apart for good.
fn clamp_positions(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(clamp_positions),
        Value::Object(fields) => {
            for (key, field) in fields {
                match field.as_f64() {
                    // The cast saturates.
                    Some(number) if key == "line" || key == "character" => {
                        *field = Value::from(number as u32)
                    }
                    _ => clamp_positions(field),
                }
            }
        }
        _ => {}
    }
}
