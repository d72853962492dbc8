use expect_test::expect;

use super::support::{EVEN_POWERS, at_cursor};
use crate::budget::Budget;
use crate::ide::certificate::certify;

#[test]
fn twins_share_their_analysis_and_each_certificate_has_its_own_names() {
    let twin = EVEN_POWERS
        .replace("even_powers", "|twin")
        .replace('q', "odd");
    let (file, offset) = at_cursor(&[EVEN_POWERS, &twin].concat());
    let item = file.choose(None, Some(offset)).unwrap();
    let certificate = certify(&file, item, &Budget::unlimited()).unwrap();
    let json: serde_json::Value = serde_json::from_str(&certificate.json).unwrap();
    let (states, claims) = (&json["automaton"]["states"], &json["claims"]);
    let shown = format!(
        "{} {states} {}",
        claims["name"], claims["linear"]["registers"]
    );
    expect![[r#""twin" ["p","odd"] {"max":1,"min":1}"#]].assert_eq(&shown);
}
