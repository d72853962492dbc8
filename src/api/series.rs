//! One series: building it from parts, and reading the parts back.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::input::read_systems;
use super::limits;
use super::number::numbers;
use super::{Error, Field, FileLoader, Input, Message, Number};
use crate::algebra::{SparseMatrix, SparseVec};
use crate::automata::{Automaton, Letter, Numeration, Representation, Signature, Wa};
use crate::budget::Budget;
use crate::formats::Files;
use crate::meaning::{self, Loader};
use crate::syntax;

/// A rational series, held as a named WA or CRA. It displays as a `.wa` block, and clones cheaply.
///
/// Each method that computes takes a limit, which is a `Duration` or a [`Budget`], and returns
/// [`Error::Unsettled`] soon after it.
#[derive(Clone, Debug)]
pub struct Series {
    pub(crate) name: String,
    pub(crate) automaton: Arc<Automaton>,
    pub(crate) warnings: Vec<Message>,
    /// Whether it was computed by operations, and not read. A certificate does not cover those.
    pub(crate) computed: bool,
    /// Why a custom system that it names has no definition.
    pub(super) undefined: Option<String>,
}

/// A linear representation: a word's value is `initial` × its letters' matrices × `terminal`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrices {
    /// The row.
    pub initial: Vec<Number>,
    /// Each letter with its square matrix, row by row.
    pub letters: Vec<(Letter, Vec<Vec<Number>>)>,
    /// The column.
    pub terminal: Vec<Number>,
}

impl Series {
    pub(crate) fn new(name: String, automaton: Arc<Automaton>) -> Self {
        Self {
            name,
            automaton,
            warnings: Vec::new(),
            computed: false,
            undefined: None,
        }
    }

    /// Another automaton under this name.
    pub(super) fn with(&self, automaton: Automaton) -> Self {
        Self {
            automaton: Arc::new(automaton),
            ..self.clone()
        }
    }

    /// Reads a file of any known format, with its imports. `name` picks one automaton of several.
    /// [`Input`] has more settings.
    ///
    /// ```
    /// # use std::time::Duration;
    /// let series = wa::Series::open("examples/identities.wa", Some("fibonacci"), Duration::MAX)?;
    /// assert_eq!(series.value("a^10", Duration::MAX)?, "89");
    /// # Ok::<(), wa::Error>(())
    /// ```
    pub fn open(
        path: impl AsRef<Path>,
        name: Option<&str>,
        limit: impl Into<Budget>,
    ) -> Result<Self, Error> {
        name.into_iter()
            .fold(Input::open(path)?, Input::name)
            .series(limit)
    }

    /// Reads bytes in a format named as for `--from`, such as `wa` or `mpl`, or else in the format
    /// that they show. It opens no file, so an import is an error.
    ///
    /// ```
    /// # use std::time::Duration;
    /// let thue_morse = b"msd_2\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 1\n1 -> 0\n";
    /// let series = wa::Series::read(thue_morse, Some("walnut"), None, Duration::MAX)?;
    /// assert_eq!(series.value("1011", Duration::MAX)?, "1");
    /// # Ok::<(), wa::Error>(())
    /// ```
    pub fn read(
        bytes: &[u8],
        format: Option<&str>,
        name: Option<&str>,
        limit: impl Into<Budget>,
    ) -> Result<Self, Error> {
        let input = name
            .into_iter()
            .fold(Input::from_bytes(bytes)?, Input::name);
        format
            .into_iter()
            .try_fold(input, Input::format)?
            .series(limit)
    }

