//! The client's URIs, which go back to it exactly as they came.
//!
//! tower-lsp reads a URI as a [`Url`], which changes some and refuses others. So one that would not
//! survive that gets an alias on its way in, and its own spelling back on its way out.

use std::path::PathBuf;

use serde_json::Value;
use tower_lsp::lsp_types::Url;

use crate::ide::Home;

/// An alias is this, and then the URI with every byte percent-encoded.
const ALIAS: &str = "verbatim:";

/// Gives an alias to each URI of a client's message that needs one.
pub fn conceal(message: &mut Value) {
    rewrite(message, &|uri| {
        let survives = Url::parse(uri).is_ok_and(|url| url.as_str() == uri);
        let encoded = uri.bytes().map(|byte| format!("%{byte:02X}"));
        (!survives || uri.starts_with(ALIAS))
            .then(|| ALIAS.to_owned() + &encoded.collect::<String>())
    });
}

/// Undoes [`conceal`] in a message to the client.
pub fn revealed(mut message: Value) -> Value {
    rewrite(&mut message, &|uri| uri.strip_prefix(ALIAS).map(decoded));
    message
}

fn rewrite(value: &mut Value, respell: &impl Fn(&str) -> Option<String>) {
    match value {
        // Semantic tokens are millions of numbers.
        Value::Array(items) if items.first().is_some_and(Value::is_number) => {}
        Value::Array(items) => items.iter_mut().for_each(|item| rewrite(item, respell)),
        Value::Object(fields) => {
            for (key, field) in fields {
                match (key.as_str(), field) {
                    ("uri" | "rootUri", Value::String(uri)) => {
                        if let Some(spelling) = respell(uri) {
                            *uri = spelling;
                        }
                    }
                    ("changes", Value::Object(by_uri)) => {
                        let respelt =
                            |(uri, edits): (String, _)| (respell(&uri).unwrap_or(uri), edits);
                        *by_uri = std::mem::take(by_uri).into_iter().map(respelt).collect();
                    }
                    (_, field) => rewrite(field, respell),
                }
            }
        }
        _ => {}
    }
}

/// The URI as the client wrote it.
pub fn written(uri: &Url) -> String {
    let text = uri.as_str();
    text.strip_prefix(ALIAS)
        .map_or_else(|| text.into(), decoded)
}

/// The file or folder of this machine that the URI names.
pub fn path(uri: &Url) -> Option<PathBuf> {
    let text = written(uri);
    if let Some(share) = network_path(&text).filter(|_| cfg!(windows)) {
        return Some(share.into());
    }
    let url = Url::parse(&text).ok()?;
    url.to_file_path().ok().filter(|_| url.scheme() == "file")
}

pub fn home(uri: &Url) -> Home {
    match path(uri) {
        Some(path) if path.file_name().is_some() => Home::Path(path.into()),
        // Neovim calls a buffer without a name `file://`.
        Some(_) => Home::Untitled,
        None if written(uri).starts_with("untitled:") => Home::Untitled,
        None => Home::Remote,
    }
}

/// The two spellings of a Windows share that [`Url`] does not read as one.
pub(super) fn network_path(uri: &str) -> Option<String> {
    let rest = uri.strip_prefix("file://")?;
    let is_share = rest.starts_with("//") || Url::parse(uri).is_err();
    let path = decoded(rest.trim_start_matches('/')).replace('/', r"\");
    is_share.then(|| format!(r"\\{path}"))
}

fn decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let escape = piece.split_at_checked(2);
        match escape.and_then(|(hex, rest)| Some((u8::from_str_radix(hex, 16).ok()?, rest))) {
            Some((byte, rest)) => bytes.extend([byte].into_iter().chain(rest.bytes())),
            None => bytes.extend("%".bytes().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
