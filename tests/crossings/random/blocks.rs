//! Small `wa` and `cra` blocks. Most of them do not ignore leading zeros.

use super::Author;
use crate::plain::combinations;
use crate::plain::number::Number;
use crate::plain::numerals::{Numeration, Order, System};
use crate::program::{Affine, Cra, Signature, Step, Wa};

/// Letters that no numeral holds, at least in base 2.
pub const FOREIGN: [&str; 5] = ["a", "k", "2", "7", "-1"];

impl Author {
    /// All columns of digits in the program's system.
    pub(super) fn regular_signature(&mut self, tracks: usize) -> Signature {
        let numeration = self.numeration();
        Signature {
            alphabet: combinations(&vec![numeration.system.digits().to_vec(); tracks]),
            systems: vec![Some(numeration); tracks],
            has_field: self.program.field.is_some() && !self.one_in(4),
        }
    }

    /// The same, at times with a digit missing, a foreign letter, another system or none.
    pub(super) fn signature(&mut self, tracks: usize) -> Signature {
        let mut signature = self.regular_signature(tracks);
        let alphabet = &mut signature.alphabet;
        alphabet.sort_by_cached_key(|_| self.rng.u32(..));
        alphabet.truncate(6);
        if self.one_in(6) {
            alphabet.pop();
        }
        if self.one_in(3) {
            let mut letter = self.pick(alphabet);
            letter[0] = self.pick(&FOREIGN);
            if !alphabet.contains(&letter) {
                alphabet.push(letter);
            }
        }
        match (self.rng.u32(..12), signature.systems[0]) {
            _ if self.program.definitions.is_empty() => {}
            (0, _) => signature.systems.clear(),
            (1, Some(own)) => {
                let system = self.pick(&[System::Base(2), System::Base(3), System::Fibonacci]);
                signature.systems[0] = Some(Numeration { system, ..own });
            }
            _ => {}
        }
        signature
    }

    fn weights(&mut self, count: usize, signature: &Signature) -> Vec<Number> {
        (0..count)
            .map(|_| self.weight(signature.has_field))
            .collect()
    }

    fn nonzero_weights(&mut self, count: usize, signature: &Signature) -> Vec<Number> {
        let mut vectors = std::iter::repeat_with(|| self.weights(count, signature));
        let nonzero = vectors.find(|vector| !vector.iter().all(Number::is_zero));
        nonzero.expect("the vectors do not end")
    }

    pub(super) fn wa(&mut self, signature: &Signature, size: usize) -> Wa {
        let mut matrix = || {
            let entries = self.nonzero_weights(size * size, signature);
            entries.chunks(size).map(<[_]>::to_vec).collect()
        };
        Wa {
            matrices: signature.alphabet.iter().map(|_| matrix()).collect(),
            states: self.states(size),
            initial: self.nonzero_weights(size, signature),
            terminal: self.nonzero_weights(size, signature),
            is_graph: self.rng.bool(),
        }
    }

    /// Its last track has at most one digit more than the others. While those read leading zeros,
    /// it waits in its first state, or moves once to its second.
    pub(super) fn countable_wa(&mut self, signature: &Signature) -> Wa {
        let mut wa = self.wa(signature, 3);
        wa.initial = [1, 0, 0].map(Number::from).into();
        for (letter, matrix) in signature.alphabet.iter().zip(&mut wa.matrices) {
            if let [kept @ .., last] = &letter[..]
                && kept.iter().all(|&symbol| symbol == "0")
            {
                let waits = i64::from(*last == "0");
                matrix[0] = vec![waits.into(), matrix[0][1].clone(), 0.into()];
                matrix[1] = vec![0.into(); 3];
            }
        }
        let mut systems = signature.systems.iter().flatten();
        if systems.any(|system| system.order == Order::Lsd) {
            std::mem::swap(&mut wa.initial, &mut wa.terminal);
            for matrix in &mut wa.matrices {
                let column = |place: usize| matrix.iter().map(|row| row[place].clone()).collect();
                *matrix = (0..3).map(column).collect();
            }
        }
        wa
    }

    pub(super) fn cra(&mut self, signature: &Signature, states: usize, registers: usize) -> Cra {
        let affine = |author: &mut Self| -> Option<Affine> {
            (!author.one_in(5)).then(|| author.nonzero_weights(registers + 1, signature))
        };
        let targets: Vec<usize> = (0..states).collect();
        let mut step = || Step {
            target: self.pick(&targets),
            updates: (0..registers).map(|_| affine(self)).collect(),
        };
        let mut steps = || signature.alphabet.iter().map(|_| step()).collect();
        Cra {
            steps: (0..states).map(|_| steps()).collect(),
            outputs: (0..states).map(|_| affine(self)).collect(),
            initial: self.weights(registers, signature),
            states: self.states(states),
            registers: self.registers(registers),
        }
    }
}
