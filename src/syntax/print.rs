//! Automata as a person would write them. The time is linear in the text, which the formatter leaves unchanged.

use std::borrow::Cow;
use std::fmt::{Display, Write};
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::format::ALIGNED_WIDTH;
use super::names::{is_identifier, show_letter, show_name};
use crate::algebra::{Scalar, SparseMatrix, show_sum};
use crate::automata::{Affine, Automaton, Cra, Numeration, Signature, Wa, numbered_states};

/// A list goes on to the next line past this column.
const WIDTH: usize = 100;
const REACHED: &str = ": reached by ";
const UNREACHED: &str = ": never reached";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Graph,
    Matrices,
}

impl Layout {
    /// Matrices when they are mostly full, and a graph when it is the easier to read.
    pub fn best(wa: &Wa) -> Self {
        let representation = &wa.representation;
        let cells = representation
            .dimension
            .pow(2)
            .saturating_mul(representation.matrices.len());
        match representation.dimension > 2 && 2 * representation.nonzeros() > cells {
            true => Self::Matrices,
            false => Self::Graph,
        }
    }
}

pub fn print(name: &str, automaton: &Automaton) -> String {
    match automaton {
        Automaton::Wa(wa) => print_wa(name, wa, Layout::best(wa)),
        Automaton::Cra(cra) => print_cra(name, cra),
    }
}

pub fn print_wa(name: &str, wa: &Wa, layout: Layout) -> String {
    let mut printer = BlockPrinter::open("wa", name, &wa.signature, &wa.states);
    match layout {
        Layout::Matrices if !wa.states.is_empty() => printer.matrices(wa),
        _ => printer.graph(wa),
    }
    printer.text + "}\n"
}

pub fn print_cra(name: &str, cra: &Cra) -> String {
    let mut printer = BlockPrinter::open("cra", name, &cra.signature, &cra.states);
    let registers = register_names(cra);
    printer.declare("registers", registers.iter());
    printer.start(format_args!(
        "initial {}",
        printer.states[cra.start].clone()
    ));
    let values = registers
        .iter()
        .zip(&cra.initial)
        .filter(|(_, value)| !value.is_zero());
    printer.updates(values.map(|(register, value)| format!("{register} := {value}")));
    for (state, word) in cra.access_words().into_iter().enumerate() {
        printer.introduce(state, word);
        for (transition, letters) in grouped(cra.transitions[state].iter().enumerate()) {
            printer.arrow(state, transition.target, &letters);
            let changes = transition
                .updates
                .iter()
                .filter(|(register, form)| !form.is_register(*register));
            printer.updates(changes.map(|(register, form)| {
                format!(
                    "{} := {}",
                    registers[*register],
                    show_affine(form, &registers)
                )
            }));
        }
        if cra.outputs[state] != Affine::default() {
            let output = show_affine(&cra.outputs[state], &registers);
            printer.start(format_args!(
                "output {} : {output}\n",
                printer.states[state].clone()
            ));
        }
    }
    printer.text + "}\n"
}

/// Whether a comment is the one that the printer puts above a state. It is stale once the state is gone.
#[cfg(any(test, feature = "lsp", feature = "web"))]
pub fn is_state_comment(comment: &str) -> bool {
    let name = super::lexer::token_at(comment, "#".len());
    let rest = &comment[name.span.end()..];
    name.kind.is_name() && (rest.starts_with(REACHED) || rest == UNREACHED)
}

fn distinct(names: &[String]) -> bool {
    names.iter().collect::<FxHashSet<_>>().len() == names.len()
}

/// The registers' own names if the format allows them, else numbered ones.
fn register_names(cra: &Cra) -> Cow<'_, [String]> {
    let generator = cra
        .signature
        .field
        .as_ref()
        .map_or("", |field| field.name());
    if distinct(&cra.registers)
        && cra
            .registers
            .iter()
            .all(|name| is_identifier(name) && name != generator)
    {
        return Cow::Borrowed(&cra.registers);
    }
    let stem = if generator.starts_with('X') { 'Y' } else { 'X' };
    (1..=cra.registers.len())
        .map(|number| format!("{stem}{number}"))
        .collect()
}

