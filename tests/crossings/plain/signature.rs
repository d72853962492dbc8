//! The letters, the numeration systems and the field that an expression's result has.

use super::combinations;
use super::numerals::Numeration;
use super::scope::{Place, occurrences};
use crate::program::{Letter, Name, Program, Signature, Term, Words};

fn distinct(letters: impl IntoIterator<Item = Letter>) -> Vec<Letter> {
    let mut letters: Vec<Letter> = letters.into_iter().collect();
    letters.sort();
    letters.dedup();
    letters
}

/// Two different systems give none.
pub fn union(f: Signature, g: Signature) -> Signature {
    let systems = match (f.systems, g.systems) {
        (none, known) | (known, none) if none.is_empty() => known,
        (one, other) if one == other => one,
        _ => Vec::new(),
    };
    Signature {
        alphabet: distinct(f.alphabet.into_iter().chain(g.alphabet)),
        systems,
        has_field: f.has_field || g.has_field,
    }
}

/// The new track i is the old track `tracks[i]`.
fn projected(old: Signature, tracks: &[usize]) -> Signature {
    let letter = |letter: &Letter| tracks.iter().map(|&track| letter[track]).collect();
    let systems = tracks.iter().filter_map(|&track| old.systems.get(track));
    Signature {
        alphabet: distinct(old.alphabet.iter().map(letter)),
        systems: systems.copied().collect(),
        ..old
    }
}

pub fn of_words(program: &Program, series: &Words) -> Signature {
    let no_letters = Signature {
        alphabet: Vec::new(),
        systems: Vec::new(),
        has_field: false,
    };
    let operands = series.operands().into_iter();
    let operands = operands.map(|operand| of_words(program, operand));
    let mut signature = operands.fold(no_letters, union);
    match series {
        Words::Named(name) => signature = program.definition(name).signature.clone(),
        Words::Word(word) => signature.alphabet = distinct(word.clone()),
        Words::Mirror(..) => {
            let systems = signature.systems.iter_mut().flatten();
            systems.for_each(|system| *system = system.mirrored());
        }
        Words::Rename(_, pairs) => {
            let image = |letter: Letter| match pairs.iter().find(|pair| pair.0 == letter) {
                Some((_, new)) => new.clone(),
                None => letter,
            };
            signature.alphabet = distinct(signature.alphabet.into_iter().map(image));
            signature.systems.clear();
        }
        Words::Swap(_, one, other) => {
            let mut tracks: Vec<usize> = (0..signature.tracks()).collect();
            tracks.swap(*one, *other);
            signature = projected(signature, &tracks);
        }
        Words::Permute(_, tracks) => signature = projected(signature, tracks),
        Words::Count(_, track) => {
            let kept: Vec<usize> = (0..signature.tracks()).filter(|x| x != track).collect();
            signature = projected(signature, &kept);
        }
        Words::As(_, system) => signature.systems = vec![Some(*system); signature.tracks()],
        _ => {}
    }
    signature
}

/// The series whose terms vary with these variables, in the order of the text. A part that holds
/// no variable is a plain number, whichever series it comes from.
pub fn varying_series(term: &Term, variables: &[Name]) -> Vec<Name> {
    let is_variable = |&(name, place): &(Name, Place)| {
        matches!(place, Place::Index | Place::Value) && variables.contains(&name)
    };
    match term {
        _ if !occurrences(term).iter().any(is_variable) => Vec::new(),
        Term::At(name, _) => vec![name],
        Term::Sum(binder, summand) => {
            varying_series(summand, &[variables, &binder.variables()].concat())
        }
        _ => {
            let operands = term.operands().into_iter();
            (operands.flat_map(|operand| varying_series(operand, variables))).collect()
        }
    }
}

/// That of a sequence with so many indices.
pub fn of_sequence(numeration: Numeration, tracks: usize, has_field: bool) -> Signature {
    Signature {
        alphabet: combinations(&vec![numeration.system.digits().to_vec(); tracks]),
        systems: vec![Some(numeration); tracks],
        has_field,
    }
}

/// That of `let f[variables] = term as stated`, unless nothing gives it a system.
pub fn of_indexed(
    program: &Program,
    variables: &[Name],
    term: &Term,
    stated: Option<Numeration>,
) -> Option<Signature> {
    let operands = varying_series(term, variables).into_iter();
    let operands: Vec<_> = (operands.map(|name| &program.definition(name).signature)).collect();
    let numeration = stated.or_else(|| operands.first()?.systems[0])?;
    let has_field = operands.iter().any(|operand| operand.has_field);
    Some(of_sequence(numeration, variables.len(), has_field))
}
