//! Walnut's folder `Custom Bases`, whose files define numeration systems.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::graph::{Graph, check_determinized};
use super::read::read_graph;
use crate::automata::{
    CustomBase, Dfa, Letter, Nfa, Numerals, Numeration, Order, Signature, System,
};
use crate::budget::Budget;
use crate::formats::files::text_of;
use crate::formats::reading::Reading;
use crate::formats::{Files, ReadError, ReadMessage, ReadOptions, signs};
use crate::syntax::limits::LETTERS;

const FOLDER: &str = "Custom Bases";
/// Where that folder may be, from a file's own. Walnut 7 keeps its results three levels down.
const PARENT_FOLDERS: [&str; 3] = ["", "..", "../../.."];

/// What the name of `numeration` means for the file `beside`, or else for those of the working
/// folder. A file in `Custom Bases` wins over a built-in system, unless it has the same numerals.
pub fn define_base(
    numeration: &Numeration,
    files: &dyn Files,
    beside: Option<&Path>,
    budget: &Budget,
) -> Result<Numeration, ReadError> {
    look_up(numeration, files, beside, budget)?.ok_or_else(|| {
        let name = &numeration.system;
        ReadError::new(match name.replaces_built_in() {
            true => format!(
                "numbers cannot be read in {numeration}, because the file that defines it in `{FOLDER}` cannot be used"
            ),
            false => format!(
                "the system {numeration} is not built in, and there is no `msd_{name}.txt` in a folder `{FOLDER}` beside the file, one level up or three"
            ),
        })
    })
}

/// Defines a system that a file names at `location`. Its words can be read without the definition, so
/// a missing one is no fault, and one that cannot be used is a warning.
pub fn define_if_found(
    numeration: &mut Numeration,
    location: &str,
    reading: &mut Reading,
) -> Result<(), ReadError> {
    let options = reading.options;
    let mut known = options.defined.iter().flatten();
    if let Some(known) = known.find(|known| known.to_string() == numeration.to_string()) {
        *numeration = known.clone();
        return Ok(());
    }
    match look_up(numeration, options.files, options.path, reading.budget) {
        Ok(Some(defined)) => *numeration = defined,
        Ok(None) => {}
        Err(ReadError::Invalid(ReadMessage { message, .. })) => {
            *numeration = numeration.undefined();
            reading.warn(location, message);
        }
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
    let Numeration { order, system } = numeration;
    if !system.is_built_in() && !system.is_undefined() {
        return Ok(Some(numeration.clone()));
    }
    let home = beside.and_then(Path::parent).unwrap_or(Path::new(""));
    for parent in PARENT_FOLDERS {
        let folder = Folder {
            path: home.join(parent).join(FOLDER),
            numeration,
            files,
            budget,
        };
        if let Some(system) = folder.system()? {
            let order = *order;
            return Ok(Some(Numeration { order, system }));
        }
    }
    Ok(system.is_built_in().then(|| numeration.clone()))
}

/// One folder where a system's files may be.
struct Folder<'a> {
    path: PathBuf,
    numeration: &'a Numeration,
    files: &'a dyn Files,
    budget: &'a Budget,
}

/// A file's set of words, most significant digit first and with any leading zeros.
struct WordSet {
    path: PathBuf,
    /// The digits of each letter, in rising order.
    letters: Vec<Vec<usize>>,
    dfa: Dfa,
    /// Whether the file itself accepts the empty word.
    has_empty_word: bool,
}