/// What `numeration` lists: one system for all tracks, one for each, or nothing.
pub fn show_systems(signature: &Signature) -> Vec<String> {
    let show = |track: &Option<Numeration>| {
        track.as_ref().map_or(super::NO_SYSTEM.into(), |system| {
            show_name(&system.to_string()).into_owned()
        })
    };
    let mut systems: Vec<String> = signature.numeration.iter().map(show).collect();
    if signature.numeration.iter().all(Option::is_none) {
        systems.clear();
    } else if !signature.alphabet.is_empty() && systems.iter().all(|system| *system == systems[0]) {
        systems.truncate(1);
    }
    systems
}

/// `2*X - Y + 1`.
pub fn show_affine(form: &Affine, registers: &[String]) -> String {
    show_sum(
        form.terms(registers.len())
            .map(|(register, x)| (x, registers.get(register))),
    )
}

/// Gathers the numbers that have equal values, in the order in which the values first come.
fn grouped<V: Hash + Eq + Copy>(
    numbered: impl Iterator<Item = (usize, V)>,
) -> Vec<(V, Vec<usize>)> {
    let mut groups: Vec<(V, Vec<usize>)> = Vec::new();
    let mut positions = FxHashMap::default();
    for (number, value) in numbered {
        let position = *positions.entry(value).or_insert(groups.len());
        if position == groups.len() {
            groups.push((value, Vec::new()));
        }
        groups[position].1.push(number);
    }
    groups
}

struct BlockPrinter {
    text: String,
    /// Where the last line starts in `text`.
    line: usize,
    states: Vec<String>,
    letters: Vec<String>,
}

impl BlockPrinter {
    fn open(keyword: &str, name: &str, signature: &Signature, states: &[String]) -> Self {
        let states = match distinct(states) {
            true => states
                .iter()
                .map(|state| show_name(state).into_owned())
                .collect(),
            false => numbered_states(states.len()),
        };
        let letters: Vec<_> = signature.alphabet.iter().map(show_letter).collect();
        let mut printer = Self {
            text: format!("{keyword} {} {{\n", show_name(name)),
            line: 0,
            states,
            letters: letters.clone(),
        };
        if let Some(field) = &signature.field {
            printer.start(format_args!("field {field}\n"));
        }
        printer.declare("numeration", show_systems(signature).iter());
        printer.declare("alphabet", letters.iter());
        printer.declare("states", printer.states.clone().iter());
        printer
    }

    fn put(&mut self, text: impl Display) {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{text}");
    }

    fn start(&mut self, statement: impl Display) {
        self.line = self.text.len();
        self.put(format_args!("  {statement}"));
    }

    /// Adds an element to a list. A statement goes on after a comma, so that is where a long line breaks.
    fn element(text: &mut String, line: &mut usize, first: bool, element: &str) {
        if !first && text.len() - *line + ", ".len() + element.len() > WIDTH {
            *line = text.len() + ",\n".len();
            *text += ",\n    ";
        } else if !first {
            *text += ", ";
        }
        *text += element;
    }

    fn list(&mut self, before: &str, elements: impl Iterator<Item = impl AsRef<str>>) {
        for (position, element) in elements.enumerate() {
            self.text += if position == 0 { before } else { "" };
            Self::element(
                &mut self.text,
                &mut self.line,
                position == 0,
                element.as_ref(),
            );
        }
    }

