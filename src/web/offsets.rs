//! Between the bytes that spans count and the UTF-16 units that the page counts.

use serde::Serialize;

use crate::syntax::Span;

/// In UTF-16 units.
#[derive(Clone, Copy, Serialize)]
pub struct Utf16Range {
    pub from: usize,
    pub to: usize,
}

/// Both counts at the end of each character that is not ASCII. A look-up is a binary search.
pub struct Offsets(Vec<(usize, usize)>);

impl Offsets {
    pub fn new(text: &str) -> Self {
        let (mut marks, mut units) = (vec![(0, 0)], 0);
        for (at, character) in text.char_indices() {
            units += character.len_utf16();
            if !character.is_ascii() {
                marks.push((at + character.len_utf8(), units));
            }
        }
        Self(marks)
    }

    pub fn units(&self, offset: usize) -> usize {
        let (bytes, units) = self.0[self.0.partition_point(|mark| mark.0 <= offset) - 1];
        units + (offset - bytes)
    }

    pub fn extent(&self, span: Span) -> Utf16Range {
        Utf16Range {
            from: self.units(span.start()),
            to: self.units(span.end()),
        }
    }

    /// An offset inside a character means its start, and one past the end means the end.
    pub fn bytes(&self, text: &str, offset: usize) -> usize {
        let (bytes, units) = self.0[self.0.partition_point(|mark| mark.1 <= offset) - 1];
        let mut at = bytes.saturating_add(offset - units).min(text.len());
        while !text.is_char_boundary(at) {
            at -= 1;
        }
        at
    }
}
