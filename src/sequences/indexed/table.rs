//! Functions of several numbers, as series with a track for each.

use std::borrow::Cow;

use crate::algebra::{Exact, Scalar, SparseVec, Subspace, closure};
use crate::automata::operations::{self, pad, product};
use crate::automata::{Dfa, Letter, Numerals, Representation, Signature, System, Wa};
use crate::budget::Budget;
use crate::sequences::error::{Answer, check};
use crate::sequences::numbers::msd_sequence;
use crate::sequences::words::{columns, first_nonzero, on_every_word};

/// A result with more states is minimized only once it enters a product. Its minimal form may well
/// be dense, with long fractions, and take far longer to find than the result itself.
const EAGERLY_MINIMIZED_STATES: usize = 400;

pub type VariableId = usize;

/// A function of several numbers. Its automaton reads the most significant digits first, and is 0
/// unless each track holds a numeral. Its letters are all columns of digits in rising order. The
/// first, all zeros, leaves the initial vector unchanged.
#[derive(Clone, Debug)]
pub struct Table {
    /// The variable on each track.
    pub variables: Vec<VariableId>,
    pub wa: Wa,
    /// Whether minimizing it was put off.
    is_unminimized: bool,
}

impl Table {
    fn new(variables: Vec<VariableId>, wa: Wa) -> Self {
        let is_unminimized = false;
        Self {
            variables,
            wa,
            is_unminimized,
        }
    }

    /// The same function of other variables.
    pub fn of(&self, variables: &[VariableId]) -> Self {
        Self {
            variables: variables.to_vec(),
            ..self.clone()
        }
    }

    /// The value, if there is no variable.
    pub fn constant(&self) -> Option<Scalar> {
        let ends = &self.wa.representation;
        let value = || ends.initial.dot(&ends.terminal);
        self.variables.is_empty().then(value)
    }
}

/// Builds and combines the tables of one numeration system.
pub struct Tables<'a> {
    pub numerals: Numerals,
    pub budget: &'a Budget,
    /// A custom system's relation x + y = z, once it is checked.
    pub(super) addition: Option<Table>,
    variables: usize,
}

impl<'a> Tables<'a> {
    pub fn new(system: &System, budget: &'a Budget) -> Answer<Self> {
        Ok(Self {
            numerals: Numerals::new(system)?,
            budget,
            addition: None,
            variables: 0,
        })
    }

    pub fn fresh(&mut self) -> VariableId {
        self.variables += 1;
        self.variables
    }

    /// The digits of each letter.
    pub fn columns(&self, tracks: usize) -> Answer<Vec<Vec<usize>>> {
        columns(&vec![self.numerals.radix(); tracks])
    }

    fn signature(&self, tracks: usize) -> Answer<Signature> {
        let mut alphabet = Vec::new();
        for columns in self.columns(tracks)?.chunks(1024) {
            self.budget.check()?;
            alphabet.extend(columns.iter().map(|x| Letter::from_digits(x)));
        }
        Ok(Signature::over_q(alphabet))
    }

    pub fn constant(&self, value: Scalar) -> Answer<Table> {
        let mut wa = on_every_word(self.signature(0)?);
        wa.representation.initial = SparseVec::from_dense([value]);
        Ok(Table::new(Vec::new(), wa))
    }

    /// The values at numbers of a series in this system.
    pub fn sequence(&self, wa: &Wa, variables: Vec<VariableId>) -> Answer<Table> {
        let wa = msd_sequence(wa, self.budget)?.over(&self.signature(variables.len())?);
        Ok(Table::new(variables, wa.minimized(self.budget)?))
    }

    /// The 0/1 table of a machine that reads columns of digits, and that zeros leave at `start`.
    pub fn relation<S: Eq + std::hash::Hash>(
        &self,
        variables: &[VariableId],
        start: S,
        mut step: impl FnMut(&S, &[usize]) -> Option<S>,
        accepts: impl Fn(&S) -> bool,
    ) -> Answer<Table> {
        let (reader, columns) = (self.numerals.msd(), self.columns(variables.len())?);
        let moves = |(tracks, state): &(Vec<usize>, S)| {
            let edge = |(letter, column): (usize, &Vec<usize>)| {
                let steps = tracks.iter().zip(column);
                let tracks: Option<Vec<_>> = steps.map(|(&q, &d)| reader.step(q, d)).collect();
                Some((letter, (tracks?, step(state, column)?)))
            };
            columns.iter().enumerate().filter_map(edge).collect()
        };
        let ends = |(tracks, state): &(Vec<usize>, S)| {
            tracks.iter().all(|&q| reader.accepts(q)) && accepts(state)
        };
        let dfa = Dfa::explore((vec![0; variables.len()], start), moves, ends, self.budget)?;
        operations::check_size(dfa.states(), columns.len())?;
        let signature = self.signature(variables.len())?;
        let wa = Wa::numbered(signature, dfa.representation(columns.len()));
        Ok(Table::new(variables.to_vec(), wa))
    }

    /// The constant 1, as a function of these variables.
    pub fn one(&self, variables: &[VariableId]) -> Answer<Table> {
        self.relation(variables, (), |_, _| Some(()), |_| true)
    }

    fn reduced(&self, variables: Vec<VariableId>, wa: Wa) -> Answer<Table> {
        let mut table = Table::new(variables, wa);
        table.is_unminimized = table.wa.states.len() > EAGERLY_MINIMIZED_STATES;
        if !table.is_unminimized {
            table.wa = table.wa.minimized(self.budget)?;
        }
        Ok(table)
    }

