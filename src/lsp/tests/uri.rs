use crate::lsp::uri::network_path;

#[test]
fn a_share_has_a_windows_path() {
    for (uri, expected) in [
        ("file:////server/share/x.wa", Some(r"\\server\share\x.wa")),
        (
            "file://srv%40SSL/a%20%C3%A9%.wa",
            Some(r"\\srv@SSL\a é%.wa"),
        ),
        ("file:///c%3A/x.wa", None),
    ] {
        assert_eq!(network_path(uri).as_deref(), expected);
    }
}
