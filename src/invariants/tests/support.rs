//! Random CRAs of the kinds that people write, and their shapes, measured apart from the engine.

use fastrand::Rng;

use crate::algebra::{Scalar, SparseVec};
use crate::automata::{Affine, Cra, Letter, Signature, Transition};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CraKind {
    /// `X := Y + c`.
    Additive,
    /// Each register is read once, with the coefficient 1 or 2.
    Copyless,
    /// Counters, and sums of them.
    Sums,
}

pub fn side(terms: &[(usize, i64)], constant: i64) -> Affine {
    let term = |&(register, x): &(usize, i64)| (register, Scalar::from(x));
    Affine {
        linear: SparseVec::from_entries(terms.iter().map(term)),
        constant: constant.into(),
    }
}

fn updates(rng: &mut Rng, kind: CraKind, registers: usize) -> Vec<(usize, Affine)> {
    let mut order: Vec<_> = (0..registers).collect();
    rng.shuffle(&mut order);
    match kind {
        CraKind::Additive => {
            if rng.f64() < 0.3 {
                order.fill_with(|| rng.usize(..registers));
            }
            let shifted = |read| side(&[(read, 1)], [0, 0, 1, 2][rng.usize(..4)]);
            order.into_iter().map(shifted).enumerate().collect()
        }
        CraKind::Copyless => {
            let mut terms = vec![Vec::new(); registers];
            for read in 0..registers {
                let written = if rng.bool() {
                    read
                } else {
                    rng.usize(..registers)
                };
                terms[written].push((read, [1, 1, 1, 2][rng.usize(..4)]));
            }
            let sum = |terms: &Vec<_>| side(terms, [0, 0, 1][rng.usize(..3)]);
            terms.iter().map(sum).enumerate().collect()
        }
        CraKind::Sums => {
            let (x, y) = (order[0], order[1]);
            let sum = (x, side(&[(x, 1), (y, 1)], 0));
            match rng.usize(..4) {
                0 => vec![sum],
                1 => vec![(x, side(&[(x, 1)], 1))],
                2 => vec![sum, (y, side(&[], 0))],
                _ => vec![sum, (y, side(&[(y, 1)], 1))],
            }
        }
    }
}

/// A CRA on three letters with two registers or more. The first letter goes round all states.
pub fn written(rng: &mut Rng, kind: CraKind, states: usize, registers: usize) -> Cra {
    let mut transition = |state: usize, letter: usize| Transition {
        target: if letter == 0 {
            (state + 1) % states
        } else {
            rng.usize(..states)
        },
        updates: updates(rng, kind, registers),
    };
    let row = |state| (0..3).map(|letter| transition(state, letter)).collect();
    Cra {
        transitions: (0..states).map(row).collect(),
        signature: Signature {
            alphabet: ["a", "b", "c"].map(|name| Letter::Name(name.into())).into(),
            ..Signature::default()
        },
        states: (0..states).map(|state| format!("state{state}")).collect(),
        registers: (0..registers)
            .map(|index| format!("value{index}"))
            .collect(),
        start: 0,
        initial: (0..registers).map(|_| rng.i64(0..=1).into()).collect(),
        outputs: (0..states)
            .map(|_| side(&[(rng.usize(..registers), 1)], 0))
            .collect(),
    }
}

pub fn size(cra: &Cra) -> (usize, usize) {
    (cra.states.len(), cra.registers.len())
}

/// For each transition, what each register is assigned, without the constant.
fn steps(cra: &Cra) -> Vec<Vec<SparseVec>> {
    let step = |transition: &Transition| {
        let mut sides: Vec<_> = (0..cra.registers.len()).map(SparseVec::unit).collect();
        for (register, form) in &transition.updates {
            sides[*register] = form.linear.clone();
        }
        sides
    };
    cra.transitions.iter().flatten().map(step).collect()
}

fn sides(cra: &Cra) -> Vec<SparseVec> {
    let outputs = cra.outputs.iter().map(|form| form.linear.clone());
    steps(cra).into_iter().flatten().chain(outputs).collect()
}

/// The registers read, with one more for each minus sign on one.
pub fn length(cra: &Cra) -> usize {
    let sides = sides(cra);
    let terms = sides.iter().flat_map(SparseVec::iter);
    terms.map(|(_, x)| 1 + usize::from(x.is_negative())).sum()
}

pub fn has_shape(cra: &Cra, kind: CraKind) -> bool {
    let reads_once = |step: &Vec<SparseVec>| {
        let readers = |register| step.iter().filter_map(|side| side.get(register)).count();
        (0..cra.registers.len()).all(|register| readers(register) <= 1)
    };
    let is_plain =
        |side: &SparseVec| side.entries().len() <= 1 && side.iter().all(|x| x.1.is_one());
    match kind {
        CraKind::Additive => sides(cra).iter().all(is_plain),
        CraKind::Copyless => steps(cra).iter().all(reads_once),
        CraKind::Sums => sides(cra)
            .iter()
            .flat_map(SparseVec::iter)
            .all(|x| !x.1.is_negative()),
    }
}
