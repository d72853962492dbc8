use std::borrow::Cow;

use crate::formats::signs::plain;

#[test]
fn pasted_signs_become_plain() {
    assert_eq!(plain("v\u{A0}≔ −1 → “é”\rx\r\n"), "v := -1 -> \"é\"\nx\r\n");
    assert!(matches!(plain("a\r\nb"), Cow::Borrowed(_)));
}
