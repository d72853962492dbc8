//! What a generated CRA has in common with the CRA that it was converted from.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Machine;
use super::candidates::Candidate;
use super::draft::{CraDraft, Exchange};
use crate::algebra::{Exact, Scalar, SparseVec, Subspace};
use crate::automata::{Automaton, Cra, Signature, Wa};
use crate::budget::{Budget, Stop};
use crate::invariants::effort::{Effort, MILLISECOND};
use crate::invariants::skeleton::Skeleton;

/// The work for finding the registers that keep their values.
const REGISTERS_WORK: u64 = 30 * MILLISECOND;

/// The work of an exact elimination, for each byte of the vector and each row.
const ELIMINATION_WORK: usize = 2;

/// The pairs of a new and an old state are listed while they are at most this many times the states.
const PAIRS_PER_STATE: usize = 64;

/// The automaton that is converted. A new CRA takes its signature, and from a CRA also what names it can.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub signature: &'a Signature,
    pub cra: Option<&'a Cra>,
}

impl<'a> From<&'a Wa> for Source<'a> {
    fn from(wa: &'a Wa) -> Self {
        Self {
            signature: &wa.signature,
            cra: None,
        }
    }
}

impl<'a> From<&'a Automaton> for Source<'a> {
    fn from(automaton: &'a Automaton) -> Self {
        match automaton {
            Automaton::Wa(wa) => wa.into(),
            Automaton::Cra(cra) => Self {
                signature: &cra.signature,
                cra: Some(cra),
            },
        }
    }
}

/// For each state of a skeleton, the state of the CRA that exactly the same words reach.
pub fn same_states(skeleton: &Skeleton, cra: &Cra) -> Vec<Option<usize>> {
    let mut same = vec![None; skeleton.states()];
    let mut pairs = IndexSet::<_, FxBuildHasher>::from_iter([(0, cra.start)]);
    let (mut new_partners, mut old_partners) = (vec![0; same.len()], vec![0; cra.states.len()]);
    let mut next = 0;
    while let Some(&(new, old)) = pairs.get_index(next) {
        if pairs.len() > PAIRS_PER_STATE * (same.len() + cra.states.len()) {
            return same;
        }
        new_partners[new] += 1;
        old_partners[old] += 1;
        let steps = cra.transitions[old].iter().enumerate();
        pairs.extend(steps.map(|(letter, step)| (skeleton.target(new, letter), step.target)));
        next += 1;
    }
    for (new, old) in pairs {
        if new_partners[new] == 1 && old_partners[old] == 1 {
            same[new] = Some(old);
        }
    }
    same
}

/// For each state of a machine, the registers of the source whose values are forms of that state.
pub struct SourceForms(Vec<Vec<(usize, SparseVec)>>);

impl SourceForms {
    /// There are none if the source is no CRA, or if finding them takes too long.
    pub fn new(machine: &Machine, source: Source, budget: &Budget) -> Self {
        let budget = budget.share(4);
        let mut effort = Effort::new(&budget, REGISTERS_WORK);
        let find = |cra| Some((cra, joint_spans(machine, cra, &mut effort).ok()?));
        let Some((cra, spans)) = source
            .cra
            .filter(|_| machine.registers() > 0)
            .and_then(find)
        else {
            return Self(Vec::new());
        };
        let forms_of = |(state, span): (usize, &Subspace)| {
            let size = machine.size(state);
            let form = |register| Some((register, as_form(span, size, size + 1 + register)?));
            (0..cra.registers.len()).filter_map(form).collect()
        };
        Self(spans.iter().enumerate().map(forms_of).collect())
    }

    pub fn candidates(&self) -> Vec<Candidate> {
        let states = self.0.iter().enumerate();
        let all = states.flat_map(|(state, known)| known.iter().map(move |x| (state, x.1.clone())));
        all.collect()
    }

