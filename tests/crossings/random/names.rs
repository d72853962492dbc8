//! Names that clash with one another, and with the words of the language.

use super::Author;
use crate::program::Name;

const GENERATORS: [Name; 7] = ["i", "i", "r", "r", "k", "n", "α"];
const ORDINARY_SERIES: [Name; 8] = ["f", "g", "h", "c", "s", "t", "u1", "évil"];
const CLASHING_SERIES: [Name; 16] = [
    "additive_registers",
    "i",
    "k",
    "n",
    "r",
    "a",
    "sum",
    "rank",
    "reverse",
    "sqrt",
    "count",
    "mirror",
    "sequence",
    "numeration",
    "field",
    "as",
];
const ORDINARY_VARIABLES: [Name; 5] = ["n", "m", "i", "j", "k"];
const KEYWORDS: [Name; 8] = [
    "sum", "rank", "sqrt", "as", "for", "is", "sequence", "field",
];
const STATES: [Name; 7] = ["p", "q", "final", "0", "1", "i", "on"];
const REGISTERS: [Name; 4] = ["X", "Y", "m", "sum"];

fn shuffled(rng: &mut fastrand::Rng, names: &[Name]) -> Vec<Name> {
    let mut names = names.to_vec();
    names.sort_by_cached_key(|_| rng.u32(..));
    names
}

pub fn generator(rng: &mut fastrand::Rng) -> Name {
    shuffled(rng, &GENERATORS)[0]
}

pub fn series(rng: &mut fastrand::Rng, count: usize) -> Vec<Name> {
    let mut names = shuffled(rng, &CLASHING_SERIES);
    names.truncate(rng.u32(..3) as usize);
    names.extend(ORDINARY_SERIES);
    shuffled(rng, &names[..count])
}

impl Author {
    pub(super) fn variable(&mut self) -> Name {
        match (self.rng.u32(..12), self.program.field) {
            (0..3, Some(field)) => field.generator,
            (3, _) => self.pick(&KEYWORDS),
            (4, _) => {
                // These need quotes as series, and no variable takes quotes.
                let mut names = self.program.names.clone();
                names.retain(|name| !["count", "mirror"].contains(name));
                self.pick(&names)
            }
            _ => self.pick(&ORDINARY_VARIABLES),
        }
    }

    pub(super) fn variable_other_than(&mut self, taken: &[Name]) -> Name {
        let mut names = std::iter::repeat_with(|| self.variable());
        let free = names.find(|name| !taken.contains(name));
        free.expect("the names do not end")
    }

    pub(super) fn variables(&mut self, count: usize) -> Vec<Name> {
        let mut names = Vec::new();
        while names.len() < count {
            names.push(self.variable_other_than(&names));
        }
        names
    }

    pub(super) fn states(&mut self, count: usize) -> Vec<Name> {
        shuffled(&mut self.rng, &STATES)[..count].to_vec()
    }

    pub(super) fn registers(&mut self, count: usize) -> Vec<Name> {
        shuffled(&mut self.rng, &REGISTERS)[..count].to_vec()
    }
}