    /// The WA of a linear representation. Its weights may lie in one number field.
    ///
    /// ```
    /// # use std::time::Duration;
    /// use wa::{Letter, Matrices, Number, Series};
    /// let row = |entries: [i64; 2]| Vec::from(entries.map(Number::from));
    /// let digit = |d: i64| (Letter::Name(d.to_string()), vec![row([1, d]), row([0, 2])]);
    /// let matrices = Matrices { initial: row([1, 0]), letters: vec![digit(0), digit(1)], terminal: row([0, 1]) };
    /// let identity = Series::from_matrices(&matrices)?.with_numeration(&["msd_2"])?;
    /// assert_eq!(identity.at(&[12.into()], Duration::MAX)?, 12.into());
    /// assert_eq!(identity.matrices()?, matrices);
    /// # Ok::<(), wa::Error>(())
    /// ```
    pub fn from_matrices(matrices: &Matrices) -> Result<Self, Error> {
        let signature = signature_of(matrices).map_err(Error::Invalid)?;
        let dimension = matrices.initial.len();
        let vector =
            |entries: &Vec<Number>| SparseVec::from_dense(entries.iter().map(|x| x.0.clone()));
        let matrix = |(_, rows): &(Letter, Vec<Vec<Number>>)| {
            SparseMatrix::from_rows(dimension, rows.iter().map(vector))
        };
        let representation = Representation {
            dimension,
            initial: vector(&matrices.initial),
            matrices: matrices.letters.iter().map(matrix).collect(),
            terminal: vector(&matrices.terminal),
        };
        let states = (0..dimension).map(|state| format!("q{state}")).collect();
        let wa = Wa {
            signature,
            states,
            representation,
        };
        Ok(Self::new("series".into(), Arc::new(Automaton::Wa(wa))))
    }

    /// The linear representation, written out in full. That of a CRA has a state for each useful
    /// pair of a state and a register. Past 2²⁶ entries it is [`Error::Unsettled`].
    pub fn matrices(&self) -> Result<Matrices, Error> {
        let wa = self.automaton.to_wa();
        let Representation {
            dimension,
            initial,
            matrices,
            terminal,
        } = &wa.representation;
        if dimension.saturating_pow(2).saturating_mul(matrices.len()) > limits::DENSE_ENTRIES {
            return Err(Error::Unsettled(format!(
                "the matrices have more than {} entries",
                limits::DENSE_ENTRIES
            )));
        }
        let dense = |vector: &SparseVec| numbers(vector.to_dense(*dimension));
        let rows = |matrix: &SparseMatrix| {
            (0..*dimension)
                .map(|row| dense(&matrix.row_vector(row)))
                .collect()
        };
        let letters = self
            .alphabet()
            .iter()
            .cloned()
            .zip(matrices.iter().map(rows))
            .collect();
        Ok(Matrices {
            initial: dense(initial),
            letters,
            terminal: dense(terminal),
        })
    }

    /// The name that it has in generated text.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The same series under another name.
    #[must_use]
    pub fn named(&self, name: &str) -> Self {
        Self {
            name: name.into(),
            ..self.clone()
        }
    }

    /// The letters, in the order of the matrices and of a CRA's transitions.
    pub fn alphabet(&self) -> &[Letter] {
        &self.automaton.signature().alphabet
    }

    /// The number of parts of a letter.
    pub fn tracks(&self) -> usize {
        let first = self.alphabet().first();
        first.map_or(self.automaton.signature().numeration.len(), |letter| {
            letter.tracks().len()
        })
    }

    /// The names of the states of the WA or the CRA.
    pub fn states(&self) -> &[String] {
        match &*self.automaton {
            Automaton::Wa(wa) => &wa.states,
            Automaton::Cra(cra) => &cra.states,
        }
    }

    /// The size of the linear representation, as it stands.
    pub fn dimension(&self) -> usize {
        self.automaton.to_wa().states.len()
    }

    /// The field of the weights, unless that is Q.
    pub fn field(&self) -> Option<Field> {
        self.automaton.signature().field.clone().map(Field)
    }

    /// The system of each track, such as `msd_2`. It is empty if the series has none.
    pub fn numeration(&self) -> Vec<Option<String>> {
        let tracks = self.automaton.signature().numeration.iter();
        tracks
            .map(|track| track.as_ref().map(ToString::to_string))
            .collect()
    }

    /// Whether some track has a numeration system.
    pub(crate) fn has_system(&self) -> bool {
        self.automaton
            .signature()
            .numeration
            .iter()
            .any(Option::is_some)
    }

    /// The name of a built-in system, such as `msd_2`, that a custom base redefines for this
    /// series. A text holds only that name, so away from the base's file it reads back with other
    /// numerals.
    pub fn redefined_system(&self) -> Option<String> {
        let mut tracks = self.automaton.signature().numeration.iter().flatten();
        let redefined = tracks.find(|track| track.system.replaces_built_in());
        redefined.map(ToString::to_string)
    }