    /// The draft, and the drafts in which its registers are shifted or scaled to those of the source.
    pub fn variants<'a>(&self, draft: CraDraft<'a>, may_scale: bool) -> Vec<CraDraft<'a>> {
        let mut variants = vec![draft];
        for scale in [false, true]
            .into_iter()
            .filter(|scale| may_scale || !scale)
        {
            let mut variant = variants[0].clone();
            self.adopt(&mut variant, scale);
            if variants.iter().all(|other| other.kept != variant.kept) {
                variants.push(variant);
            }
        }
        variants
    }

    /// Marks the registers that have the value of one of the source.
    pub fn recognize(&self, draft: &mut CraDraft) {
        self.keep_where(draft, |exchange| {
            exchange.scale.is_one() && exchange.factor.is_zero()
        });
    }

    /// Gives the value of one of the source's registers to each register that differs from it by a
    /// constant, and with `may_scale` by a factor.
    pub fn adopt(&self, draft: &mut CraDraft, may_scale: bool) {
        self.recognize(draft);
        self.keep_where(draft, |exchange| exchange.scale.is_one());
        if may_scale {
            self.keep_where(draft, |_| true);
        }
    }

    fn keep_where(&self, draft: &mut CraDraft, is_allowed: impl Fn(&Exchange) -> bool) {
        for (state, known) in self.0.iter().enumerate() {
            for (old, form) in known {
                if draft.kept[state].contains(&Some(*old)) {
                    continue;
                }
                let free = draft
                    .registers(state)
                    .filter(|new| draft.kept[state][*new].is_none());
                let mut exchanges = free.filter_map(|new| exchange_to(draft, state, new, form));
                if let Some(exchange) = exchanges.find(&is_allowed) {
                    draft.exchange(state, &exchange);
                    draft.kept[state][exchange.register] = Some(*old);
                }
            }
        }
    }
}

/// The scaling and shift after which a register holds this form, if there are any.
fn exchange_to(
    draft: &CraDraft,
    state: usize,
    register: usize,
    form: &SparseVec,
) -> Option<Exchange> {
    let (machine, held) = (draft.machine, &draft.forms[state][register]);
    let (column, lead) = draft.reads(held).next()?;
    let scale = form.get(column)?.over(lead);
    if machine.linear_part(&held.scaled(&scale)) != machine.linear_part(form) {
        return None;
    }
    let mut exchange = Exchange::scaling(register, scale);
    if draft.first() > 0 {
        exchange.other = 0;
        exchange.factor = &form.at(0) - &(&exchange.scale * &held.at(0));
    }
    Some(exchange)
}

/// For each state of the machine, the span over the words that reach it of one vector: the state's
/// coordinates, then 1, and then the values of the CRA's registers.
fn joint_spans(machine: &Machine, cra: &Cra, effort: &mut Effort) -> Result<Vec<Subspace>, Stop> {
    let mut spans = vec![Subspace::default(); machine.states()];
    let mut by_pair = FxHashMap::<_, Subspace>::default();
    let mut queue = VecDeque::from([(0, cra.start, machine.initial.clone(), cra.first_values())]);
    while let Some((new, old, coordinates, values)) = queue.pop_front() {
        let size = machine.size(new);
        let beside = values.renumbered(|column| Some(size + column));
        let joint = SparseVec::from_sorted([coordinates.entries(), beside.entries()].concat());
        let span = by_pair.entry((new, old)).or_default();
        effort.spend(ELIMINATION_WORK * joint.heap_size() * (4 + span.dimension()))?;
        if span.insert(Exact, joint.clone()).is_none() {
            continue;
        }
        spans[new].insert(Exact, joint);
        for (letter, transition) in cra.transitions[old].iter().enumerate() {
            queue.push_back((
                machine.skeleton.target(new, letter),
                transition.target,
                coordinates.times(Exact, machine.update(new, letter)),
                transition.apply(&values),
            ));
        }
    }
    Ok(spans)
}

/// A column of a subspace as a form in its first `size` columns, if those determine it.
fn as_form(span: &Subspace, size: usize, column: usize) -> Option<SparseVec> {
    let mut terms: Vec<(usize, Scalar)> = Vec::new();
    for row in span.basis() {
        if let Some(x) = row.get(column) {
            let (pivot, lead) = row.iter().next().filter(|pivot| pivot.0 < size)?;
            terms.push((pivot, x.over(lead)));
        }
    }
    Some(SparseVec::from_entries(terms))
}
