//! Random programs. Each kind of definition, operation and claim is an entry of a table.

mod blocks;
mod claims;
mod definitions;
mod names;
mod size;
mod terms;
mod words;

use crate::plain::number::{Field, Number};
use crate::plain::numerals::{Numeration, Order, System};
use crate::program::{Definition, Program};

/// Seeds take these in turn.
pub const SYSTEMS: [System; 11] = [
    System::Base(2),
    System::Fibonacci,
    System::Base(3),
    System::Bits,
    System::NegativeTwo,
    System::Base(2),
    System::Tribonacci,
    System::Rising,
    System::Base(2),
    System::Pell,
    System::OwnTribonacci,
];

/// And these: Q, Q(i), Q(√2), Q(∛2) and the field of the golden ratio.
pub const FIELDS: [&[i64]; 7] = [&[], &[-1, 0], &[2, 0], &[], &[2, 0, 0], &[-1, 0], &[1, 1]];

const BLOCKS: usize = 3;
const DERIVED: usize = 5;
const CLAIMS: usize = 10;

/// A feature's name, how often it is drawn, and the function that makes it where it fits.
type Entry<Make> = (&'static str, usize, Make);

fn names_of<Make>(table: &[Entry<Make>]) -> impl Iterator<Item = &'static str> {
    table.iter().map(|entry| entry.0)
}

/// Everything that a definition can hold.
pub fn features() -> impl Iterator<Item = &'static str> {
    let definitions = names_of(definitions::BLOCKS).chain(names_of(definitions::DERIVED));
    let operations = names_of(words::OPERATIONS).chain(names_of(terms::OPERATIONS));
    definitions.chain(operations)
}

pub fn kinds_of_claims() -> impl Iterator<Item = &'static str> {
    names_of(claims::KINDS)
}

pub fn program(seed: u64) -> Program {
    let mut rng = fastrand::Rng::with_seed(seed);
    let top_power = FIELDS[seed as usize % FIELDS.len()];
    let field = (!top_power.is_empty()).then(|| Field {
        generator: names::generator(&mut rng),
        top_power,
    });
    let program = Program {
        system: SYSTEMS[seed as usize % SYSTEMS.len()],
        field,
        names: names::series(&mut rng, BLOCKS + DERIVED),
        definitions: Vec::new(),
        claims: Vec::new(),
        is_top_down: rng.bool(),
    };
    let mut author = Author {
        rng,
        program,
        features: Vec::new(),
    };
    author.define(&definitions::BLOCKS[..1]);
    (1..BLOCKS).for_each(|_| author.define(definitions::BLOCKS));
    (0..DERIVED).for_each(|_| author.define(definitions::DERIVED));
    (0..CLAIMS).for_each(|_| author.claim());
    author.program
}

struct Author {
    rng: fastrand::Rng,
    program: Program,
    /// The entries that went into the item that is being written.
    features: Vec<&'static str>,
}

impl Author {
    /// Draws from a table until an entry fits, or gives up.
    fn draw<Make: Copy, T>(
        &mut self,
        table: &[Entry<Make>],
        mut make: impl FnMut(&mut Self, Make) -> Option<T>,
    ) -> Option<T> {
        let before = self.features.len();
        let lots = table.iter().flat_map(|entry| vec![entry; entry.1]);
        let lots: Vec<_> = lots.collect();
        (0..20).find_map(|_| {
            let &(name, _, maker) = self.pick(&lots);
            self.features.push(name);
            make(self, maker).or_else(|| {
                self.features.truncate(before);
                None
            })
        })
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        self.any(choices).expect("there is a choice")
    }

    fn any<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        let count = u32::try_from(choices.len()).ok().filter(|&x| x > 0)?;
        Some(choices[self.rng.u32(..count) as usize].clone())
    }

    fn one_in(&mut self, times: u32) -> bool {
        self.rng.u32(..times) == 0
    }

    /// One of the series so far.
    fn series_that(&mut self, fits: impl Fn(&Definition) -> bool) -> Option<Definition> {
        let places = 0..self.program.definitions.len();
        let places = places.filter(|&place| fits(&self.program.definitions[place]));
        let place = self.any(&places.collect::<Vec<_>>())?;
        Some(self.program.definitions[place].clone())
    }

    /// The program's system, in either digit order.
    fn numeration(&mut self) -> Numeration {
        Numeration {
            order: self.pick(&[Order::Msd, Order::Lsd]),
            system: self.program.system,
        }
    }

    /// A small weight, which is 0 half of the time.
    fn weight(&mut self, has_field: bool) -> Number {
        match self.rng.u32(..24) {
            0..12 => 0.into(),
            12..16 if has_field => {
                let coefficients = [self.pick(&[0, 0, 1]), self.pick(&[1, 1, -1])];
                Number::from_integers(&coefficients, self.program.field)
            }
            16 if self.one_in(2) => Number::fraction(self.pick(&[1, -1, 3]), 2),
            _ => self.pick(&[1, 1, 1, -1, 2]).into(),
        }
    }
}
