//! Graphviz drawings.

use std::fmt::Write;

use super::{Drawing, Formulas, lines};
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
    let end = |node: String, formulas: &Formulas| {
        let label = string(&formulas.join("\n"));
        format!("  {node} [shape=none, width=0, height=0, label={label}]\n")
    };
    for (state, formulas) in &graph.initial {
        out += &end(format!("in{state}"), formulas);
        let _ = writeln!(out, "  in{state} -> s{state}");
    }
    for ((source, target), labels) in &graph.arrows {
        let label = string(&lines(labels, str::to_owned, str::to_owned, "|").join("\n"));
        let _ = writeln!(out, "  s{source} -> s{target} [label={label}]");
    }
    for (state, formulas) in &graph.terminal {
        out += &end(format!("out{state}"), formulas);
        let _ = writeln!(out, "  s{state} -> out{state}");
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
