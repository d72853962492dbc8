use serde_json::{Value, json};

use crate::lsp::framing::read;

fn frames(mut input: &[u8]) -> Vec<Option<Value>> {
    std::iter::from_fn(|| read(&mut input))
        .map(Result::ok)
        .collect()
}

#[test]
fn finds_the_next_message_after_a_broken_one() {
    for broken in [
        "Content-Length: 3\r\n\r\n{\"a\": 1}",
        "Content-Length: many\r\n\r\n{}",
        "Content-Length: 99999999999\r\n\r\n{}",
        "Content-Type: text\r\n\r\n",
    ] {
        let input = format!("{broken}content-length: 1\r\nContent-Type: x\r\n\r\n7");
        assert_eq!(frames(input.as_bytes()), [None, Some(json!(7))], "{broken}");
    }
}

#[test]
fn a_cut_body_ends_the_stream() {
    assert_eq!(frames(b"Content-Length: 9\r\n\r\n{}"), []);
}

#[test]
fn text_that_is_not_unicode_keeps_its_width() {
    let framed = |body: &[u8]| {
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        [header.as_bytes(), body].concat()
    };
    let body = br#""\ud83d \ud83d\ude00 \\ud83d \ude00""#;
    let repaired = json!("\u{fffd} 😀 \\ud83d \u{fffd}");
    assert_eq!(frames(&framed(body)), [Some(repaired)]);
    assert_eq!(frames(&framed(b"\"caf\xe9\xff\"")), [Some(json!("caf??"))]);
}
