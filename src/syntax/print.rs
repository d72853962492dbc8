//! Automata as a person would write them. The time is linear in the text, which the formatter leaves unchanged.

use std::borrow::Cow;
use std::fmt::{Display, Write};
use std::hash::Hash;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::format::Columns;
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
    let states = Rc::clone(&printer.states);
    printer.start(format_args!("initial {}", states[cra.start]));
    let show = |form| show_affine(form, &registers);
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
            printer
                .updates(changes.map(|(at, form)| format!("{} := {}", registers[*at], show(form))));
        }
        if cra.outputs[state] != Affine::default() {
            let output = show(&cra.outputs[state]);
            printer.start(format_args!("output {} : {output}\n", states[state]));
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
) -> IndexMap<V, Vec<usize>, FxBuildHasher> {
    let mut groups = IndexMap::<_, Vec<_>, _>::default();
    for (number, value) in numbered {
        groups.entry(value).or_default().push(number);
    }
    groups
}

struct BlockPrinter {
    text: String,
    /// Where the last line starts in `text`.
    line: usize,
    states: Rc<[String]>,
    letters: Rc<[String]>,
}

impl BlockPrinter {
    fn open(keyword: &str, name: &str, signature: &Signature, states: &[String]) -> Self {
        let show = |state: &String| show_name(state).into_owned();
        let states: Rc<[_]> = match distinct(states) {
            true => states.iter().map(show).collect(),
            false => numbered_states(states.len()).into(),
        };
        let letters: Rc<[_]> = signature.alphabet.iter().map(show_letter).collect();
        let mut printer = Self {
            text: format!("{keyword} {} {{\n", show_name(name)),
            line: 0,
            states: Rc::clone(&states),
            letters: Rc::clone(&letters),
        };
        if let Some(field) = &signature.field {
            printer.start(format_args!("field {field}\n"));
        }
        printer.declare("numeration", show_systems(signature).iter());
        printer.declare("alphabet", letters.iter());
        printer.declare("states", states.iter());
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

    /// A statement goes on after a comma, so that is where a long line breaks.
    fn list(&mut self, before: &str, elements: impl Iterator<Item = impl AsRef<str>>) {
        for (position, element) in elements.enumerate() {
            let element = element.as_ref();
            if position == 0 {
                self.text += before;
            } else if self.text.len() - self.line + ", ".len() + element.len() > WIDTH {
                self.line = self.text.len() + ",\n".len();
                self.text += ",\n    ";
            } else {
                self.text += ", ";
            }
            self.text += element;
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
        let (states, names) = (Rc::clone(&self.states), Rc::clone(&self.letters));
        self.start(format_args!("{} -> {}", states[source], states[target]));
        self.list(" on ", letters.iter().map(|&letter| &names[letter]));
    }

    fn graph(&mut self, wa: &Wa) {
        let representation = &wa.representation;
        for (keyword, vector) in [
            ("initial", &representation.initial),
            ("final", &representation.terminal),
        ] {
            for (weight, states) in grouped(vector.iter()) {
                let names = Rc::clone(&self.states);
                self.start(keyword);
                self.list(" ", states.iter().map(|&state| &names[state]));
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
        for (keyword, vector) in [
            ("initial ", &representation.initial),
            ("final ", &representation.terminal),
        ] {
            self.start(keyword);
            self.row(vector.iter(), wa.states.len(), &Columns::default());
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
        let mut columns = Columns::default();
        for (_, column, shown) in &entries {
            columns.fit(*column, shown);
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
            let in_row = in_row.map(|(_, column, shown)| (column, shown));
            self.row(in_row, matrix.columns(), &columns);
            self.text += after;
        }
        self.text += if matrix.rows() == 1 { "]\n" } else { "\n  ]\n" };
    }

    fn row(
        &mut self,
        entries: impl Iterator<Item = (usize, impl ToString)>,
        length: usize,
        columns: &Columns,
    ) {
        let mut entries = entries.peekable();
        self.text.push('[');
        for column in 0..length {
            let entry = entries.next_if(|entry| entry.0 == column);
            let shown = entry.map(|entry| entry.1.to_string());
            columns.push(&mut self.text, column, shown.as_deref().unwrap_or("0"));
        }
        self.text.push(']');
    }
}
