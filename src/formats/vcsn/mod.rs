//! Vcsn's automata over Z and Q, in `.daut` and `.gv` files.

mod context;
pub(super) mod daut;
pub(super) mod gv;
mod label;

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use self::context::Context;
use super::draft::{Draft, Entries, WeightCounter, within};
use super::reading::Reading;
use super::{ReadError, empty_word, limits, remark};
use crate::automata::{Letter, Wa};
use crate::syntax::limits::LETTERS;

const OPEN_RANGE: &str = "the context lists no alphabet, so this range is read as running over code points. Vcsn takes only the letters that it has met so far";

/// A transition as either file gives it. A missing end makes it an initial or a final weight.
struct VcsnTransition<'a> {
    source: Option<usize>,
    target: Option<usize>,
    label: Rc<str>,
    /// The slice of the file to show for a fault in the label.
    location: &'a str,
}

/// What the two kinds of file have in common.
#[derive(Default)]
struct Listing<'a> {
    /// The context, and the slice of the file that spells it.
    context: Option<(String, &'a str)>,
    states: IndexSet<String, FxBuildHasher>,
    arrows: Vec<VcsnTransition<'a>>,
}

impl<'a> Listing<'a> {
    fn state(&mut self, name: &str) -> Result<usize, ReadError> {
        if let Some(number) = self.states.get_index_of(name) {
            return Ok(number);
        }
        within(self.states.len() + 1, limits::STATES, "states")?;
        Ok(self.states.insert_full(name.to_owned()).0)
    }

    fn push(&mut self, arrow: VcsnTransition<'a>) -> Result<(), ReadError> {
        self.arrows.push(arrow);
        within(self.arrows.len(), limits::VCSN_EDGES, "lines or edges")
    }

    fn set_context(
        &mut self,
        text: &str,
        context: String,
        location: &'a str,
    ) -> Result<(), ReadError> {
        match self.context.replace((context, location)) {
            Some(_) => Err(ReadError::on(
                text,
                location,
                "this is a second context: a file holds one automaton",
            )),
            None => Ok(()),
        }
    }

    fn finish(self, reading: &mut Reading) -> Result<Wa, ReadError> {
        let (text, budget) = (reading.text, reading.budget);
        let context = match &self.context {
            Some((context, location)) => {
                Context::read(context).map_err(|message| ReadError::on(text, location, message))?
            }
            None => Context::inferred(),
        };
        let listed = context.alphabet.iter().flatten().cloned();
        let mut tuples: IndexSet<_, FxBuildHasher> = listed.collect();
        let mut draft = Draft {
            states: Vec::from_iter(self.states),
            matrices: vec![Vec::new(); tuples.len()],
            ..Draft::default()
        };
        let (mut empty, counter) = (Entries::new(), WeightCounter::default());
        for arrow in &self.arrows {
            budget.check()?;
            let fault = |message: &str| ReadError::on(text, arrow.location, message);
            for (weight, label) in
                label::read(&arrow.label, &context).map_err(|message| fault(&message))?
            {
                counter.add(&weight)?;
                match (arrow.source, arrow.target, label.is_empty()) {
                    (None, None, _) => {
                        return Err(fault("an arrow needs a state at one end at least"));
                    }
                    (None, Some(state), true) => draft.initial.push((state, weight)),
                    (Some(state), None, true) => draft.terminal.push((state, weight)),
                    (Some(source), Some(target), true) if context.nullable => {
                        empty.push((source, target, weight))
                    }
                    (Some(_), Some(_), true) => {
                        return Err(fault(
                            "this transition reads no letter, which needs a context such as `lan_char`",
                        ));
                    }
                    (Some(source), Some(target), false) => {
                        let index = tuples.insert_full(label).0;
                        draft.matrices.resize(tuples.len(), Vec::new());
                        draft.matrices[index].push((source, target, weight));
                    }
                    (_, _, false) => {
                        return Err(fault(
                            "an initial or final arrow has a weight, as in `<2>`, and no letter",
                        ));
                    }
                }
            }
            within(tuples.len(), LETTERS, "letters")?;
            if context.assumed_range.take() && reading.warnings.is_empty() {
                reading.warn(arrow.location, OPEN_RANGE);
            }
        }
        let weighted = self.arrows.iter().any(|arrow| arrow.label.contains('<'));
        if self.context.is_none() && !weighted && (!empty.is_empty() || !is_deterministic(&draft)) {
            return Err(ReadError::new(
                "with no context and no weight, Vcsn reads this as a Boolean automaton, in which two runs are worth one: to count runs, start the file with `context = lan_char, q`",
            ));
        }
        empty_word::remove(&mut draft, empty, budget)?;
        let alphabet = tuples.into_iter().map(Letter::from_tracks).collect();
        let signature = remark::signature(reading, alphabet)?;
        draft.finish(signature)
    }
}

/// Whether each word has at most one run. Then, without weights, its values are the same in every
/// semiring.
fn is_deterministic(draft: &Draft) -> bool {
    fn distinct(mut states: impl Iterator<Item = usize>) -> bool {
        let mut seen = FxHashSet::default();
        states.all(|state| seen.insert(state))
    }
    let mut matrices = draft.matrices.iter();
    draft.initial.len() <= 1
        && distinct(draft.terminal.iter().map(|entry| entry.0))
        && matrices.all(|entries| distinct(entries.iter().map(|entry| entry.0)))
}

/// The text of a string in double quotes at the start of `text`, and its length with the quotes.
fn quoted(text: &str) -> Option<(String, usize)> {
    let mut characters = text.strip_prefix('"')?.chars();
    let mut string = String::new();
    loop {
        match characters.next()? {
            '"' => return Some((string, text.len() - characters.as_str().len())),
            '\\' => match characters.next()? {
                escaped @ ('"' | '\\') => string.push(escaped),
                '\n' => {}
                other => string.extend(['\\', other]),
            },
            other => string.push(other),
        }
    }
}
