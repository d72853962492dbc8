//! TikZ pictures, as a first draft of a figure for a paper.

use std::collections::VecDeque;
use std::fmt::Write;

use super::{Drawing, Formulas, lines};
use crate::automata::Automaton;
use crate::formats::limits::{TIKZ_LINE_CHARACTERS, TIKZ_LINES, TIKZ_STATES};
use crate::formats::{WriteError, latex, remark};

/// TeX's lengths end at 575 cm.
const PICTURE_CENTIMETRES: f64 = 300.0;

/// A whole document that holds one picture. States stand in columns by their distance from the start.
pub fn tikz(automaton: &Automaton) -> Result<String, WriteError> {
    let graph = Drawing::new(automaton);
    let labels = graph.arrows.values();
    let plain_lines = labels.flat_map(|labels| lines(labels, str::to_owned, str::to_owned, "|"));
    let ends = graph
        .initial
        .iter()
        .chain(&graph.terminal)
        .flat_map(|(_, formulas)| formulas)
        .chain(graph.states);
    let widths: Vec<usize> = plain_lines
        .chain(ends.cloned())
        .map(|line| line.chars().count())
        .collect();
    let widest = widths.iter().copied().max().unwrap_or(0);
    // TeX's memory ends at a few thousand labels.
    if graph.states.len() > TIKZ_STATES
        || widths.len() > TIKZ_LINES
        || widest > TIKZ_LINE_CHARACTERS
    {
        return Err(WriteError::TooLarge(format!(
            "a TikZ picture holds at most {TIKZ_STATES} states and {TIKZ_LINES} lines of labels, each of {TIKZ_LINE_CHARACTERS} characters: try `--to dot`"
        )));
    }

    let columns = columns(&graph);
    let longest = PICTURE_CENTIMETRES / graph.states.len().max(1) as f64;
    let step = (2.2 + 0.15 * widest as f64).min(longest);
    let mut out = String::from(
        "\\documentclass[tikz, border=4pt]{standalone}\n\\usetikzlibrary{automata}\n\\begin{document}\n",
    );
    let _ = writeln!(
        out,
        "\\begin{{tikzpicture}}[x={step:.1}cm, y=3cm, ->, >=stealth, auto, shorten >=1pt, align=center, font=\\small]"
    );
    let mut positions = vec![(0, 0); graph.states.len()];
    for (x, column) in columns.iter().enumerate() {
        for (row, &state) in column.iter().enumerate() {
            positions[state] = (x, row);
            let y = (column.len() - 1) as f64 / 2.0 - row as f64;
            let _ = writeln!(
                out,
                "  \\node[state] (s{state}) at ({x}, {y}) {{{}}};",
                latex::name(&graph.states[state])
            );
        }
    }
    let stack = |formulas: &Formulas| {
        formulas
            .iter()
            .map(|source| latex::formula(source))
            .collect::<Vec<_>>()
            .join(" \\\\ ")
    };
    for (state, formulas) in &graph.initial {
        let _ = writeln!(
            out,
            "  \\draw (s{state}.west) ++(-7mm, 0) node[left] {{{}}} -- (s{state});",
            stack(formulas)
        );
    }
    for (&(source, target), labels) in &graph.arrows {
        let ((x, row), (to_x, to_row)) = (positions[source], positions[target]);
        let neighbours = to_x == x + 1 || to_x == x && to_row.abs_diff(row) == 1;
        let style = match source == target {
            true if row > 0 && row + 1 == columns[x].len() => "[loop below]",
            true => "[loop above]",
            false if neighbours && !graph.arrows.contains_key(&(target, source)) => "[pos=0.4]",
            false if x.abs_diff(to_x) > 1 => "[bend left=40]",
            false => "[bend left=20]",
        };
        let label = lines(labels, latex::name, latex::formula, "$\\mid$").join(" \\\\ ");
        let _ = writeln!(
            out,
            "  \\path (s{source}) edge{style} node {{{label}}} (s{target});"
        );
    }
    for (state, formulas) in &graph.terminal {
        let _ = writeln!(
            out,
            "  \\draw (s{state}.south east) -- ++(4mm, -4mm) node[below right, inner sep=1pt] {{{}}};",
            stack(formulas)
        );
    }
    if let Some(systems) = remark::systems(automaton.signature()) {
        let caption = latex::name(&format!("numeration {systems}"));
        let _ = writeln!(
            out,
            "  \\node[below] at (current bounding box.south) {{{caption}}};"
        );
    }
    Ok(out + "\\end{tikzpicture}\n\\end{document}\n")
}

/// The states by their distance from an initial one. A part that none reaches starts a new column.
fn columns(graph: &Drawing) -> Vec<Vec<usize>> {
    let mut columns: Vec<Vec<usize>> = Vec::new();
    let mut placed = vec![false; graph.states.len()];
    let mut queue: VecDeque<_> = graph.initial.iter().map(|&(state, _)| (state, 0)).collect();
    while let Some((state, depth)) = queue
        .pop_front()
        .or_else(|| Some((placed.iter().position(|&done| !done)?, columns.len())))
    {
        if !std::mem::replace(&mut placed[state], true) {
            columns.resize(columns.len().max(depth + 1), Vec::new());
            columns[depth].push(state);
            queue.extend(
                graph
                    .arrows
                    .range((state, 0)..(state + 1, 0))
                    .map(|(&(_, target), _)| (target, depth + 1)),
            );
        }
    }
    columns
}
