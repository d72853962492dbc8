//! A file's diagnostics: its errors, the verdicts on its claims, and what the analysis found.

use std::collections::HashMap;

use super::file::File;
use super::navigation::state_spans;
use super::pass::Pass;
use super::slot::Standing;
use super::study::{Model, Studied};
use crate::invariants::{Report, counted};
use crate::syntax::{Code, Diagnostic, quote};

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
    let item = &file.document.items[index];
    let span = item.name.unwrap_or(item.header);
    let mut findings = useless_states(file, index, model);
    if let Some(analysis) = study.analysis() {
        let advice = advice(&analysis.report(), model).into_iter();
        findings.extend(advice.map(|(code, message)| Diagnostic::new(code, span, message)));
    }
    findings
}

fn useless_states(file: &File, index: usize, model: &Model) -> Vec<Diagnostic> {
    let (names, useless, cause) = match model.cra() {
        Some(cra) => (&cra.states, cra.unreachable_states(), "no word reaches it"),
        None => (
            &model.wa().states,
            model.wa().useless_states(),
            "it lies on no path from an initial state to a final one",
        ),
    };
    if useless.is_empty() {
        return Vec::new();
    }
    let spans: HashMap<_, _> = state_spans(&file.document, index).into_iter().collect();
    let item = &file.document.items[index];
    let finding = |state: usize| {
        let name = &names[state];
        let span = spans
            .get(name)
            .copied()
            .or(item.name)
            .unwrap_or(item.header);
        Diagnostic::new(
            Code::UselessState,
            span,
            format!("the state {} is useless: {cause}", quote(name)),
        )
    };
    useless.into_iter().map(finding).collect()
}

fn advice(report: &Report, model: &Model) -> Vec<(Code, String)> {
    let (linear, affine) = (&report.linear.registers, &report.affine.registers);
    let is_affine = model.cra().is_some_and(|cra| !cra.is_linear());
    let mut advice = Vec::new();
    if let Some(cra) = model.cra() {
        let (enough, used) = (
            if is_affine { affine.max } else { linear.max },
            cra.registers.len(),
        );
        if enough < used {
            let message = format!(
                "{} would do, and this CRA has {used}",
                counted(enough, "register")
            );
            advice.push((Code::FewerRegisters, message));
        }
    } else if report.minimal_dimension < report.dimension {
        let (enough, used) = (counted(report.minimal_dimension, "state"), report.dimension);
        advice.push((
            Code::NotMinimal,
            format!("not minimal: {enough} would do, and this automaton has {used}"),
        ));
    }
    if !is_affine && affine.max < linear.min {
        let (enough, needed) = (counted(affine.max, "register"), linear.min);
        let message = format!(
            "affine updates save a register: {enough} would do, and linear updates need {needed}"
        );
        advice.push((Code::AffineSavesRegister, message));
    }
    advice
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
