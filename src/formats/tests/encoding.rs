use encoding_rs::WINDOWS_1252;

use crate::formats::encoding::{Charset, Encoding, MARKS, decode};

#[test]
fn every_encoding_is_recognized_and_written_back() {
    let text = "wa été { p -> q on a : 2 × 3 }\r\n";
    let marked = MARKS.map(|(_, charset)| (charset, true));
    let unmarked = [
        Charset::Utf8,
        Charset::CodePage(WINDOWS_1252),
        Charset::Utf16 { big_endian: false },
        Charset::Utf16 { big_endian: true },
    ];
    for (charset, byte_order_mark) in marked.into_iter().chain(unmarked.map(|c| (c, false))) {
        let encoding = Encoding {
            charset,
            byte_order_mark,
        };
        let decoded = decode(encoding.encode(text).unwrap()).unwrap();
        assert_eq!((decoded.text.as_str(), decoded.encoding), (text, encoding));
    }
}

#[test]
fn any_code_page_survives_a_round_trip() {
    let bytes: Vec<u8> = (1..=255).collect();
    let decoded = decode(bytes.clone()).unwrap();
    assert_eq!(decoded.encoding.encode(&decoded.text), Some(bytes));
    assert_eq!(decoded.encoding.encode("→"), None);
}

#[test]
fn words_in_another_script_reveal_their_code_page() {
    let samples = [
        (
            "# Число единиц в двоичной записи\nwa сумма {}",
            encoding_rs::WINDOWS_1251,
        ),
        (
            "# 二進法の表現を読むオートマトン\nwa f {}",
            encoding_rs::SHIFT_JIS,
        ),
        ("\u{A0}\u{A0}\u{A0}2\u{A0}×\u{A0}3 # “é”", WINDOWS_1252),
    ];
    for (text, page) in samples {
        assert_eq!(decode(page.encode(text).0.into_owned()).unwrap().text, text);
    }
}

#[test]
fn what_is_not_text_is_named() {
    let message = |bytes: &[u8]| decode(bytes.to_vec()).unwrap_err().to_string();
    assert!(message(b"\x1F\x8B\x08").contains("gzip"));
    assert!(message(b"\x7FELF\0\0\0\0").contains("not a text file"));
    assert!(message(b"\xFF\xFEa\0b").contains("middle of a character"));
    assert!(message(b"\xEF\xBB\xBFa\nb\xE9").starts_with("line 2"));
}
