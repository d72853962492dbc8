//! Walnut's folder `Custom Bases`, which defines the numeration systems that are not built in.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::read::read_graph;
use super::subsets::{Graph, determinize_from};
use crate::automata::{CustomBase, Letter, Numeration, Order, Signature, System, Wa};
use crate::budget::Budget;
use crate::formats::files::text_of;
use crate::formats::import::Reading;
use crate::formats::{Files, ReadError, ReadOptions, digits, signs};

const FOLDER: &str = "Custom Bases";

/// `numeration` with the definition of its custom system, from the folder `Custom Bases` next to
/// the file `beside` or one level up. Without a file, that is next to the working folder's files.
pub fn define_base(
    numeration: &Numeration,
    files: &dyn Files,
    beside: Option<&Path>,
    budget: &Budget,
) -> Result<Numeration, ReadError> {
    look_up(numeration, files, beside, budget)?.ok_or_else(|| {
        let name = &numeration.system;
        ReadError::new(format!(
            "the system {numeration} is not built in, and there is no `msd_{name}.txt` in a folder `{FOLDER}` beside the file or one level up"
        ))
    })
}

/// Defines a system that a file names at `place`. Its words can be read without the definition, so
/// a missing one is no fault, and one that cannot be used is a warning.
pub fn define_if_found(
    numeration: &mut Numeration,
    place: &str,
    reading: &mut Reading,
) -> Result<(), ReadError> {
    let ReadOptions { files, path, .. } = *reading.options;
    match look_up(numeration, files, path, reading.budget) {
        Ok(Some(defined)) => *numeration = defined,
        Ok(None) => {}
        Err(ReadError::Invalid { message, .. }) => reading.warn(place, message),
        Err(stopped) => return Err(stopped),
    }
    Ok(())
}

fn look_up(
    numeration: &Numeration,
    files: &dyn Files,
    beside: Option<&Path>,
    budget: &Budget,
) -> Result<Option<Numeration>, ReadError> {
    let System::Custom {
        name,
        definition: None,
    } = &numeration.system
    else {
        return Ok(Some(numeration.clone()));
    };
    let home = beside.and_then(Path::parent).unwrap_or(Path::new(""));
    for path in [home.join(FOLDER), home.join("..").join(FOLDER)] {
        let folder = Folder {
            path,
            numeration,
            files,
            budget,
        };
        if let Some(base) = folder.base()? {
            let system = System::Custom {
                name: name.clone(),
                definition: Some(Arc::new(base)),
            };
            let order = numeration.order;
            return Ok(Some(Numeration { order, system }));
        }
    }
    Ok(None)
}

/// One place where a system's files may be.
struct Folder<'a> {
    path: PathBuf,
    numeration: &'a Numeration,
    files: &'a dyn Files,
    budget: &'a Budget,
}

impl Folder<'_> {
    fn base(&self) -> Result<Option<CustomBase>, ReadError> {
        let (numerals, addition) = (self.automaton("", 1)?, self.automaton("_addition", 3)?);
        let numerals = match (numerals, &addition) {
            (Some(numerals), _) => numerals,
            (None, Some(addition)) => every_word(addition)?,
            (None, None) => return Ok(None),
        };
        if let Some((path, ..)) = self.find("_less_than") {
            let cause = "it orders the numbers in its own way, and only the order by length and then by digits is supported";
            return Err(self.fault(&path, cause));
        }
        Ok(Some(CustomBase { numerals, addition }))
    }

    fn fault(&self, path: &Path, cause: impl std::fmt::Display) -> ReadError {
        let (numeration, path) = (self.numeration, path.display());
        ReadError::new(format!(
            "numbers cannot be read in {numeration}, because of `{path}`: {cause}"
        ))
    }

    /// The file with this ending in the system's own digit order, or else in the other.
    fn find(&self, ending: &str) -> Option<(PathBuf, Order, io::Result<Vec<u8>>)> {
        let own = self.numeration.order;
        [own, own.reversed()].into_iter().find_map(|order| {
            let name = format!("{order}_{}{ending}.txt", self.numeration.system);
            let path = self.path.join(name);
            let read = self.files.read(&path);
            let kind = read.as_ref().err().map(io::Error::kind);
            let absent = matches!(
                kind,
                Some(io::ErrorKind::NotFound | io::ErrorKind::NotADirectory)
            );
            (!absent).then_some((path, order, read))
        })
    }

    fn automaton(&self, ending: &str, tracks: usize) -> Result<Option<Wa>, ReadError> {
        let Some((path, order, read)) = self.find(ending) else {
            return Ok(None);
        };
        let parsed = text_of(read).and_then(|file| parse(&file.text, order, tracks, self.budget));
        match parsed {
            Err(error @ ReadError::Invalid { .. }) => Err(self.fault(&path, error)),
            parsed => parsed.map(Some),
        }
    }
}

