//! From a draft to a CRA: the registers of all states are lined up, and get names.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::choose::is_readable;
use super::cost::Count;
use super::draft::CraDraft;
use super::names;
use super::source::Source;
use crate::algebra::SparseVec;
use crate::automata::{Affine, Cra, Transition};
use crate::budget::{Budget, Stop};

/// How often each state of a readable CRA is lined up with its neighbours.
const SWEEPS: usize = 3;

/// The votes for a place: by a register of the source, by `X := X + c`, and by `X := X + Y`.
const SOURCE_VOTES: usize = 1 << 20;
const ALONE_VOTES: usize = 3;
const TERM_VOTES: usize = 2;

/// The register of the CRA that each register of each state becomes: its *place*.
pub struct RegisterLayout<'a> {
    draft: &'a CraDraft<'a>,
    /// By state, then by register. A state that is not placed yet has none, and the constant has 0.
    places: Vec<Vec<usize>>,
    /// For each place, the register of the source that it stands for.
    sources: Vec<Option<usize>>,
}

impl<'a> RegisterLayout<'a> {
    /// Places the registers so that most assignments read their own register.
    pub fn new(draft: &'a CraDraft<'a>) -> Self {
        let states = 0..draft.machine.states();
        let count = states
            .clone()
            .map(|state| draft.registers(state).len())
            .max();
        let mut layout = Self {
            draft,
            places: vec![Vec::new(); states.len()],
            sources: most_kept(draft, count.unwrap_or(0)),
        };
        let is_readable = is_readable(draft.machine);
        for _ in 0..if is_readable { SWEEPS } else { 1 } {
            for state in states.clone() {
                layout.places[state] = layout.best_places(state);
            }
        }
        layout.drop_misleading_names();
        if is_readable {
            layout.sort();
        }
        layout
    }

    /// Each register takes the free place with the most votes from the transitions to and from placed states.
    fn best_places(&self, state: usize) -> Vec<usize> {
        let draft = self.draft;
        if self.sources.len() <= 1 {
            return vec![0; draft.forms[state].len()];
        }
        let mut votes: Vec<_> = self.votes(state).into_iter().collect();
        votes.sort_by_key(|vote| Reverse(vote.1));
        let mut places = vec![None; draft.forms[state].len()];
        let mut is_taken = vec![false; self.sources.len()];
        for ((register, place), _) in votes {
            if places[register].is_none() && !is_taken[place] {
                (places[register], is_taken[place]) = (Some(place), true);
            }
        }
        places[..draft.first()].fill(Some(0));
        let mut free = (0..is_taken.len()).filter(|place| !is_taken[*place]);
        let or_free = |place: Option<usize>| place.or_else(|| free.next()).expect("enough places");
        places.into_iter().map(or_free).collect()
    }

    /// The votes for each pair of a register and a place.
    fn votes(&self, state: usize) -> BTreeMap<(usize, usize), usize> {
        let (draft, machine) = (self.draft, self.draft.machine);
        let mut votes = BTreeMap::new();
        for (register, kept) in draft.kept[state].iter().enumerate() {
            if kept.is_some()
                && let Some(place) = self.sources.iter().position(|source| source == kept)
            {
                votes.insert((register, place), SOURCE_VOTES);
            }
        }
        let leaving = (0..machine.letters()).map(|letter| (state, letter));
        for (from, letter) in leaving.chain(machine.incoming[state].iter().copied()) {
            let to = machine.skeleton.target(from, letter);
            let other = if from == state { to } else { from };
            if other == state || self.places[other].is_empty() {
                continue;
            }
            for written in draft.registers(to) {
                let side = &draft.update(from, letter)[written];
                let is_alone = draft.reads(side).count() == 1;
                for (read, _) in draft.reads(side) {
                    let (own, theirs) = if from == state {
                        (read, written)
                    } else {
                        (written, read)
                    };
                    let entry = votes.entry((own, self.places[other][theirs])).or_default();
                    *entry += if is_alone { ALONE_VOTES } else { TERM_VOTES };
                }
            }
        }
        votes
    }

    /// A place keeps a name only if it has that register's value in at least half of the states that use it.
    fn drop_misleading_names(&mut self) {
        let mut balance = vec![0; self.sources.len()];
        for (state, places) in self.places.iter().enumerate() {
            for register in self.draft.registers(state) {
                let is_same = self.draft.kept[state][register] == self.sources[places[register]];
                balance[places[register]] += if is_same { 1 } else { -1 };
            }
        }
        for (source, balance) in self.sources.iter_mut().zip(balance) {
            *source = source.filter(|_| balance >= 0);
        }
    }

