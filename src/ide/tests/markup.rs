use crate::ide::markup::Markup;

#[test]
fn names_cannot_become_markup() {
    let mut markup = Markup::default();
    markup.paragraph("On ![x](http://y) <b>*\n# _z_z");
    markup.code("wa", ["```".to_string(), "a".into(), "b".into()], 2);
    let expected = "On !\\[x\\](http\\://y) \\<b>\\* # \\_z_z\n\n````wa\n```\na\n…\n````";
    assert_eq!(markup.markdown(), expected);
}
