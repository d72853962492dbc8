use tower_lsp::lsp_types::Position;

use crate::lsp::text::{ColumnUnit, Text};

#[test]
fn columns_count_the_negotiated_unit() {
    for (unit, column) in [(ColumnUnit::Utf8, 6), (ColumnUnit::Utf16, 3)] {
        let text = Text::new("a\né😀b", unit);
        assert_eq!(text.position(8), Position::new(1, column));
        assert_eq!(text.offset(Position::new(1, column)), 8);
        assert_eq!(text.offset(Position::new(1, column - 1)), 4);
    }
}

#[test]
fn positions_out_of_range_are_clamped() {
    let text = Text::new("ab\r\ncd\re", ColumnUnit::Utf16);
    assert_eq!(text.offset(Position::new(0, 99)), 2);
    assert_eq!(text.offset(Position::new(1, u32::MAX)), 6);
    assert_eq!(text.offset(Position::new(3, 0)), 8);
    assert_eq!(text.offset(Position::new(u32::MAX, 0)), 8);
}

#[test]
fn only_the_protocols_line_endings_end_a_line() {
    let text = Text::new("a\u{2028}\u{85}\u{c}b", ColumnUnit::Utf16);
    assert_eq!(text.position(8), Position::new(0, 5));
}