    /// What looked like a mistake on the way to this series, in reading or in combining.
    pub fn warnings(&self) -> &[Message] {
        &self.warnings
    }

    /// The same automaton with one system for all tracks, or one for each, as `as` gives them.
    pub fn with_numeration(&self, systems: &[&str]) -> Result<Self, Error> {
        self.in_systems(&read_systems(systems)?)
    }

    /// Looks for the systems that it names in a folder `Custom Bases`: beside `path`, one level up
    /// or three. A file there wins over a built-in system. A custom system that is not found is an
    /// error only when a number is asked for.
    #[must_use]
    pub fn with_custom_bases(
        &self,
        files: Arc<dyn Files>,
        path: Option<&Path>,
        limit: impl Into<Budget>,
    ) -> Self {
        let (loader, budget) = (FileLoader::new(files, path), limit.into());
        let mut series = self.clone();
        match meaning::with_names_looked_up(self.automaton.clone(), &loader, &budget) {
            Ok(automaton) => series.automaton = automaton,
            // A file that was not read may redefine a built-in system, so none counts as defined.
            Err(_) => {
                let signature = Arc::make_mut(&mut series.automaton).signature_mut();
                for track in signature.numeration.iter_mut().flatten() {
                    *track = track.undefined();
                }
            }
        }
        series.define_systems(&loader, &budget);
        series
    }

    /// The same series, which is 0 on every word with one of these new letters.
    #[cfg(feature = "cli")]
    pub(crate) fn with_letters(&self, letters: Vec<Letter>) -> Self {
        if letters.is_empty() {
            return self.clone();
        }
        let mut signature = self.automaton.signature().clone();
        signature.alphabet.extend(letters);
        self.with(Automaton::Wa(self.automaton.to_wa().over(&signature)))
    }

    pub(crate) fn in_systems(&self, stated: &[Option<Numeration>]) -> Result<Self, Error> {
        let (automaton, warning) =
            meaning::with_systems(self.automaton.clone(), stated).map_err(Error::Invalid)?;
        let mut series = Self {
            automaton,
            undefined: None,
            ..self.clone()
        };
        series.warnings.extend(warning.map(Message::warning));
        Ok(series)
    }

    pub(crate) fn define_systems(&mut self, loader: &dyn Loader, budget: &Budget) {
        match meaning::define_systems(self.automaton.clone(), loader, budget) {
            Ok(automaton) => (self.automaton, self.undefined) = (automaton, None),
            Err(error) => self.undefined = Some(error.to_string()),
        }
    }
}

/// The letters and the field, once the shapes are checked.
fn signature_of(
    Matrices {
        initial,
        letters,
        terminal,
    }: &Matrices,
) -> Result<Signature, String> {
    let dimension = initial.len();
    if terminal.len() != dimension {
        return Err(format!(
            "the row has {dimension} entries, and the column {}",
            terminal.len()
        ));
    }
    if letters.len() > syntax::limits::LETTERS {
        return Err(format!(
            "a series may have at most {} letters",
            syntax::limits::LETTERS
        ));
    }
    let mut seen = FxHashSet::default();
    for (letter, rows) in letters {
        if matches!(letter, Letter::Tuple(tracks) if tracks.len() < 2) {
            return Err(format!("the tuple {letter} needs at least two tracks"));
        }
        if !seen.insert(letter) {
            return Err(format!("the letter {letter} has two matrices"));
        }
        if rows.len() != dimension || rows.iter().any(|row| row.len() != dimension) {
            return Err(format!(
                "the matrix of {letter} must be {dimension} by {dimension}, as the row has {dimension} entries"
            ));
        }
    }
    let entries = letters.iter().flat_map(|(_, rows)| rows.iter().flatten());
    let mut fields = entries
        .chain(initial)
        .chain(terminal)
        .filter_map(|x| x.0.field());
    let field = fields.next();
    if let Some((first, other)) = field.zip(fields.find(|other| Some(*other) != field)) {
        return Err(format!(
            "the weights lie in different fields: {first}, and {other}"
        ));
    }
    let alphabet = letters.iter().map(|(letter, _)| letter.clone()).collect();
    Ok(Signature {
        field: field.cloned(),
        alphabet,
        numeration: Vec::new(),
    })
}

impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&syntax::print(&self.name, &self.automaton))
    }
}
