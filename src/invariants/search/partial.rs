//! A part of an invariant, which grows by decisions and can be taken back.
//!
//! Each state has a subspace, and some transitions have a target. Whatever enters a state is pushed
//! along those transitions at once. Any invariant that agrees with the decisions holds these
//! subspaces, so a subspace that outgrows the bound refutes them.

use super::table::{Id, SubspaceTable, ZERO};

/// What a decision is about. Its options are the states so far, and a new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// The state that holds the seed with this number.
    Seed(usize),
    /// The target of a state and a letter.
    Transition(usize, usize),
}

/// The size of the invariant that is sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InvariantSize {
    pub states: usize,
    pub dimension: usize,
}

#[derive(Clone, Default)]
struct State {
    space: Id,
    /// Seeds and images of seeds, whose sum is the space. Only these are ever multiplied by matrices.
    generators: Vec<Id>,
    /// The letters that have a target, with it.
    transitions: Vec<(usize, usize)>,
}

/// What is known of a choice.
#[derive(Clone, Default)]
struct Status {
    /// Whether it is decided, or needs no decision whatever happens later.
    is_closed: bool,
    /// A bit for each state that is refuted as an option.
    refuted: Vec<u64>,
}

enum Undo {
    NewState,
    Growth { state: usize, before: Id },
    Transition { source: usize },
    Closing { choice: usize },
    Refutation { choice: usize, option: usize },
}

pub struct PartialInvariant<'a> {
    pub table: &'a mut SubspaceTable,
    pub size: InvariantSize,
    /// Subspaces that every invariant holds. The first is the line of the start.
    pub seeds: &'a [Id],
    /// Only the first `count` are in use. The others keep their memory.
    states: Vec<State>,
    count: usize,
    /// By `index`.
    statuses: Vec<Status>,
    trail: Vec<Undo>,
    /// States, and subspaces that are still to be added to them.
    pending: Vec<(usize, Id)>,
    /// The sum of the states' dimensions.
    total_dimension: usize,
}

impl<'a> PartialInvariant<'a> {
    pub fn new(table: &'a mut SubspaceTable, seeds: &'a [Id], size: InvariantSize) -> Self {
        Self {
            table,
            size,
            seeds,
            states: Vec::new(),
            count: 0,
            statuses: vec![Status::default(); seeds.len()],
            trail: Vec::new(),
            pending: Vec::new(),
            total_dimension: 0,
        }
    }

    /// The number of states so far.
    pub fn states(&self) -> usize {
        self.count
    }

    /// How many options a choice has before any is refuted.
    pub fn options(&self) -> usize {
        self.size.states.min(self.count + 1)
    }

    pub fn space(&self, state: usize) -> Id {
        self.states[state].space
    }

    pub fn is_full(&self, state: usize) -> bool {
        self.table.dimension(self.space(state)) == self.size.dimension
    }

    /// The letters of a state that have a target, with it.
    pub fn transitions(&self, state: usize) -> &[(usize, usize)] {
        &self.states[state].transitions
    }

    /// All choices so far, open or closed, in the order of their `index`.
    pub fn choices(&self) -> impl Iterator<Item = Choice> + use<> {
        let letters = self.table.letters();
        let transitions =
            move |state| (0..letters).map(move |letter| Choice::Transition(state, letter));
        let seeds = (0..self.seeds.len()).map(Choice::Seed);
        seeds.chain((0..self.count).flat_map(transitions))
    }

    pub fn index(&self, choice: Choice) -> usize {
        match choice {
            Choice::Seed(seed) => seed,
            Choice::Transition(state, letter) => {
                self.seeds.len() + state * self.table.letters() + letter
            }
        }
    }

    pub fn is_closed(&self, choice: Choice) -> bool {
        self.statuses[self.index(choice)].is_closed
    }

    pub fn close(&mut self, choice: Choice) {
        let choice = self.index(choice);
        self.statuses[choice].is_closed = true;
        self.trail.push(Undo::Closing { choice });
    }

