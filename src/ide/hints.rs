//! The inlay hint at the end of an item's first line.

use super::file::File;
use super::imports::UNREACHABLE;
use super::markup::sentence;
use super::pass::Pass;
use super::slot::Standing;
use crate::report::hint_parts;
use crate::syntax::lexer::Kind;
use crate::syntax::{Document, ItemKind, Span, line_end};

/// Which parts of the hint on an automaton to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HintParts {
    pub minimal: bool,
    pub registers: bool,
    pub hull: bool,
}

impl Default for HintParts {
    fn default() -> Self {
        Self {
            minimal: true,
            registers: true,
            hull: true,
        }
    }
}

pub const SEPARATOR: &str = " · ";

/// It ends the tooltip of whatever is not settled.
pub const MORE_TIME: &str = " Its time after a save is the setting wa.analysis.saveBudgetMs.";

pub struct Hint {
    pub offset: usize,
    pub label: String,
    pub tooltip: String,
}

pub fn hints(file: &File, span: Span, parts: HintParts) -> Vec<Hint> {
    let items = file.document.items.iter().enumerate();
    let hints = items.filter_map(|(index, item)| {
        let offset =
            Some(place(&file.document, item.header)).filter(|offset| span.touches(*offset))?;
        let (label, tooltip) = match item.kind {
            ItemKind::Assert => verdict(file, index)?,
            _ => figures(file, index, parts)?,
        };
        Some(Hint {
            offset,
            label,
            tooltip,
        })
    });
    hints.collect()
}

/// The end of the header's first line, before any comment.
fn place(document: &Document, header: Span) -> usize {
    let end = line_end(&document.text[..header.end()], header.start());
    if end == header.end() {
        return end;
    }
    let code = document
        .tokens(Span::new(header.start(), end))
        .filter(|token| token.kind != Kind::Comment);
    code.last().map_or(end, |token| token.span.end())
}

fn verdict(file: &File, index: usize) -> Option<(String, String)> {
    let slot = &file.slots[index];
    match slot.standing() {
        Standing::Holds => {
            let remark = slot
                .remark()
                .map(|remark| format!(" {}", sentence(&remark)));
            let tooltip = format!(
                "This claim was checked exactly.{}",
                remark.unwrap_or_default()
            );
            Some(("proved".into(), tooltip))
        }
        Standing::Unsettled if slot.history.was_tried(Pass::Save) => {
            Some(not_settled("It is neither proved nor refuted."))
        }
        Standing::Unreachable => Some(("not checked".into(), UNREACHABLE.into())),
        _ => None,
    }
}

fn figures(file: &File, index: usize, parts: HintParts) -> Option<(String, String)> {
    if !(parts.minimal || parts.registers || parts.hull) {
        return None;
    }
    let slot = &file.slots[index];
    let study = match slot.standing() {
        Standing::Series(series) => series.study,
        Standing::Unsettled if slot.history.was_tried(Pass::Typing) => {
            let cause = "This series could not be computed within the limits.";
            return Some(not_settled(cause));
        }
        Standing::Unreachable => return Some(("not computed".into(), UNREACHABLE.into())),
        _ => return None,
    };
    let Some(report) = study.report() else {
        let gave_up = study.history.was_tried(Pass::Typing);
        return gave_up.then(|| not_settled(&study.obstacle()));
    };
    let [minimal, registers, hull] = hint_parts(&report);
    let shown = [
        parts.minimal.then_some(minimal),
        parts.registers.then_some(registers),
        parts.hull.then_some(hull),
    ];
    let shown = shown.into_iter().flatten();
    let (labels, tooltips): (Vec<_>, Vec<_>) = shown.map(|part| (part.label, part.tooltip)).unzip();
    Some((labels.join(SEPARATOR), tooltips.join("\n\n")))
}

fn not_settled(cause: &str) -> (String, String) {
    let tooltip = format!("{cause}{MORE_TIME}");
    ("not settled".into(), tooltip)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::edit::{Edit, apply};
    use crate::ide::fixture::{EVEN_POWERS, STERN, analyzed};

    fn hinted(text: &str, parts: HintParts) -> String {
        let shown = |hint: Hint| Edit {
            span: Span::at(hint.offset),
            text: format!(" «{}»", hint.label),
        };
        let all = hints(&analyzed(text), Span::new(0, text.len()), parts);
        apply(text, &Vec::from_iter(all.into_iter().map(shown)))
    }

    #[test]
    fn each_item_has_its_hint_on_its_first_line() {
        let rest = "let f = (even_powers + # twice\n  1)\nassert f() == 2\nassert f() == 3\nwa g { final }\n";
        expect![[r#"
            wa even_powers { «minimal 2 · registers 1 (affine 1) · hull dim 1, length 2»
              initial p
              final p
              p -> q on a : 2
              q -> p on a : 2
            }
            let f = (even_powers + «minimal 3 · registers 1 (affine 1) · hull dim 1, length 3» # twice
              1)
            assert f() == 2 «proved»
            assert f() == 3
            wa g { final }
        "#]].assert_eq(&hinted(&[EVEN_POWERS, rest].concat(), HintParts::default()));
    }

    #[test]
    fn a_sequence_has_its_hint_like_any_series() {
        let text = format!("{STERN}let d[n] = stern[n + 1] - stern[n]\nassert d is not bounded\n");
        expect![[r#"
            sequence stern { «minimal 2 · registers 2 (affine 2) · hull dim 2, length 1»
              numeration msd_2
              stern[0] = 0
              stern[1] = 1
              stern[2*n] = stern[n]
              stern[2*n + 1] = stern[n] + stern[n + 1]
            }
            let d[n] = stern[n + 1] - stern[n] «minimal 2 · registers 2 (affine 2) · hull dim 2, length 1»
            assert d is not bounded «proved»
        "#]].assert_eq(&hinted(&text, HintParts::default()));
    }

    #[test]
    fn parts_can_be_left_out() {
        let parts = HintParts {
            registers: false,
            ..HintParts::default()
        };
        expect!["let f = 'a'^* «minimal 1 · hull dim 1, length 1»"]
            .assert_eq(&hinted("let f = 'a'^*", parts));
    }
}
