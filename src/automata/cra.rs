//! Cost register automata with affine updates.

use rustc_hash::{FxHashMap, FxHashSet};

use super::vectors::check_values;
use super::words::access_words;
use super::{Explorer, Representation, Signature, Wa};
use crate::algebra::{Scalar, SparseVec};
use crate::budget::{Budget, Stop};

/// A linear form in the registers, plus a constant.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Affine {
    pub linear: SparseVec,
    pub constant: Scalar,
}

impl Affine {
    pub fn eval(&self, values: &[Scalar]) -> Scalar {
        self.linear
            .iter()
            .fold(self.constant.clone(), |sum, (register, x)| {
                &sum + &(x * &values[register])
            })
    }

    /// Whether it is just this register, so that assigning it to that register changes nothing.
    pub fn is_register(&self, register: usize) -> bool {
        self.constant.is_zero() && self.linear == SparseVec::unit(register)
    }

    /// Whether it is `X + c` for some register X.
    fn is_additive(&self) -> bool {
        matches!(self.linear.entries(), [(_, x)] if x.is_one())
    }

    /// The non-zero coefficients, by register. The constant comes last, as the coefficient of the
    /// register `one`.
    pub fn terms(&self, one: usize) -> impl Iterator<Item = (usize, &Scalar)> {
        self.linear
            .iter()
            .chain(Some((one, &self.constant)).filter(|term| !term.1.is_zero()))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub target: usize,
    /// Simultaneous assignments, at most one for each register. The other registers keep their values.
    pub updates: Vec<(usize, Affine)>,
}

impl Transition {
    /// The vector of 1 and the registers' values after the transition, from that before it. The map is linear.
    pub fn apply(&self, values: &SparseVec) -> SparseVec {
        let mut next = values.clone();
        for (register, form) in &self.updates {
            let mut change = &(&form.constant * &values.at(0)) - &values.at(register + 1);
            for (read, x) in form.linear.iter() {
                change += &(x * &values.at(read + 1));
            }
            next.add_at(register + 1, &change);
        }
        next
    }
}

/// A deterministic, total automaton with registers. It has at least one state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cra {
    pub signature: Signature,
    pub states: Vec<String>,
    pub registers: Vec<String>,
    pub start: usize,
    /// The first value of each register.
    pub initial: Vec<Scalar>,
    /// By state, then by letter.
    pub transitions: Vec<Vec<Transition>>,
    pub outputs: Vec<Affine>,
}

/// A state and the value of each register.
pub type Configuration = (usize, Vec<Scalar>);

impl Cra {
    /// The right sides of the updates, and the outputs.
    fn sides(&self) -> impl Iterator<Item = &Affine> {
        let transitions = self.transitions.iter().flatten();
        let updates = transitions.flat_map(|transition| &transition.updates);
        updates.map(|update| &update.1).chain(&self.outputs)
    }

    pub fn is_linear(&self) -> bool {
        self.sides().all(|side| side.constant.is_zero())
    }

    /// Whether each update is `X := Y + c`, and each output is `X + c`.
    pub fn is_additive(&self) -> bool {
        self.sides().all(Affine::is_additive)
    }

    /// The vector of 1 and then the first value of each register.
    pub fn first_values(&self) -> SparseVec {
        SparseVec::from_dense(std::iter::once(Scalar::ONE).chain(self.initial.iter().cloned()))
    }

    fn step(
        &self,
        (state, values): &Configuration,
        letter: usize,
        budget: &Budget,
    ) -> Result<Configuration, Stop> {
        let Transition { target, updates } = &self.transitions[*state][letter];
        let mut next = values.clone();
        updates
            .iter()
            .for_each(|(register, form)| next[*register] = form.eval(values));
        check_values(next.iter())?;
        budget.check()?;
        Ok((*target, next))
    }

