//! From the lines of a Walnut automaton to the series that it stands for.

use super::graph::Graph;
use super::table::{self, StateTable, TransitionLine};
use super::tracks::{self, DefineSystem};
use crate::automata::{Dfa, Letter, Signature};
use crate::formats::draft::{check_size, within};
use crate::formats::letters::tuples;
use crate::formats::reading::Reading;
use crate::formats::{ReadError, limits};
use crate::syntax::quote;

/// The letters in the order of their digits, and a deterministic automaton on them.
pub(super) fn read_graph(
    reading: &mut Reading,
    define: DefineSystem,
) -> Result<(Signature, Graph), ReadError> {
    let mut lines = table::lines(reading.text);
    let Some(header) = lines.next() else {
        return Err(ReadError::new("the file holds no automaton"));
    };
    if let Some(holds) = table::truth(header) {
        // A sentence has no free variable, so its only word is the empty one.
        return match lines.next() {
            Some(line) => Err(reading.error(line, format!("nothing can follow `{header}`"))),
            None => Ok((Signature::default(), Graph::from(&Dfa::one_state(holds, 0)))),
        };
    }
    let mut table = StateTable::new(reading.text, tracks::read(header, reading, define)?);
    for line in lines {
        reading.budget.check()?;
        table.add(line)?;
    }
    if table.names.is_empty() {
        let message = "no state follows this line: is the file cut short?";
        return Err(reading.error(header, message));
    }
    if let Some((star, token)) = table.blind_star {
        let message = format!(
            "the digits of {} are not known without its file in `Custom Bases`, so `*` stands for 0, 1 and the digits that this file uses",
            quote(token)
        );
        reading.warn(star, message);
    }
    tracks::share_digits(&mut table.tracks);
    let sorted = |track: &tracks::Track| track.digits.iter().copied().collect();
    let digits: Vec<Vec<i64>> = table.tracks.iter().map(sorted).collect();
    let letters = digits.iter().map(Vec::len).fold(1, usize::saturating_mul);
    check_size(table.names.len(), letters)?;

    let graph = Graph {
        transitions: transitions(&table, &digits, letters, reading)?,
        names: table.names,
        outputs: table.outputs,
    };
    let names = |known: &Vec<i64>| known.iter().map(i64::to_string).collect();
    let names: Vec<Vec<String>> = digits.iter().map(names).collect();
    let signature = Signature {
        field: None,
        alphabet: tuples(&names)
            .into_iter()
            .map(Letter::from_tracks)
            .collect(),
        numeration: table
            .tracks
            .into_iter()
            .map(|track| track.numeration)
            .collect(),
    };
    Ok((signature, graph.deterministic(reading.budget)?))
}

/// The transitions as (source, letter, target), sorted and without repeats.
///
/// Where two lines of a state cover one letter, Walnut lets the later win up to version 7.0, and
/// both count from 7.1. Version 7.1 refuses such lines in a word automaton, so there the later line
/// wins.
fn transitions(
    table: &StateTable,
    digits: &[Vec<i64>],
    letter_count: usize,
    reading: &mut Reading,
) -> Result<Vec<(usize, usize, usize)>, ReadError> {
    let later_wins = table.outputs.iter().any(|x| !x.is_zero() && !x.is_one());
    let mut transitions = Vec::with_capacity(table.rules.len());
    let (mut letters, mut targets) = (Vec::new(), Vec::new());
    // Going backwards, this is the last line that covers each letter.
    let mut latest: Vec<Option<&TransitionLine>> = vec![None; letter_count];
    let (mut overlap, mut covered) = (None, 0);
    for rule in table.rules.iter().rev() {
        reading.budget.check()?;
        spell_out(&table.patterns[rule.pattern as usize], digits, &mut letters);
        targets.clear();
        for word in rule.targets.split_ascii_whitespace() {
            targets.push(table.target(word)?);
        }
        covered = letters
            .len()
            .saturating_mul(targets.len())
            .saturating_add(covered);
        within(covered, limits::TRANSITIONS, "transitions")?;
        for &letter in &letters {
            match latest[letter].filter(|later| later.source == rule.source) {
                None => latest[letter] = Some(rule),
                Some(later) if later.targets == rule.targets => continue,
                Some(later) => {
                    overlap = Some(later.targets);
                    if later_wins {
                        continue;
                    }
                }
            }
            let source = rule.source as usize;
            transitions.extend(targets.iter().map(|&target| (source, letter, target)));
        }
    }
    if let Some(location) = overlap {
        let reading_taken = match later_wins {
            true => "This line wins, as up to Walnut 7.0. Later versions refuse the file",
            false => "Both count, as from Walnut 7.1. Up to 7.0 this line would win",
        };
        let message = "an earlier line of this state gives the same letter another target";
        reading.warn(location, format!("{message}. {reading_taken}"));
    }
    transitions.sort_unstable();
    transitions.dedup();
    Ok(transitions)
}

/// Sets `letters` to the numbers of the letters that `pattern` covers.
fn spell_out(pattern: &[Option<i64>], digits: &[Vec<i64>], letters: &mut Vec<usize>) {
    letters.clear();
    letters.push(0);
    for (digit, known) in pattern.iter().zip(digits) {
        let base = known.len();
        match digit {
            Some(digit) => {
                let rank = known.partition_point(|other| other < digit);
                letters
                    .iter_mut()
                    .for_each(|letter| *letter = *letter * base + rank);
            }
            None => {
                let longer = |letter: &usize| letter * base..(letter + 1) * base;
                *letters = letters.iter().flat_map(longer).collect();
            }
        }
    }
}
