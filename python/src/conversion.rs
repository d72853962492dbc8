//! Other forms of a series, as automata or as text.

use wa::{Budget, Error, Least, Target};

use crate::series::Series;
use crate::values::{Proof, proof};
use crate::work::Limits;

/// `--states` and `--registers`.
pub type Size = (Option<usize>, Option<usize>);
/// `--to` and `--of`.
pub type TargetNames = (String, Option<String>);
/// The automaton, what is least about it, and the proof.
pub type Converted = (Series, Option<(bool, bool, bool)>, Proof);
/// The text, its warnings, and the proof.
pub type Written = (String, Vec<String>, Proof);

/// Unlike `write` it makes no text, since printing a large automaton takes longer than building it.
pub fn convert(
    series: &wa::Series,
    form: &str,
    (states, registers): Size,
    certify: bool,
    limits: Limits,
    budget: &Budget,
) -> Result<Converted, Error> {
    let target = Target::new(form, None)?.within(states, registers)?;
    let unknown = || Error::Invalid(format!("no form is called {form}"));
    let form = target.form().ok_or_else(unknown)?;
    let converted = series.convert(form, limits.before_proof(certify, budget))?;
    let flags = |least: Least| (least.registers, least.registers_for_states, least.states);
    let proof = proof(certify, || converted.certificate(budget))?;
    Ok((
        Series(converted.series().clone()),
        converted.least().map(flags),
        proof,
    ))
}

pub fn write(
    series: &wa::Series,
    (to, of): TargetNames,
    (states, registers): Size,
    certify: bool,
    limits: Limits,
    budget: &Budget,
) -> Result<Written, Error> {
    let target = Target::new(&to, of.as_deref())?.within(states, registers)?;
    let written = series.write(target, limits.before_proof(certify, budget))?;
    let proof = proof(certify, || written.converted.certificate(budget))?;
    Ok((written.text, written.warnings, proof))
}