    fn declare<'a>(&mut self, keyword: &str, names: impl ExactSizeIterator<Item = &'a String>) {
        if names.len() > 0 {
            self.start(keyword);
            self.list(" ", names);
            self.text.push('\n');
        }
    }

    fn updates(&mut self, updates: impl Iterator<Item = String>) {
        self.list(" : ", updates);
        self.text.push('\n');
    }

    fn weight(&mut self, weight: &Scalar) {
        if !weight.is_one() {
            self.put(format_args!(" : {weight}"));
        }
        self.text.push('\n');
    }

    fn introduce(&mut self, state: usize, word: Option<String>) {
        let (verb, word) = word
            .as_deref()
            .map_or((UNREACHED, ""), |word| (REACHED, word));
        self.text
            .extend(["\n  # ", &self.states[state], verb, word, "\n"]);
    }

    fn arrow(&mut self, source: usize, target: usize, letters: &[usize]) {
        self.line = self.text.len();
        self.text.extend([
            "  ",
            &self.states[source],
            " -> ",
            &self.states[target],
            " on ",
        ]);
        for (position, letter) in letters.iter().enumerate() {
            Self::element(
                &mut self.text,
                &mut self.line,
                position == 0,
                &self.letters[*letter],
            );
        }
    }

    fn graph(&mut self, wa: &Wa) {
        let representation = &wa.representation;
        for (keyword, vector) in [
            ("initial", &representation.initial),
            ("final", &representation.terminal),
        ] {
            for (weight, states) in grouped(vector.iter()) {
                let names: Vec<_> = states
                    .iter()
                    .map(|state| self.states[*state].clone())
                    .collect();
                self.start(keyword);
                self.list(" ", names.iter());
                self.weight(weight);
            }
        }
        for (state, word) in wa.access_words().into_iter().enumerate() {
            self.introduce(state, word);
            let matrices = representation.matrices.iter().enumerate();
            let edges = matrices
                .flat_map(|(letter, matrix)| matrix.row(state).map(move |edge| (letter, edge)));
            for ((target, weight), letters) in grouped(edges) {
                self.arrow(state, target, &letters);
                self.weight(weight);
            }
        }
    }

    fn matrices(&mut self, wa: &Wa) {
        let representation = &wa.representation;
        for (state, word) in wa.access_words().into_iter().enumerate() {
            // These comments stand together, under the `states` that they describe.
            let blank_line = self.text.len();
            self.introduce(state, word);
            self.text.remove(blank_line);
        }
        let unpadded = vec![0; representation.dimension];
        for (keyword, vector) in [
            ("initial ", &representation.initial),
            ("final ", &representation.terminal),
        ] {
            self.start(keyword);
            self.row(vector.iter(), &unpadded);
            self.text.push('\n');
        }
        for (letter, matrix) in representation.matrices.iter().enumerate() {
            self.matrix(letter, matrix);
        }
    }

    fn matrix(&mut self, letter: usize, matrix: &SparseMatrix) {
        // Writing out a long number is slow, so each is written once.
        let entries: Vec<_> = matrix
            .entries()
            .map(|(row, column, x)| (row, column, x.to_string()))
            .collect();
        let mut widths = vec![1; matrix.columns()];
        let sizes = entries
            .iter()
            .map(|(_, column, shown)| (*column, shown.chars().count()));
        for (column, size) in sizes.filter(|(_, size)| *size <= ALIGNED_WIDTH) {
            widths[column] = widths[column].max(size);
        }
        let (before, after) = if matrix.rows() == 1 {
            ("", "")
        } else {
            ("\n    ", ",")
        };
        self.text.extend(["  matrix ", &self.letters[letter], " ["]);
        let mut entries = entries.into_iter().peekable();
        for row in 0..matrix.rows() {
            self.text += before;
            let in_row = std::iter::from_fn(|| entries.next_if(|entry| entry.0 == row));
            self.row(in_row.map(|(_, column, shown)| (column, shown)), &widths);
            self.text += after;
        }
        self.text += if matrix.rows() == 1 { "]\n" } else { "\n  ]\n" };
    }

    fn row(&mut self, entries: impl Iterator<Item = (usize, impl ToString)>, widths: &[usize]) {
        let mut entries = entries.peekable();
        for (column, width) in widths.iter().enumerate() {
            let shown = entries
                .next_if(|entry| entry.0 == column)
                .map(|entry| entry.1.to_string());
            let shown = shown.as_deref().unwrap_or("0");
            self.text += if column == 0 { "[" } else { ", " };
            self.text.extend(std::iter::repeat_n(
                ' ',
                width.saturating_sub(shown.chars().count()),
            ));
            self.text += shown;
        }
        self.text.push(']');
    }
}
