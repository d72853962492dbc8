//! The values of `wa`, `cra` and `sequence` blocks.

use super::Plain;
use super::number::Number;
use crate::program::{Affine, Cra, Letter, Sequence, Wa};

/// The place of each letter in the alphabet, unless one is missing.
fn places(alphabet: &[Letter], word: &[Letter]) -> Option<Vec<usize>> {
    let place = |letter| alphabet.iter().position(|known| known == letter);
    word.iter().map(place).collect()
}

fn dot(row: &[Number], column: &[Number]) -> Number {
    row.iter().zip(column).map(|(x, y)| x * y).sum()
}

pub fn wa_value(wa: &Wa, alphabet: &[Letter], word: &[Letter]) -> Number {
    let Some(letters) = places(alphabet, word) else {
        return 0.into();
    };
    let mut column = wa.terminal.clone();
    for &letter in letters.iter().rev() {
        let rows = wa.matrices[letter].iter();
        column = rows.map(|row| dot(row, &column)).collect();
    }
    dot(&wa.initial, &column)
}

pub fn cra_value(cra: &Cra, alphabet: &[Letter], word: &[Letter]) -> Number {
    let Some(letters) = places(alphabet, word) else {
        return 0.into();
    };
    let apply =
        |form: &Affine, registers: &[Number]| &dot(form, registers) + &form[registers.len()];
    let (mut state, mut registers) = (0, cra.initial.clone());
    for letter in letters {
        let step = &cra.steps[state][letter];
        let updated = |(update, old): (&Option<Affine>, &Number)| match update {
            Some(form) => apply(form, &registers),
            None => old.clone(),
        };
        registers = step.updates.iter().zip(&registers).map(updated).collect();
        state = step.target;
    }
    let output = cra.outputs[state].as_ref();
    output.map_or(0.into(), |form| apply(form, &registers))
}

impl Plain<'_> {
    pub(super) fn by_rules(&self, block: &Sequence, index: i64) -> Option<Number> {
        if let Some((_, value)) = block.values.iter().find(|value| value.0 == index) {
            return self.term(value, &[]);
        }
        let mut rules = block.rules.iter();
        let rule = rules.find(|rule| index % rule.modulus == rule.residue);
        let rule = rule.expect("every residue has a rule");
        self.term(&rule.right, &[(block.variable, index / rule.modulus)])
    }
}
