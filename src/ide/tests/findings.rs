use expect_test::expect;

use super::support::{Editor, LENGTH, WASTEFUL, described};
use crate::ide::findings::diagnostics;

#[test]
fn findings_and_verdicts_wait_for_a_save() {
    let mut editor = Editor::new(None);
    let idle = "wa idle {\n  initial p\n  final p, q\n}\nwa broken { final }\n";
    let claims = "assert length(a) == 2\nassert broken == 0\n";
    let file = editor.write(&[LENGTH, WASTEFUL, idle, claims].concat());
    editor.work(usize::MAX);
    expect![[r#"
        syntax at `}`: expected a state, found `}`
    "#]]
    .assert_eq(&described(&file, &diagnostics(&file)));
    editor.save();
    editor.work(usize::MAX);
    expect![[r#"
        affine-saves-register at `length`: affine updates save a register: 1 register would do, and linear updates need 2
        fewer-registers at `wasteful`: 1 register would do, and this CRA has 2
        not-minimal at `idle`: not minimal: 1 state would do, and this automaton has 2
        affine-saves-register at `idle`: affine updates save a register: 0 registers would do, and linear updates need 1
        useless-state at `q`: the state `q` is useless: it lies on no path from an initial state to a final one
        syntax at `}`: expected a state, found `}`
        false-claim at `assert length(a) == 2`: this claim is false: the left side is 1 and the right side is 2
    "#]].assert_eq(&described(&file, &diagnostics(&file)));
}
