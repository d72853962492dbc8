use crate::syntax::Code;

#[test]
fn the_manual_lists_exactly_the_codes() {
    let listed: Vec<(String, String)> = include_str!("../../../docs/reference/diagnostics.md")
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split_once("` | "))
        .map(|(code, rest)| (code.into(), rest.split(' ').next().unwrap().into()))
        .collect();
    let codes: Vec<(String, String)> = Code::ALL
        .iter()
        .map(|code| (code.as_str().into(), format!("{:?}", code.severity())))
        .collect();
    assert_eq!(listed, codes);
}
