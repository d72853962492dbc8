//! The inlay hint at the end of an item's first line.

use super::cached_item::Standing;
use super::file::File;
use super::imports::UNREACHABLE;
use super::markup::sentence;
use super::pass::Pass;
use crate::invariants::{ClassReport, Report, counted};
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

pub(super) const SEPARATOR: &str = " · ";

/// The last sentence in the tooltip of whatever is not settled.
pub const MORE_TIME: &str = " Its time after a save is the setting wa.analysis.saveBudgetMs.";

pub struct Hint {
    pub offset: usize,
    pub label: String,
    pub tooltip: String,
}

pub fn hints(file: &File, span: Span, parts: HintParts) -> Vec<Hint> {
    let items = file.document.items.iter().enumerate();
    let hints = items.filter_map(|(index, item)| {
        let offset = Some(hint_offset(&file.document, item.header))
            .filter(|offset| span.touches(*offset))?;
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
fn hint_offset(document: &Document, header: Span) -> usize {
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
    let cached = &file.cached[index];
    match cached.standing() {
        Standing::Holds => {
            let remark = cached
                .remark()
                .map(|remark| format!(" {}", sentence(&remark)));
            let tooltip = format!(
                "This claim was checked exactly.{}",
                remark.unwrap_or_default()
            );
            Some(("proved".into(), tooltip))
        }
        Standing::Unsettled if cached.history.was_tried(Pass::Save) => {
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
    let cached = &file.cached[index];
    let analysis = match cached.standing() {
        Standing::Series(series) => series.analysis,
        Standing::Unsettled if cached.history.was_tried(Pass::Typing) => {
            let cause = "This series could not be computed within the limits.";
            return Some(not_settled(cause));
        }
        Standing::Unreachable => return Some(("not computed".into(), UNREACHABLE.into())),
        _ => return None,
    };
    let Some(report) = analysis.report() else {
        let gave_up = analysis.history.was_tried(Pass::Typing);
        return gave_up.then(|| not_settled(&analysis.obstacle()));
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

/// A piece of the inlay hint.
struct HintPart {
    label: String,
    tooltip: String,
}

/// The minimal dimension, the registers, and the linear hull.
fn hint_parts(report: &Report) -> [HintPart; 3] {
    let Report {
        dimension,
        minimal_dimension,
        linear,
        affine,
        ..
    } = report;
    let minimal = HintPart {
        label: format!("minimal {minimal_dimension}"),
        tooltip: format!(
            "The smallest weighted automaton for this series has {}. As a WA, this one has {dimension}.",
            counted(*minimal_dimension, "state")
        ),
    };
    let need = |class: &ClassReport| match class.registers.settled() {
        Some(count) => counted(count, "register"),
        None => format!(
            "between {} and {} registers (proved bounds; the search has not ended)",
            class.registers.min, class.registers.max
        ),
    };
    let registers = HintPart {
        label: format!(
            "registers {} (affine {})",
            linear.registers, affine.registers
        ),
        tooltip: format!(
            "A cost register automaton with linear updates needs {}. If updates may add constants, it needs {}.",
            need(linear),
            need(affine)
        ),
    };
    let meaning = "The linear hull is the least finite union of subspaces that holds every vector that the minimal WA reaches.";
    let hull = match linear.hull {
        Some(hull) => HintPart {
            label: format!("hull dim {}, length {}", hull.dimension, hull.length),
            tooltip: format!(
                "{meaning} It has {}, of dimension {} at most.",
                counted(hull.length, "component"),
                hull.dimension
            ),
        },
        None => HintPart {
            label: format!("hull dim {}, length ?", linear.registers),
            tooltip: format!(
                "{meaning} Its dimension is the number of registers. Its components have not all been listed."
            ),
        },
    };
    [minimal, registers, hull]
}

/// The hint with all its parts.
pub(super) fn headline(report: &Report) -> String {
    hint_parts(report).map(|part| part.label).join(SEPARATOR)
}
