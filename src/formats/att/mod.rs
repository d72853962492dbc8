//! AT&T text, as OpenFst, HFST, foma, pyfoma and lttoolbox print it: lines
//! `source target input [output] [weight]` and `state [weight]`. It names no semiring, so reading
//! it as numbers is the user's choice.

mod labels;
mod lines;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use self::labels::{EMPTY, Labels};
use self::lines::lines;
pub(super) use self::lines::prepare;
use super::draft::{Draft, Entries, WeightCounter, within};
use super::reading::Reading;
use super::{ReadError, empty_word, limits, number, remark, signs};
use crate::algebra::Scalar;
use crate::automata::{Letter, Wa};
use crate::syntax::limits::LETTERS;
use crate::syntax::quote;

const SHAPE: &str = "expected `state [weight]`, or `source target input [output] [weight]` with an output on every such line or on none";
const ONE_SIDED: &str = "this reads the empty word on one side only, so it is no letter";
const ZERO: &str = "this weight is read as the number 0, which cancels every path through it. HFST, pyfoma and lttoolbox print 0 where there is no weight: if that is meant, remove these zeros or write 1";
const TROPICAL: &str = "this weight is tropical or logarithmic, and those are not read";
const NOT_FINAL: &str =
    "this tropical or logarithmic weight is read as saying that the state is not final";

/// Whether `text` starts with a transition.
pub(super) fn starts(text: &str) -> bool {
    lines::first(text).is_some_and(|line| {
        (3..=5).contains(&line.fields.len())
            && !line.text.contains("->")
            && line.fields[..2].iter().all(|state| is_integer(state))
    })
}

fn is_integer(field: &str) -> bool {
    number::integer(field).is_some()
}

pub(super) fn read(reading: &mut Reading) -> Result<Wa, ReadError> {
    let text = lines::automaton(reading)?;
    let labels = labels::columns(reading, text)?;
    let (mut states, mut letters) = (IndexSet::new(), IndexMap::new());
    let (mut draft, mut empty) = (Draft::default(), Entries::new());
    let (mut terminal, mut weights) = (FxHashMap::default(), Weights::default());
    for line in lines(text) {
        reading.budget.check()?;
        let fields = &line.fields;
        let source = states.insert_full(fields[0]).0;
        let columns = match labels {
            _ if !line.is_arc() => 1,
            Labels::One => 3,
            Labels::TwoEqual | Labels::Pairs => 4,
        };
        let weight = match fields.get(columns..) {
            Some([] | [" "]) => Scalar::ONE,
            Some([written]) => weights.read(reading, written, line.is_arc())?,
            _ => return Err(reading.error(line.text, SHAPE)),
        };
        weights.counter.add(&weight)?;
        if line.is_arc() {
            let entry = (source, states.insert_full(fields[1]).0, weight);
            let tracks = &fields[2..if labels == Labels::Pairs { 4 } else { 3 }];
            match tracks.iter().filter(|label| EMPTY.contains(label)).count() {
                0 => {
                    let names = tracks.iter().map(|label| labels::name(label));
                    let letter = letters.entry(Letter::from_tracks(names.collect()));
                    let index = letter.index();
                    letter.or_insert_with(|| tracks.to_vec());
                    draft.matrices.resize(letters.len(), Vec::new());
                    draft.matrices[index].push(entry);
                }
                count if count == tracks.len() => empty.push(entry),
                _ => return Err(reading.error(line.text, ONE_SIDED)),
            }
        } else {
            // As in OpenFst, a later line replaces an earlier one.
            terminal.insert(source, weight);
        }
        within(states.len(), limits::STATES, "states")?;
        within(letters.len(), LETTERS, "letters")?;
    }
    weights.check(reading)?;
    warn_of_stray_word(reading, &states, draft.matrices.iter().chain([&empty]));
    let written: Vec<&str> = letters.values().flatten().copied().collect();
    labels::check(reading, &written, !empty.is_empty())?;
    let initial = initial(reading, text, &states)?;
    draft.initial.push((initial, Scalar::ONE));
    draft.states = states.into_iter().map(str::to_owned).collect();
    draft.terminal.extend(terminal);
    empty_word::remove(&mut draft, empty, reading.budget)?;
    let signature = remark::signature(reading, letters.into_keys().collect())?;
    draft.finish(signature)
}

