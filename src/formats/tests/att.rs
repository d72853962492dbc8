use super::{assert_refused, values, warnings};

pub const MODEL: &str = "#att\n7\t1\tx\tx\t0.5\n1\t1\ty\ty\t0.25\n1 1 z z\n1\t3\n";

#[test]
fn it_is_read_only_on_request() {
    assert_eq!(values(MODEL, &["xy", "xz", "y"]), "3/8 3/2 0");
    assert_eq!(warnings(MODEL), "");
    assert_refused(&MODEL["#att".len()..], "`--from att`");
}

#[test]
fn the_fourth_column_is_an_output_or_a_weight() {
    assert_eq!(values("#att\n0 0 a 2\n0 0 b\n0", &["aab"]), "4");
    assert_eq!(values("#att\n0 0 a 2\n0", &["aa"]), "4");
    assert_eq!(values("#att\n0 0 a x\n0 0 b b\n0", &["(a,x)(b,b)"]), "1");
    assert_eq!(values("#att\n0 0 1 2.0\n0", &["1"]), "2");
    assert_refused("#att\n0 0 1 2\n0", "outputs or weights");
    assert!(warnings("#att\n0 0 2 2\n0").contains("read as an output"));
    assert_refused("#att\n0 0 a\n0 0 a a 2\n0", "line 2, column 1: expected");
}

#[test]
fn the_empty_word_is_removed_and_zero_is_doubted() {
    assert_eq!(values("#att\n0 0 <eps> 0.5\n0 1 0\n1", &["0"]), "2");
    assert!(warnings("#att\n0 1 0\n1").contains("write `<eps>`"));
    assert_refused("#att\n0 1 a <eps>\n1", "one side only");
    assert_refused("#att\n0 1 a\n1 Infinity", "tropical");
}
