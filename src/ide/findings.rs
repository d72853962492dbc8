//! A file's diagnostics: its errors, the verdicts on its claims, and what the analysis found.

use super::file::File;

use super::pass::Pass;
use super::slot::Standing;
use super::study::Studied;
use crate::api::findings::{savings, useless_states};
use crate::syntax::Diagnostic;

/// The diagnostics from what is known so far, in the order of the text.
pub fn diagnostics(file: &File) -> Vec<Diagnostic> {
    let mut all = file.document.diagnostics.clone();
    for (index, (item, slot)) in file.document.items.iter().zip(&file.slots).enumerate() {
        let had_its_time = || slot.history.was_tried(Pass::Save);
        match slot.standing() {
            Standing::Unsettled if !had_its_time() => continue,
            Standing::Pending if had_its_time() => {
                all.push(file.unsettled(index, "because of an internal error"));
            }
            Standing::Series(series) if item.is_block() && series.study.history.is_saved() => {
                all.extend(on_block(file, index, &series));
            }
            _ => {}
        }
        all.extend(slot.diagnostics(item.span));
    }
    all.sort_by_key(|diagnostic| diagnostic.span);
    all
}

fn on_block(file: &File, index: usize, Studied { model, study }: &Studied) -> Vec<Diagnostic> {
    let mut findings = useless_states(&file.document, index, &model.automaton);
    if let Some(analysis) = study.analysis() {
        findings.extend(savings(
            &file.document,
            index,
            &model.automaton,
            &analysis.report(),
        ));
    }
    findings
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
