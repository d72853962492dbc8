//! The protocol's positions on a plain string: the reference for the server's rope.

use std::ops::Range;

use serde_json::{Value, json};

use crate::client::{list, string};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    Utf8,
    Utf16,
}

impl Encoding {
    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
        }
    }
}

/// Each line, without its ending.
pub fn lines(text: &str) -> Vec<Range<usize>> {
    let mut lines = Vec::new();
    let mut start = 0;
    while let Some(length) = text[start..].find(['\r', '\n']) {
        let end = start + length;
        lines.push(start..end);
        start = end + 1 + usize::from(text[end..].starts_with("\r\n"));
    }
    lines.push(start..text.len());
    lines
}

pub fn position(text: &str, offset: usize, encoding: Encoding) -> Value {
    let lines = lines(text);
    let line = lines.iter().rposition(|l| l.start <= offset).unwrap();
    let before = text[lines[line].start..offset].chars();
    json!({"line": line, "character": before.map(|c| encoding.width(c)).sum::<usize>()})
}

pub fn offset(text: &str, position: &Value, encoding: Encoding) -> usize {
    let number = |key| position[key].as_u64().unwrap() as usize;
    let Some(line) = lines(text).get(number("line")).cloned() else {
        return text.len();
    };
    let mut column = 0;
    let past = text[line.clone()].char_indices().find(|&(_, character)| {
        column += encoding.width(character);
        column > number("character")
    });
    past.map_or(line.end, |(index, _)| line.start + index)
}

pub fn span(text: &str, range: &Value, encoding: Encoding) -> Range<usize> {
    offset(text, &range["start"], encoding)..offset(text, &range["end"], encoding)
}

/// Applies text edits, which must not overlap.
pub fn edited(text: &str, edits: &Value, encoding: Encoding) -> String {
    let mut edits: Vec<_> = list(edits)
        .iter()
        .map(|edit| {
            (
                span(text, &edit["range"], encoding),
                string(&edit["newText"]),
            )
        })
        .collect();
    edits.sort_by_key(|(span, _)| span.start);
    let (mut result, mut done) = (String::new(), 0);
    for (span, new) in edits {
        result += &text[done..span.start];
        result += new;
        done = span.end;
    }
    result + &text[done..]
}