    /// Appends the states that are not refuted as options.
    pub fn live_options(&self, choice: Choice, live: &mut Vec<usize>) {
        let refuted = &self.statuses[self.index(choice)].refuted;
        for first in (0..self.count).step_by(64) {
            let mut word = !refuted.get(first / 64).unwrap_or(&0);
            while word != 0 && first + (word.trailing_zeros() as usize) < self.count {
                live.push(first + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }

    /// Notes that an option fails. It then fails after any further decisions too.
    fn refute(&mut self, choice: Choice, option: usize) {
        let choice = self.index(choice);
        let refuted = &mut self.statuses[choice].refuted;
        refuted.resize(refuted.len().max(option / 64 + 1), 0);
        if refuted[option / 64] >> (option % 64) & 1 == 0 {
            refuted[option / 64] |= 1 << (option % 64);
            self.trail.push(Undo::Refutation { choice, option });
        }
    }

    /// Whether a state holds all that a choice would add to it.
    pub fn holds(&mut self, state: usize, choice: Choice) -> bool {
        let space = self.space(state);
        match choice {
            Choice::Seed(seed) => self.table.includes(space, self.seeds[seed]),
            Choice::Transition(source, letter) => {
                self.states[source].generators.iter().all(|generator| {
                    let image = self.table.image(*generator, letter);
                    image == ZERO || self.table.includes(space, image)
                })
            }
        }
    }

    /// Takes an option, and says whether all dimensions stay within the bound. If not, the caller
    /// must go back to an earlier `mark`.
    pub fn decide(&mut self, choice: Choice, option: usize) -> bool {
        if option == self.count {
            self.add_state();
        }
        self.close(choice);
        self.pending.clear();
        match choice {
            Choice::Seed(seed) => self.pending.push((option, self.seeds[seed])),
            Choice::Transition(source, letter) => {
                self.states[source].transitions.push((letter, option));
                self.trail.push(Undo::Transition { source });
                for generator in &self.states[source].generators {
                    self.pending
                        .push((option, self.table.image(*generator, letter)));
                }
            }
        }
        self.propagate()
    }

    /// The dimensions that an option would add, or `None` if it fails or leads to something that
    /// `is_viable` rejects.
    pub fn try_option(
        &mut self,
        choice: Choice,
        option: usize,
        is_viable: impl FnOnce(&mut Self) -> bool,
    ) -> Option<usize> {
        let (mark, before) = (self.mark(), self.total_dimension);
        let fits = self.decide(choice, option) && is_viable(self);
        let gain = fits.then(|| self.total_dimension - before);
        self.go_back(mark);
        if !fits && option < self.count {
            self.refute(choice, option);
        }
        gain
    }

    fn add_state(&mut self) {
        if self.count == self.states.len() {
            self.states.push(State::default());
            let choices = self.statuses.len() + self.table.letters();
            self.statuses.resize(choices, Status::default());
        }
        self.count += 1;
        self.trail.push(Undo::NewState);
    }

    fn propagate(&mut self) -> bool {
        let mut next = 0;
        while let Some(&(state, added)) = self.pending.get(next) {
            next += 1;
            let before = self.space(state);
            let Some(sum) = self.table.sum_within(before, added, self.size.dimension) else {
                return false;
            };
            if sum == before {
                continue;
            }
            self.total_dimension += self.table.dimension(sum) - self.table.dimension(before);
            self.trail.push(Undo::Growth { state, before });
            let state = &mut self.states[state];
            state.space = sum;
            state.generators.push(added);
            for &(letter, target) in &state.transitions {
                self.pending.push((target, self.table.image(added, letter)));
            }
        }
        true
    }

    /// A point to go back to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn go_back(&mut self, mark: usize) {
        while self.trail.len() > mark
            && let Some(undo) = self.trail.pop()
        {
            match undo {
                Undo::NewState => self.count -= 1,
                Undo::Growth { state, before } => {
                    let state = &mut self.states[state];
                    let after = std::mem::replace(&mut state.space, before);
                    self.total_dimension -=
                        self.table.dimension(after) - self.table.dimension(before);
                    state.generators.pop();
                }
                Undo::Transition { source } => drop(self.states[source].transitions.pop()),
                Undo::Closing { choice } => self.statuses[choice].is_closed = false,
                Undo::Refutation { choice, option } => {
                    self.statuses[choice].refuted[option / 64] &= !(1 << (option % 64));
                }
            }
        }
    }
}