    /// The configuration at the start and after each letter.
    #[cfg(any(test, feature = "lsp", feature = "web"))]
    pub fn run(&self, word: &[usize], budget: &Budget) -> Result<Vec<Configuration>, Stop> {
        let mut run = vec![(self.start, self.initial.clone())];
        for (position, letter) in word.iter().enumerate() {
            run.push(self.step(&run[position], *letter, budget)?);
        }
        Ok(run)
    }

    pub fn eval(&self, word: &[usize], budget: &Budget) -> Result<Scalar, Stop> {
        let start = (self.start, self.initial.clone());
        let (state, values) = word
            .iter()
            .try_fold(start, |now, letter| self.step(&now, *letter, budget))?;
        Ok(self.outputs[state].eval(&values))
    }

    /// For each state, a shortest word that reaches it.
    pub fn access_words(&self) -> Vec<Option<String>> {
        let edges = |state| self.targets(state).enumerate();
        let starts = std::iter::once(self.start);
        access_words(&self.signature.alphabet, self.states.len(), starts, edges)
    }

    /// Where each letter leads from a state.
    pub(super) fn targets(&self, state: usize) -> impl Iterator<Item = usize> {
        self.transitions[state].iter().map(|step| step.target)
    }

    /// The WA on the useful pairs of a state and a register. Constants act as a register that stays 1.
    pub fn to_wa(&self) -> Wa {
        let one = self.registers.len();
        let mut incoming = vec![Vec::new(); self.states.len()];
        for (source, row) in self.transitions.iter().enumerate() {
            for (letter, transition) in row.iter().enumerate() {
                incoming[transition.target].push((source, letter));
            }
        }
        // Going backwards from the outputs lists only the pairs that matter, which may be far fewer than all.
        let outputs = self.outputs.iter().enumerate();
        let finals: Vec<_> = outputs
            .flat_map(|(q, form)| form.terms(one).map(move |(x, c)| ((q, x), c)))
            .collect();
        let mut pairs = Explorer::new(finals.iter().map(|entry| entry.0));
        let mut edges = vec![Vec::new(); self.signature.alphabet.len()];
        while let Some(pair) = pairs.visit_unchecked() {
            let (state, register) = pairs[pair];
            let keep = Affine {
                linear: SparseVec::unit(register),
                constant: Scalar::ZERO,
            };
            for &(source, letter) in &incoming[state] {
                let update = self.transitions[source][letter]
                    .updates
                    .iter()
                    .find(|update| update.0 == register);
                for (read, weight) in update.map_or(&keep, |update| &update.1).terms(one) {
                    pairs.number((source, read));
                    edges[letter].push(((source, read), (state, register), weight.clone()));
                }
            }
        }
        let mut pairs: Vec<_> = pairs.states().copied().collect();
        pairs.sort_unstable();
        let index: FxHashMap<_, _> = pairs.iter().copied().zip(0..).collect();
        let first = self
            .initial
            .iter()
            .cloned()
            .chain([Scalar::ONE])
            .enumerate();
        let initial = first.filter_map(|(x, value)| Some((*index.get(&(self.start, x))?, value)));
        let renumber = |(p, q, x)| (index[&p], index[&q], x);
        let edges = edges.into_iter().map(|all| all.into_iter().map(renumber));
        let terminal = finals.iter().map(|&(pair, x)| (index[&pair], x.clone()));
        let representation = Representation::from_entries(pairs.len(), initial, edges, terminal);
        Wa {
            signature: self.signature.clone(),
            states: self.pair_names(&pairs),
            representation,
        }
        .trim()
    }

    fn pair_names(&self, pairs: &[(usize, usize)]) -> Vec<String> {
        let one_each = pairs.windows(2).all(|two| two[0].0 != two[1].0);
        let mut taken = FxHashSet::default();
        let name = |&(state, register): &(usize, usize)| {
            let mut name = match self.registers.get(register) {
                Some(register) if self.states.len() == 1 => register.clone(),
                Some(register) if !one_each => format!("{}_{register}", self.states[state]),
                _ => self.states[state].clone(),
            };
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            name
        };
        pairs.iter().map(name).collect()
    }
}
