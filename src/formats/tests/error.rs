use crate::formats::Excerpt;

#[test]
fn lines_end_in_any_way() {
    let excerpt = Excerpt::new("a\r\nb\rc\né = x\n", 12..13);
    assert_eq!(
        excerpt,
        Excerpt {
            line: 4,
            column: 5,
            window: "é = x".into(),
            span: 5..6
        }
    );
}

#[test]
fn a_huge_line_is_cut_around_the_fault() {
    let text = format!("{}x{}", "0,".repeat(5000), ",0".repeat(5000));
    let excerpt = Excerpt::new(&text, 10_000..10_001);
    assert_eq!(
        (excerpt.column, &excerpt.window[excerpt.span.clone()]),
        (10_001, "x")
    );
    assert!(excerpt.window.len() < 180);
}