    /// A table's automaton for a product with `other`.
    fn operand<'t>(&self, table: &'t Table, other: &Table) -> Answer<Cow<'t, Representation>> {
        let own = &table.wa.representation;
        Ok(match table.is_unminimized && other.wa.states.len() > 1 {
            true => Cow::Owned(own.minimize(self.budget)?.representation),
            false => Cow::Borrowed(own),
        })
    }

    /// The product, summed over the variables `summed`. That sum must have finitely many terms.
    pub fn join(&self, left: &Table, right: &Table, summed: &[VariableId]) -> Answer<Table> {
        let all = union(&left.variables, &right.variables);
        let mut variables = all.clone();
        variables.retain(|variable| !summed.contains(variable));

        let tracks = |own: &[VariableId]| -> Vec<usize> {
            let track = |variable| all.iter().position(|other| other == variable);
            own.iter().filter_map(track).collect()
        };
        let tracks = [&variables, &left.variables, &right.variables].map(|own| tracks(own));
        let (first, second) = (&*self.operand(left, right)?, &*self.operand(right, left)?);
        let radix = self.numerals.radix();
        let mut steps = Vec::new();
        for column in self.columns(all.len())? {
            let letter = |own: &Vec<usize>| own.iter().fold(0, |x, &at| x * radix + column[at]);
            let [result, a, b] = tracks.each_ref().map(letter);
            if first.matrices[a].nonzeros() > 0 && second.matrices[b].nonzeros() > 0 {
                steps.push((result, &first.matrices[a], &second.matrices[b]));
            }
        }
        let signature = self.signature(variables.len())?;
        let mut wa = product(signature, [first, second], &steps, self.budget)?;

        // The summed numerals may be longer than the others.
        if !summed.is_empty() && !pad(&mut wa.representation, 0, false, self.budget)? {
            wa = wa.minimized(self.budget)?;
            let settles = pad(&mut wa.representation, 0, false, self.budget)?;
            check(settles, "a finite sum does not settle")?;
        }
        self.reduced(variables, wa)
    }

    /// The same function with exactly these variables, which include its own.
    pub fn arranged(&self, table: Table, variables: &[VariableId]) -> Answer<Table> {
        match table.variables == variables {
            true => Ok(table),
            false => self.join(&self.one(variables)?, &table, &[]),
        }
    }

    pub fn scaled(&self, table: &Table, factor: &Scalar) -> Answer<Table> {
        Ok(Table {
            variables: table.variables.clone(),
            is_unminimized: table.is_unminimized,
            wa: operations::scale(&table.wa, factor, self.budget)?,
        })
    }

    pub fn times(&self, left: &Table, right: &Table) -> Answer<Table> {
        match (left.constant(), right.constant()) {
            (Some(factor), _) => self.scaled(right, &factor),
            (_, Some(factor)) => self.scaled(left, &factor),
            _ => self.join(left, right, &[]),
        }
    }

    pub fn plus(&self, left: Table, right: Table) -> Answer<Table> {
        let variables = union(&left.variables, &right.variables);
        let left = self.arranged(left, &variables)?;
        let right = self.arranged(right, &variables)?;
        let wa = operations::sum(&left.wa, &right.wa, self.budget)?;
        self.reduced(variables, wa)
    }

    pub fn minus(&self, left: Table, right: &Table) -> Answer<Table> {
        self.plus(left, self.scaled(right, &(-1).into())?)
    }

    /// Values of the other variables at which a sum over `summed` has infinitely many non-zero
    /// terms, as the digits on each track. `None` if the sum is always finite.
    ///
    /// Consider the words that start with a digit other than 0, and hold only zeros on the tracks
    /// that are not summed. The sum is infinite exactly when, in a minimal table, such words of
    /// every length lead to a vector other than 0.
    pub fn infinite_sum_witness(
        &self,
        table: &Table,
        summed: &[VariableId],
    ) -> Answer<Option<Vec<Vec<usize>>>> {
        let minimal = table.wa.minimized(self.budget)?.representation;
        let columns = self.columns(table.variables.len())?;
        let is_padding = |column: &[usize]| {
            let mut tracks = table.variables.iter().zip(column);
            tracks.all(|(variable, &digit)| digit == 0 || summed.contains(variable))
        };
        let padding = minimal.matrices.iter().zip(&columns);
        let padding = padding.filter(|letter| is_padding(letter.1));
        let matrices: Vec<_> = padding.map(|letter| letter.0.clone()).collect();
        let firsts = matrices[1..].iter();
        let starts: Vec<_> = firsts.map(|x| minimal.initial.times(Exact, x)).collect();
        let system = closure::LinearSystem {
            starts: &starts,
            matrices: &matrices,
            ..minimal.system()
        };
        let mut late = system.closure(self.budget)?;
        loop {
            let mut later = Subspace::default();
            for row in late.basis() {
                for matrix in &matrices {
                    self.budget.check()?;
                    later.insert(Exact, row.times(Exact, matrix));
                }
            }
            if later.dimension() == late.dimension() {
                break;
            }
            late = later;
        }
        let Some(initial) = late.basis().first().cloned() else {
            return Ok(None);
        };
        let word = first_nonzero(&Representation { initial, ..minimal }, self.budget)?;
        let word = word.unwrap_or_default();
        let track = |track: usize| word.iter().map(|&letter| columns[letter][track]).collect();
        Ok(Some((0..table.variables.len()).map(track).collect()))
    }
}

pub fn union(left: &[VariableId], right: &[VariableId]) -> Vec<VariableId> {
    let added = right.iter().filter(|variable| !left.contains(variable));
    left.iter().chain(added).copied().collect()
}
