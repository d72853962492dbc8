use expect_test::expect;

use super::support::{lines, unanalyzed};
use crate::ide::lenses::{Lens, lenses};

#[test]
fn each_name_has_one_lens() {
    let file = unanalyzed("wa f {}\ncra g {}\nlet h = f\nwa f {}\nassert f == g");
    let show = |lens: Lens| format!("{}: {}", lens.name, lens.form.row().title);
    expect![[r#"
        f: Convert to minimal CRA
        g: Convert to WA
        h: Convert to minimal CRA
    "#]]
    .assert_eq(&lines(lenses(&file).into_iter().map(show)));
}
