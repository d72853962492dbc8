//! Expressions on words.

use super::blocks::FOREIGN;
use super::{Author, Entry};
use crate::plain::scope::{is_well_scoped, occurrences_in_words};
use crate::plain::signature::of_words;
use crate::program::{Letter, Name, Term, Word, WordOperator, Words};

/// What an expression must be: the tracks of its letters, and the most levels below it.
#[derive(Clone, Copy)]
pub struct Room {
    tracks: usize,
    depth: usize,
}

type Make = fn(&mut Author, Room) -> Option<Words>;

pub const OPERATIONS: &[Entry<Make>] = &[
    ("f + g", 1, |x, room| binary(x, room, WordOperator::Add)),
    ("f - g", 1, |x, room| {
        binary(x, room, WordOperator::Subtract)
    }),
    ("f * g", 1, |x, room| binary(x, room, WordOperator::Cauchy)),
    ("f & g", 1, |x, room| {
        binary(x, room, WordOperator::Hadamard)
    }),
    ("hadamard", 1, hadamard),
    ("f + 2", 1, plus_number),
    ("2 * f", 1, scaled),
    ("f / 2", 1, divided),
    ("-f", 1, negated),
    ("f^2", 1, power),
    ("f^*", 1, star),
    ("mirror", 1, mirror),
    ("rename", 1, rename),
    ("swap", 3, swap),
    ("permute", 3, permute),
    ("count", 4, count),
    ("f as", 1, in_system),
];

impl Author {
    /// An expression whose names all mean something.
    pub(super) fn scoped_words(&mut self, tracks: usize, depth: usize) -> Option<Words> {
        let room = Room {
            tracks,
            depth: depth - 1,
        };
        let words = self.draw(OPERATIONS, |author, make| make(author, room))?;
        is_well_scoped(&self.program, &occurrences_in_words(&words), &[], false).then_some(words)
    }

    fn words(&mut self, room: Room) -> Option<Words> {
        if room.depth > 0 && self.rng.bool() {
            let depth = room.depth - 1;
            return self.draw(OPERATIONS, |x, make| make(x, Room { depth, ..room }));
        }
        let series = self.series_that(|series| series.signature.tracks() == room.tracks)?;
        Some(if self.one_in(8) {
            Words::Word(self.word(&series.signature.alphabet, 1..3))
        } else {
            Words::Named(series.name)
        })
    }

    pub(super) fn word(&mut self, alphabet: &[Letter], lengths: std::ops::Range<u32>) -> Word {
        let length = self.rng.u32(lengths);
        (0..length).map(|_| self.pick(alphabet)).collect()
    }

    /// A function gives way to a series of its name.
    pub(super) fn function(&self, name: Name) -> Option<Name> {
        (!self.program.names.contains(&name)).then_some(name)
    }
}

fn binary(author: &mut Author, room: Room, operator: WordOperator) -> Option<Words> {
    Some(author.words(room)?.with(operator, author.words(room)?))
}

fn hadamard(author: &mut Author, room: Room) -> Option<Words> {
    author.function("hadamard")?;
    binary(author, room, WordOperator::HadamardCall)
}

fn plus_number(author: &mut Author, room: Room) -> Option<Words> {
    let number = Words::Number(author.term(&[], 1)?);
    Some(author.words(room)?.with(WordOperator::Add, number))
}

fn scaled(author: &mut Author, room: Room) -> Option<Words> {
    Some(Words::Scaled(
        author.term(&[], 1)?,
        author.words(room)?.into(),
    ))
}

fn divided(author: &mut Author, room: Room) -> Option<Words> {
    Some(Words::Divided(
        author.words(room)?.into(),
        author.pick(&[2, 3]),
    ))
}

fn negated(author: &mut Author, room: Room) -> Option<Words> {
    Some(Words::Negated(author.words(room)?.into()))
}

fn power(author: &mut Author, room: Room) -> Option<Words> {
    let f = author.words(Room { depth: 0, ..room })?;
    Some(Words::Power(f.into(), author.pick(&[0, 1, 2, 2, 3])))
}

/// The operand is made 0 on the empty word.
fn star(author: &mut Author, room: Room) -> Option<Words> {
    let proper = match author.words(room)? {
        Words::Named(name) if author.rng.bool() => {
            let on_empty = Words::Number(Term::On(name, Vec::new()));
            Words::Named(name).with(WordOperator::Subtract, on_empty)
        }
        f => {
            let letter = author.pick(&of_words(&author.program, &f).alphabet);
            Words::Word(vec![letter]).with(WordOperator::Cauchy, f)
        }
    };
    Some(Words::Star(proper.into()))
}

fn mirror(author: &mut Author, room: Room) -> Option<Words> {
    let function = author.function("reverse").filter(|_| author.rng.bool());
    let f = author.words(room)?;
    Some(Words::Mirror(function.unwrap_or("mirror"), f.into()))
}

/// It exchanges two letters, merges them, or brings a foreign one.
fn rename(author: &mut Author, room: Room) -> Option<Words> {
    let f = author.words(room)?;
    let alphabet = of_words(&author.program, &f).alphabet;
    let (old, mut new) = (author.pick(&alphabet), author.pick(&alphabet));
    let mut pairs = Vec::new();
    match author.rng.u32(..3) {
        0 if old != new => pairs.push((new.clone(), old.clone())),
        1 => new[0] = author.pick(&FOREIGN),
        _ => {}
    }
    pairs.push((old, new));
    Some(Words::Rename(f.into(), pairs))
}

fn shuffled_tracks(author: &mut Author, room: Room) -> Option<Vec<usize>> {
    let mut tracks: Vec<usize> = (0..room.tracks).collect();
    tracks.sort_by_cached_key(|_| author.rng.u32(..));
    (room.tracks > 1).then_some(tracks)
}

fn swap(author: &mut Author, room: Room) -> Option<Words> {
    let tracks = shuffled_tracks(author, room)?;
    Some(Words::Swap(
        author.words(room)?.into(),
        tracks[0],
        tracks[1],
    ))
}

fn permute(author: &mut Author, room: Room) -> Option<Words> {
    let tracks = shuffled_tracks(author, room)?;
    Some(Words::Permute(author.words(room)?.into(), tracks))
}

fn count(author: &mut Author, room: Room) -> Option<Words> {
    let table = author.series_that(|table| table.is_countable && room.tracks == 1)?;
    let f = Words::Named(table.name);
    Some(match author.rng.u32(..3) {
        0 => Words::Count(Words::Swap(f.into(), 0, 1).into(), 0),
        1 if !table.signature.systems.is_empty() => {
            Words::Count(Words::Mirror("mirror", f.into()).into(), 1)
        }
        _ => Words::Count(f.into(), 1),
    })
}

fn in_system(author: &mut Author, room: Room) -> Option<Words> {
    Some(Words::As(author.words(room)?.into(), author.numeration()))
}