    /// Puts the source's registers first, in their order, and then those nearest to the outputs.
    fn sort(&mut self) {
        let readings = self.draft.readings();
        let first_reading = |place| {
            let mut places = readings.iter().map(|x| self.places[x.state][x.register]);
            places.position(|other| other == place)
        };
        let mut order: Vec<_> = (0..self.sources.len()).collect();
        order.sort_by_cached_key(|place| {
            let source = self.sources[*place];
            (source.is_none(), source, first_reading(*place))
        });
        self.sources = order.iter().map(|place| self.sources[*place]).collect();
        for places in &mut self.places {
            for place in &mut places[self.draft.first()..] {
                *place = order
                    .iter()
                    .position(|old| old == place)
                    .expect("a permutation");
            }
        }
    }

    /// For each state and place, the form that it holds, unless the state does not use it.
    pub fn forms(&self) -> Vec<Vec<Option<&'a SparseVec>>> {
        let of_state = |(state, places): (usize, &Vec<usize>)| {
            let mut forms = vec![None; self.sources.len()];
            for register in self.draft.registers(state) {
                forms[places[register]] = Some(&self.draft.forms[state][register]);
            }
            forms
        };
        self.places.iter().enumerate().map(of_state).collect()
    }

    fn affine(&self, state: usize, side: &SparseVec) -> Affine {
        let first = self.draft.first();
        let place = |register: usize| (register >= first).then(|| self.places[state][register]);
        Affine {
            linear: side.renumbered(place),
            constant: side
                .get(0)
                .filter(|_| first > 0)
                .cloned()
                .unwrap_or_default(),
        }
    }

    /// A place that the target does not use needs no assignment. But keeping its value would be a
    /// copy if the transition reads it, so with `clears` it is then set to 0.
    fn transition(&self, state: usize, letter: usize, clears: bool) -> Transition {
        let target = self.draft.machine.skeleton.target(state, letter);
        let (sides, places) = (self.draft.update(state, letter), &self.places[target]);
        let assignment = |register: usize| (places[register], self.affine(state, &sides[register]));
        let mut updates: Vec<_> = self.draft.registers(target).map(assignment).collect();
        if clears && updates.len() < self.sources.len() {
            let read = updates.iter().flat_map(|update| update.1.linear.iter());
            let unused = read.filter(|read| !places[self.draft.first()..].contains(&read.0));
            let cleared: Vec<_> = unused.map(|read| (read.0, Affine::default())).collect();
            updates.extend(cleared);
        }
        updates.retain(|(place, form)| !form.is_register(*place));
        updates.sort_by_key(|update| update.0);
        Transition { target, updates }
    }

    /// `may_reset` allows the assignment `X := 0` where it keeps the CRA copyless.
    pub fn cra(&self, source: Source, may_reset: bool, budget: &Budget) -> Result<Cra, Stop> {
        let (draft, machine) = (self.draft, self.draft.machine);
        let count = self.sources.len();
        let clears = may_reset && count > 1 && draft.cost()[Count::Copies] == 0;
        let mut transitions = Vec::with_capacity(machine.states());
        for state in 0..machine.states() {
            budget.check()?;
            let transition = |letter| self.transition(state, letter, clears);
            transitions.push((0..machine.letters()).map(transition).collect());
        }
        let outputs = draft.outputs.iter().enumerate();
        Ok(Cra {
            signature: source.signature.clone(),
            states: names::of_states(&machine.skeleton, source),
            registers: names::of_registers(&self.sources, source),
            start: 0,
            initial: self.affine(0, &draft.initial).linear.to_dense(count),
            transitions,
            outputs: outputs
                .map(|(state, side)| self.affine(state, side))
                .collect(),
        })
    }
}

/// A register of the source for each of `count` places, as far as there are any: those that most states keep.
fn most_kept(draft: &CraDraft, count: usize) -> Vec<Option<usize>> {
    let mut states = BTreeMap::<usize, usize>::new();
    for register in draft.kept.iter().flatten().flatten() {
        *states.entry(*register).or_default() += 1;
    }
    let mut registers: Vec<_> = states.keys().copied().collect();
    registers.sort_by_key(|register| Reverse(states[register]));
    let mut sources: Vec<_> = registers.into_iter().map(Some).collect();
    sources.resize(count, None);
    sources
}
