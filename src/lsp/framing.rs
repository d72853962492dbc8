//! The base protocol: headers and JSON bodies on a byte stream.
//!
//! tower-lsp's own transport stops at the first message that it cannot decode. This one reports
//! the message and looks for the next header.

use std::io::{self, BufRead, Read, Write};

use serde::Serialize;
use serde_json::Value;

// These two limits are not in `limits.rs`, since the fuzzer compiles this file without the crate.
const MAX_MESSAGE_BYTES: u64 = 256 << 20;
const MAX_HEADER_BYTES: u64 = 8 << 10;
const LENGTH_HEADER: &str = "content-length:";

/// A message's body, or why it could not be read.
pub type Frame = Result<Value, String>;

/// Reads the next message. `None` means that the stream has ended.
pub fn read(input: &mut impl BufRead) -> Option<Frame> {
    let mut length = None;
    let mut in_header = false;
    loop {
        let mut line = Vec::new();
        let mut limited = input.by_ref().take(MAX_HEADER_BYTES);
        if limited.read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if !line.trim().is_empty() {
            in_header = true;
            // After a wrong length, the rest of the last body comes before the header on its line.
            if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
                length = value.trim().parse::<u64>().ok();
            }
        } else if in_header {
            break;
        }
    }
    let Some(length) = length else {
        return Some(Err("the header has no valid Content-Length".into()));
    };
    if length > MAX_MESSAGE_BYTES {
        let limit = MAX_MESSAGE_BYTES >> 20;
        return Some(Err(format!("a message may have at most {limit} MB")));
    }
    let mut body = Vec::new();
    let read = input.take(length).read_to_end(&mut body).ok()?;
    (read as u64 == length).then(|| decode(body))
}

pub fn write(output: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let body = serde_json::to_string(message)?;
    let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
    output.write_all(frame.as_bytes())?;
    output.flush()
}

/// An editor's buffer can hold what Unicode cannot. Dropping that edit would leave the two copies
/// of the text apart for good, so each such unit is replaced by one of the same width.
fn decode(mut body: Vec<u8>) -> Frame {
    if let Ok(value) = serde_json::from_slice(&body) {
        return Ok(value);
    }
    replace_invalid_bytes(&mut body);
    replace_lone_surrogates(&mut body);
    serde_json::from_slice(&body).map_err(|error| error.to_string())
}

fn replace_invalid_bytes(body: &mut [u8]) {
    let mut at = 0;
    while let Err(error) = std::str::from_utf8(&body[at..]) {
        at += error.valid_up_to();
        body[at] = b'?';
    }
}

fn replace_lone_surrogates(body: &mut [u8]) {
    const WIDTH: usize = r"\u0000".len();
    let unit = |body: &[u8], at: usize| {
        let digits = body.get(at..at + WIDTH)?.strip_prefix(br"\u")?;
        u16::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while at < body.len() {
        at += match (unit(body, at), unit(body, at + WIDTH)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 2 * WIDTH,
            (Some(0xD800..=0xDFFF), _) => {
                body[at..at + WIDTH].copy_from_slice(br"\ufffd");
                WIDTH
            }
            _ if body[at] == b'\\' => 2,
            _ => 1,
        };
    }
}
