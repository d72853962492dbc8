//! A document's text, and the translation between the client's positions and byte offsets.

use ropey::Rope;
use tower_lsp::lsp_types::{Position, Range, TextDocumentContentChangeEvent};

use crate::syntax::Span;

/// What a position's column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ColumnUnit {
    Utf8,
    #[default]
    Utf16,
}

impl ColumnUnit {
    pub fn width(self, text: &str) -> u32 {
        match self {
            Self::Utf8 => text.len() as u32,
            Self::Utf16 => text.encode_utf16().count() as u32,
        }
    }
}

#[derive(Clone)]
pub struct Text {
    rope: Rope,
    unit: ColumnUnit,
}

impl Text {
    pub fn new(text: &str, unit: ColumnUnit) -> Self {
        let rope = Rope::from_str(text);
        Self { rope, unit }
    }

    pub fn contents(&self) -> String {
        String::from(&self.rope)
    }

    pub fn apply(&mut self, change: &TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            self.rope = Rope::from_str(&change.text);
            return;
        };
        let span = self.span(range);
        let start = self.rope.byte_to_char(span.start());
        self.rope.remove(start..self.rope.byte_to_char(span.end()));
        self.rope.insert(start, &change.text);
    }

    /// A position past the end of its line or of the text falls back to that end, and one inside
    /// a character to the character's start.
    pub fn offset(&self, position: Position) -> usize {
        let Some(line) = self.rope.get_line(position.line as usize) else {
            return self.rope.len_bytes();
        };
        let backwards = line.chars_at(line.len_chars()).reversed();
        let ending = backwards.take_while(|c| matches!(c, '\r' | '\n')).count();
        let line = line.slice(..line.len_chars() - ending);
        let column = position.character as usize;
        let chars = match self.unit {
            ColumnUnit::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            ColumnUnit::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
        };
        self.rope.line_to_byte(position.line as usize) + line.char_to_byte(chars)
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.rope.len_bytes());
        let line = self.rope.byte_to_line(offset);
        let start = self.rope.line_to_byte(line);
        let units = |offset| self.rope.char_to_utf16_cu(self.rope.byte_to_char(offset));
        let is_ascii = self.rope.len_chars() == self.rope.len_bytes();
        let column = match self.unit {
            ColumnUnit::Utf16 if !is_ascii => units(offset) - units(start),
            _ => offset - start,
        };
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }
}
