//! A file's diagnostics: its errors, the verdicts on its claims, and what the analysis found.

use super::file::File;
use super::pass::Pass;
use super::slot::{Standing, placed, relative};
use super::study::Studied;
use crate::api::findings::{on_leading_zeros, savings, useless_states};
use crate::meaning::unsettled;
use crate::syntax::Diagnostic;

/// The diagnostics from what is known so far, in the order of the text.
pub fn diagnostics(file: &File) -> Vec<Diagnostic> {
    let mut all = file.document.diagnostics.clone();
    all.extend((0..file.slots.len()).flat_map(|item| of_item(file, item)));
    all.sort_by_key(|diagnostic| diagnostic.span);
    all
}

/// Those of one item, apart from its syntax errors.
pub(super) fn of_item(file: &File, item: usize) -> Vec<Diagnostic> {
    let slot = &file.slots[item];
    let had_its_time = || slot.history.was_tried(Pass::Save);
    let mut found = slot.diagnostics(file.document.items[item].span);
    match slot.standing() {
        Standing::Unsettled if !had_its_time() => found.clear(),
        Standing::Pending if had_its_time() => {
            found.push(unsettled(
                &file.document,
                item,
                "because of an internal error",
            ));
        }
        Standing::Series(series) if series.study.history.is_saved() => {
            advise(file, item, &series, &mut found);
        }
        _ => {}
    }
    found
}

fn advise(file: &File, item: usize, series: &Studied, found: &mut Vec<Diagnostic>) {
    let (document, automaton) = (&file.document, &series.model.automaton);
    if let Some(Some(message)) = series.study.leading_zeros.get() {
        found.extend(on_leading_zeros(document, item, message.clone()));
    }
    if !document.items[item].is_block() {
        return;
    }
    let span = document.items[item].span;
    let useless = file.slots[item].useless_states.get_or_init(|| {
        let useless = useless_states(document, item, automaton).into_iter();
        useless.map(|finding| relative(finding, span)).collect()
    });
    found.extend(placed(useless, span));
    if let Some(report) = series.study.report() {
        found.extend(savings(document, item, automaton, &report));
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Editor, LENGTH, WASTEFUL, described};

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
}