/// Warns of a final state that no transition has. It may be a title, since any line of one word
/// reads as a final state.
fn warn_of_stray_word<'a>(
    reading: &mut Reading,
    states: &IndexSet<&str>,
    transitions: impl Iterator<Item = &'a Entries>,
) {
    let mut is_used = vec![false; states.len()];
    for &(source, target, _) in transitions.flatten() {
        (is_used[source], is_used[target]) = (true, true);
    }
    let mut all = states.iter().zip(is_used);
    if let Some((word, _)) = all.find(|(state, is_used)| !is_used && !is_integer(state)) {
        reading.warn(
            word,
            "this is read as a final state, but no transition has it",
        );
    }
}

/// Reads weights, and notes the first of each kind that suggests the tropical semiring.
#[derive(Default)]
struct Weights<'a> {
    counter: WeightCounter,
    zero: Option<&'a str>,
    /// OpenFst prints `state Infinity` for a state that is not final and has no transition.
    dead_end: Option<&'a str>,
    has_number: bool,
}

impl<'a> Weights<'a> {
    fn read(
        &mut self,
        reading: &Reading,
        written: &'a str,
        on_arc: bool,
    ) -> Result<Scalar, ReadError> {
        if written == "Infinity" && !on_arc {
            self.dead_end.get_or_insert(written);
            return Ok(Scalar::ZERO);
        }
        if lines::is_infinite(written) {
            return Err(reading.error(written, TROPICAL));
        }
        let weight = number::rational(&signs::plain(written));
        let weight = weight.map_err(|message| reading.error(written, message))?;
        self.has_number = true;
        if weight.is_zero() {
            self.zero.get_or_insert(written);
        }
        Ok(weight)
    }

    fn check(&self, reading: &mut Reading) -> Result<(), ReadError> {
        match (self.dead_end, self.zero) {
            (Some(location), _) if self.has_number => return Err(reading.error(location, TROPICAL)),
            (Some(location), _) => reading.warn(location, NOT_FINAL),
            (None, Some(location)) => reading.warn(location, ZERO),
            (None, None) => {}
        }
        Ok(())
    }
}

/// OpenFst starts from the first source, and the others from state 0. Of those, only pyfoma prints
/// states in no order. It gives every line a weight, and puts the final states last.
fn initial(reading: &mut Reading, text: &str, states: &IndexSet<&str>) -> Result<usize, ReadError> {
    let Some(zero @ 1..) = states.get_index_of("0") else {
        return Ok(0);
    };
    let (mut leaves, mut enters, mut like_pyfoma, mut in_finals) = (false, false, true, false);
    for line in lines(text) {
        reading.budget.check()?;
        leaves |= line.is_arc() && line.fields[0] == "0";
        enters |= line.is_arc() && line.fields[0] != "0" && line.fields[1] == "0";
        in_finals |= !line.is_arc();
        like_pyfoma &= line.fields.len() == if in_finals { 2 } else { 5 };
    }
    if !leaves {
        return Ok(0);
    }
    let first = quote(states[0]);
    let (initial, message) = match like_pyfoma && !enters {
        true => (
            zero,
            format!(
                "state 0 is read as initial, as pyfoma means it. OpenFst would start from {first}, which never leads to 0"
            ),
        ),
        false => (
            0,
            format!(
                "{first} is read as initial, as OpenFst means it. HFST, foma and pyfoma start from state 0: if that is meant, put a line of state 0 first"
            ),
        ),
    };
    reading.warn(states[0], message);
    Ok(initial)
}
