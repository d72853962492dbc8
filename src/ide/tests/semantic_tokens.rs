use expect_test::expect;

use crate::ide::edit::{Edit, apply};
use crate::ide::semantic_tokens::{Coloured, tokens};
use crate::syntax::{Span, parse};

/// Each token with its kind after it, and `!` if it declares a name.
fn coloured(text: &str) -> String {
    let mark = |token: Coloured| Edit {
        span: Span::at(token.span.end()),
        text: format!(
            "‹{:?}{}›",
            token.kind,
            if token.declares { "!" } else { "" }
        ),
    };
    apply(text, &Vec::from_iter(tokens(&parse(text)).map(mark)))
}

#[test]
fn one_word_gets_the_colour_of_each_of_its_places() {
    let text = "cra on { registers on\n on -> on on on, 1 : on := 1 # on\nlet g = mirror(on)";
    expect![[r#"
        cra‹Keyword› on‹Series!› { registers‹Keyword› on‹Register!›
         on‹State› ->‹Operator› on‹State› on‹Keyword› on‹Letter›, 1‹Letter› : on‹Register› :=‹Operator› 1‹Number› # on‹Comment›
        let‹Keyword› g‹Series!› =‹Operator› mirror‹Function›(on‹Series›)"#]].assert_eq(&coloured(text));
}

#[test]
fn sequences_have_systems_and_variables() {
    let text = "sequence s {\n numeration msd_2\n s[2*n] = sum(i < n, i) for n > 0\n}\nlet sum = s as lsd_2";
    expect![[r#"
        sequence‹Keyword› s‹Series!› {
         numeration‹Keyword› msd_2‹Numeration›
         s‹Series›[2‹Number›*‹Operator›n‹Parameter›] =‹Operator› sum‹Function›(i‹Parameter!› <‹Operator› n‹Parameter›, i‹Parameter›) for‹Keyword› n‹Parameter› >‹Operator› 0‹Number›
        }
        let‹Keyword› sum‹Series!› =‹Operator› s‹Series› as‹Keyword› lsd_2‹Numeration›"#]].assert_eq(&coloured(text));
}