impl Folder<'_> {
    fn system(&self) -> Result<Option<System>, ReadError> {
        let by_name = self.numeration.system.by_name();
        let numerals = self.words("", 1)?;
        let mut base = numerals.map(|words| self.base(&words)).transpose()?;
        // Only other numerals replace a built-in system, whose addition is never read from a file.
        let is_stock = base.as_ref().is_some_and(|base| writes_as(base, &by_name));
        let needs_addition = !by_name.is_built_in() || base.is_some() && !is_stock;
        if needs_addition && let Some(addition) = self.words("_addition", 3)? {
            let mut numerals = match base {
                Some(numerals) => numerals,
                None => self.base(&every_word(&addition))?,
            };
            let letters = addition.letters.iter().map(|x| Letter::from_digits(x));
            let signature = Signature::over_q(letters.collect());
            numerals.addition = Some(Graph::from(&addition.dfa).into_wa(signature)?);
            base = Some(numerals);
        }
        let Some(base) = base else {
            return Ok(None);
        };
        if let Some((path, ..)) = self.find("_less_than") {
            let cause = "it orders the numbers in its own way, and only the order by length and then by digits is supported";
            return Err(self.fault(&path, cause));
        }
        Ok(Some(match is_stock {
            true => by_name,
            false => System::Custom {
                name: by_name.to_string(),
                definition: Some(Arc::new(base)),
            },
        }))
    }

    /// The system with these numerals, and no addition.
    fn base(&self, words: &WordSet) -> Result<CustomBase, ReadError> {
        let WordSet { letters, dfa, .. } = words;
        // Before the first digit other than 0, the state is `None`.
        let moves = |state: &Option<usize>| {
            let edges = dfa.edges(state.unwrap_or(0)).iter();
            let edge = |&(letter, target): &(usize, usize)| {
                let is_padding = state.is_none() && letter == 0;
                (letters[letter][0], (!is_padding).then_some(target))
            };
            edges.map(edge).collect()
        };
        let accepts = |state: &Option<usize>| state.is_none_or(|q| dfa.accepts(q));
        let numerals = Dfa::explore(None, moves, accepts, self.budget)?;
        if !numerals.has_endless_numerals() {
            let cause = "it accepts only finitely many numerals, so most numbers have none";
            return Err(self.fault(&words.path, cause));
        }
        Ok(CustomBase {
            digits: letters.iter().map(|letter| letter[0]).collect(),
            numerals,
            writes_zero: !words.has_empty_word,
            addition: None,
        })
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
            let absent = match read.as_ref().map_err(io::Error::kind) {
                Ok(_) => false,
                Err(io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => true,
                // A folder that the user may not read does not stop a built-in system from being
                // used.
                Err(_) => self.numeration.system.is_built_in() && self.files.stamp(&path).is_none(),
            };
            (!absent).then_some((path, order, read))
        })
    }

    fn words(&self, ending: &str, tracks: usize) -> Result<Option<WordSet>, ReadError> {
        let Some((path, order, read)) = self.find(ending) else {
            return Ok(None);
        };
        let parsed =
            text_of(read).and_then(|file| parse(&path, &file.text, order, tracks, self.budget));
        match parsed {
            Err(error @ ReadError::Invalid(_)) => Err(self.fault(&path, error)),
            parsed => parsed.map(Some),
        }
    }
}

/// Whether a built-in system has the same digits and numerals, as it has for Walnut's own files.
fn writes_as(base: &CustomBase, system: &System) -> bool {
    Numerals::new(system).is_ok_and(|own| {
        !base.writes_zero
            && base.digits.len() == own.radix()
            && own.msd().accepts_as(&base.numerals)
    })
}

fn parse(
    path: &Path,
    text: &str,
    order: Order,
    tracks: usize,
    budget: &Budget,
) -> Result<WordSet, ReadError> {
    let (text, options) = (signs::plain(text), ReadOptions::default());
    let mut reading = Reading::new(&text, &options, budget);
    // The systems in its header are not looked up, so a definition cannot lead to itself.
    let (signature, graph) = read_graph(&mut reading, |_, _, _| Ok(()))?;
    let letters = signature.alphabet.iter().map(Letter::digits);
    let letters = letters.collect::<Option<Vec<_>>>().unwrap_or_default();
    if letters.first() != Some(&vec![0; tracks]) {
        return Err(ReadError::new(match tracks {
            1 => "expected one track, whose least digit is 0",
            _ => "expected three tracks, whose least digit is 0",
        }));
    }
    if letters.iter().flatten().any(|&digit| digit >= LETTERS) {
        return Err(ReadError::new(format!("expected digits below {LETTERS}")));
    }
    if graph.non_boolean_output().is_some() {
        return Err(ReadError::new("expected the outputs 0 and 1 only"));
    }
    let has_empty_word = graph.outputs[0].is_one();
    let nfa = match order {
        Order::Msd => graph.into_nfa(),
        Order::Lsd => graph.into_nfa().reversed(),
    };
    Ok(WordSet {
        path: path.to_owned(),
        letters,
        dfa: with_any_leading_zeros(nfa).determinize(check_determinized, budget)?,
        has_empty_word,
    })
}

/// Accepts a word if `nfa` does after leading zeros are added or removed. It also accepts the empty
/// word, which some of Walnut's own files refuse. The letter 0 is all zeros.
fn with_any_leading_zeros(mut nfa: Nfa) -> Nfa {
    let start = nfa.edges.len();
    let mut pending = std::mem::replace(&mut nfa.initial, vec![start]);
    let (mut seen, mut edges) = (vec![false; start], vec![(0, start)]);
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut seen[state], true) {
            for &(letter, target) in &nfa.edges[state] {
                match letter {
                    0 => pending.push(target),
                    _ => edges.push((letter, target)),
                }
            }
        }
    }
    nfa.edges.push(edges);
    nfa.accepting.push(true);
    nfa
}

/// The numerals of a system that has an addition and no file of numerals, as in Walnut.
fn every_word(addition: &WordSet) -> WordSet {
    let mut letters: Vec<_> = addition.letters.iter().map(|x| vec![x[0]]).collect();
    letters.dedup();
    WordSet {
        path: addition.path.clone(),
        dfa: Dfa::one_state(true, letters.len()),
        letters,
        has_empty_word: true,
    }
}