/// A set of words, most significant digit first and with any leading zeros.
fn parse(text: &str, order: Order, tracks: usize, budget: &Budget) -> Result<Wa, ReadError> {
    // With no files, so that a definition cannot lead to itself.
    let (text, options) = (signs::plain(text), ReadOptions::default());
    let (signature, graph) = read_graph(&mut Reading::new(&text, &options, budget))?;
    let letters: Vec<Vec<i64>> = signature.alphabet.iter().filter_map(digits).collect();
    if letters.first() != Some(&vec![0; tracks]) {
        return Err(ReadError::new(match tracks {
            1 => "expected one track, whose least digit is 0",
            _ => "expected three tracks, whose least digit is 0",
        }));
    }
    if graph.outputs.iter().any(|x| !x.is_zero() && !x.is_one()) {
        return Err(ReadError::new("expected the outputs 0 and 1 only"));
    }
    let (graph, starts) = match order {
        Order::Msd => (graph, vec![0]),
        Order::Lsd => reversed(graph),
    };
    let (graph, start) = with_any_leading_zeros(graph, starts);
    determinize_from(&graph, start, budget)?.into_wa(Signature {
        alphabet: signature.alphabet,
        ..Signature::default()
    })
}

/// An automaton for the reversed words, and its initial states.
fn reversed(mut graph: Graph) -> (Graph, Vec<usize>) {
    let states = 0..graph.outputs.len();
    let starts = states
        .clone()
        .filter(|&state| graph.outputs[state].is_one())
        .collect();
    graph.outputs = states.map(|state| i64::from(state == 0).into()).collect();
    for (source, _, target) in &mut graph.transitions {
        std::mem::swap(source, target);
    }
    graph.transitions.sort_unstable();
    (graph, starts)
}

/// Adds a state from which a word is accepted if it is with some number of leading zeros, and
/// returns it. Some of Walnut's own files refuse the empty word. The letter 0 is all zeros.
fn with_any_leading_zeros(mut graph: Graph, mut pending: Vec<usize>) -> (Graph, usize) {
    let start = graph.outputs.len();
    let (mut seen, mut added) = (vec![false; start], vec![(start, 0, start)]);
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut seen[state], true) {
            for &(_, letter, target) in graph.leaving(state) {
                match letter {
                    0 => pending.push(target),
                    _ => added.push((start, letter, target)),
                }
            }
        }
    }
    added.sort_unstable();
    added.dedup();
    graph.transitions.extend(added);
    graph.outputs.push(1.into());
    (graph, start)
}

/// The numerals of a system that has an addition and no file of numerals, as in Walnut.
fn every_word(addition: &Wa) -> Result<Wa, ReadError> {
    let triples = addition.signature.alphabet.iter();
    let mut alphabet: Vec<_> = triples
        .map(|triple| Letter::Name(triple.tracks()[0].clone()))
        .collect();
    alphabet.dedup();
    Graph::one_state(true, alphabet.len()).into_wa(Signature {
        alphabet,
        ..Signature::default()
    })
}
