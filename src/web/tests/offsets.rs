use crate::web::offsets::Offsets;

#[test]
fn offsets_agree_with_utf16() {
    let text = "aε😀b→";
    let offsets = Offsets::new(text);
    for at in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
        let units = text[..at].encode_utf16().count();
        assert_eq!((offsets.units(at), offsets.bytes(text, units)), (units, at));
    }
    assert_eq!(offsets.bytes(text, 3), "aε".len());
    assert_eq!(offsets.bytes(text, usize::MAX), text.len());
}
