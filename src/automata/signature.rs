//! What a series maps from and to: its letters and its field.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Numeration;
use crate::algebra::NumberField;

/// A letter of an alphabet. Integers are names too, such as `0` and `-1`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Letter {
    /// A letter with one track.
    Name(String),
    /// A name for each of two or more tracks.
    Tuple(Vec<String>),
}

impl Letter {
    /// The letter with one name for each track.
    pub fn from_tracks(mut tracks: Vec<String>) -> Self {
        if tracks.len() == 1 {
            Self::Name(tracks.remove(0))
        } else {
            Self::Tuple(tracks)
        }
    }

    /// The name on each track.
    pub fn tracks(&self) -> &[String] {
        match self {
            Self::Name(name) => std::slice::from_ref(name),
            Self::Tuple(names) => names,
        }
    }

    /// `a`, or `(a, b)` for a tuple, with each name as `show` writes it.
    pub(crate) fn written(&self, show: impl Fn(&str) -> String) -> String {
        match self {
            Self::Name(name) => show(name),
            Self::Tuple(names) => {
                let parts: Vec<_> = names.iter().map(|name| show(name)).collect();
                format!("({})", parts.join(", "))
            }
        }
    }
}

/// The number of tracks if all letters agree on it, and `if_empty` if there is no letter.
pub fn common_width(alphabet: &[Letter], if_empty: usize) -> Option<usize> {
    let mut widths = alphabet.iter().map(|letter| letter.tracks().len());
    let width = widths.next().unwrap_or(if_empty);
    widths.all(|other| other == width).then_some(width)
}

/// For messages and comments: always one line, with quotes around a name that would be hard to make out.
impl fmt::Display for Letter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plain = |c: char| c.is_alphanumeric() || "_-".contains(c);
        let show = |name: &str| match !matches!(name, "" | "ε") && name.chars().all(is_plain) {
            true => name.to_owned(),
            false => format!("{name:?}"),
        };
        f.write_str(&self.written(show))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    /// `None` stands for Q.
    pub field: Option<Arc<NumberField>>,
    pub alphabet: Vec<Letter>,
    /// One entry for each track, or none at all. A track that writes no number has `None`.
    pub numeration: Vec<Option<Numeration>>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the series lie in different fields: {0}, and {1}")]
pub struct FieldMismatch(String, String);

/// The field that holds both, where `None` stands for Q. Two different number fields have none.
pub fn join_fields(
    left: Option<&Arc<NumberField>>,
    right: Option<&Arc<NumberField>>,
) -> Result<Option<Arc<NumberField>>, FieldMismatch> {
    match (left, right) {
        (Some(left), Some(right)) if left != right => {
            Err(FieldMismatch(left.to_string(), right.to_string()))
        }
        _ => Ok(left.or(right).cloned()),
    }
}

impl Signature {
    /// With rational weights, and no numeration system.
    pub fn over_q(alphabet: Vec<Letter>) -> Self {
        Self {
            alphabet,
            ..Self::default()
        }
    }

    /// The letters of `self` and then the other letters of `other`, in a field that holds both series.
    pub fn union(&self, other: &Self) -> Result<Self, FieldMismatch> {
        let field = join_fields(self.field.as_ref(), other.field.as_ref())?;
        let known: FxHashSet<_> = self.alphabet.iter().collect();
        let added = other
            .alphabet
            .iter()
            .filter(|letter| !known.contains(letter));
        let numeration = match (&self.numeration[..], &other.numeration[..]) {
            ([], known) | (known, []) => known.to_vec(),
            (left, right) if left == right => left.to_vec(),
            _ => Vec::new(),
        };
        let alphabet: Vec<_> = self.alphabet.iter().chain(added).cloned().collect();
        let fits = common_width(&alphabet, numeration.len()) == Some(numeration.len());
        Ok(Self {
            field,
            numeration: if fits { numeration } else { Vec::new() },
            alphabet,
        })
    }
}
