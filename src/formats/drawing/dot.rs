//! Graphviz drawings.

use std::fmt::Write;

use super::{Drawing, Formulas};
use crate::automata::Automaton;
use crate::formats::{limits, remark};

/// State `i` is the node with the id `state{i}`. No colour is set, so that a page can theme it.
pub fn dot(name: &str, automaton: &Automaton) -> String {
    let graph = Drawing::new(automaton);
    let mut out = format!(
        "digraph {} {{\n  rankdir=LR\n  bgcolor=transparent\n",
        string(name)
    );
    out +=
        "  node [shape=circle, margin=0.03, width=0.45]\n  edge [arrowhead=vee, arrowsize=0.7]\n";
    if let Some(systems) = remark::systems(automaton.signature()) {
        let _ = writeln!(out, "  label={}", string(&format!("numeration {systems}")));
    }
    for (state, name) in graph.states.iter().enumerate() {
        let shape = if name.chars().count() > 5 {
            ", shape=ellipse"
        } else {
            ""
        };
        let _ = writeln!(
            out,
            "  s{state} [id=\"state{state}\", label={}{shape}]",
            string(name)
        );
    }
    // An initial or final arrow has its weight at its free end.
    let end = |formulas: &Formulas| {
        format!(
            "[shape=none, width=0, height=0, label={}]",
            string(&formulas.join("\n"))
        )
    };
    for (state, formulas) in &graph.initial {
        let _ = writeln!(
            out,
            "  in{state} {}\n  in{state} -> s{state}",
            end(formulas)
        );
    }
    for ((source, target), labels) in &graph.arrows {
        let lines: Vec<String> = labels
            .iter()
            .flat_map(|label| label.lines(str::to_owned, str::to_owned, "|"))
            .collect();
        let _ = writeln!(
            out,
            "  s{source} -> s{target} [label={}]",
            string(&lines.join("\n"))
        );
    }
    for (state, formulas) in &graph.terminal {
        let _ = writeln!(
            out,
            "  out{state} {}\n  s{state} -> out{state}",
            end(formulas)
        );
    }
    out + "}\n"
}

/// A quoted string. It is cut, since Graphviz refuses one of more than 16 kB.
fn string(text: &str) -> String {
    let mut out = String::from('"');
    let mut characters = text.chars();
    for character in characters.by_ref().take(limits::DOT_LABEL_CHARACTERS.get()) {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out += "\\n",
            // Graphviz expands HTML entities in every label.
            '&' => out += "&amp;",
            _ if character.is_control() => out.push(char::REPLACEMENT_CHARACTER),
            _ => out.push(character),
        }
    }
    out + if characters.next().is_some() {
        "…\""
    } else {
        "\""
    }
}
