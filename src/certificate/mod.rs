//! Certificates: JSON files from which `python/wa/verify.py` confirms a result without trusting this program.
//!
//! `docs/reference/certificates.md` gives the format and the arguments. Nothing here is trusted, so a fault can only make the
//! checker refuse. A claim whose proof would be too large is left out, and the certificate says so.

mod ambiguity;
mod class;
mod conversion;
mod equality;
mod figures;
pub mod limits;
mod members;
mod modular;
mod search;
mod strides;
mod text;
mod values;

use serde::Serialize;

use crate::automata::{Automaton, Letter};
use crate::budget::{Budget, Stop};
use crate::invariants::{Analysis, Class};
#[cfg(feature = "cli")]
pub use figures::ClassFigures;
use limits::{DIGITS, FILE, STEPS};
use text::{RawJson, raw};

/// The version of the format.
const VERSION: u32 = 1;

/// An automaton that a statement is about.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub name: &'a str,
    pub automaton: &'a Automaton,
    /// Whether it was computed from a definition, and not read. The checker says that this step is not certified.
    pub computed: bool,
}

/// What a conversion promises of its result, beside the series. A WA that is minimal or deterministic is certified as
/// such in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guarantee {
    Any,
    Unambiguous,
    Cra(Class),
}

/// What is to be certified. It must be true.
#[derive(Clone, Copy)]
pub enum Certifiable<'a> {
    /// All that the analysis of the subject has proved, with or without the fronts.
    Figures {
        subject: Subject<'a>,
        analysis: &'a Analysis,
        front: bool,
    },
    /// The result has the source's series. Its size is proved least from the analysis that built it.
    Conversion {
        source: Subject<'a>,
        result: &'a Automaton,
        target: Guarantee,
        analysis: Option<&'a Analysis>,
    },
    Equal(Subject<'a>, Subject<'a>),
    /// The two differ on this word.
    Different(Subject<'a>, Subject<'a>, &'a [Letter]),
    /// The value on this word.
    Value(Subject<'a>, &'a [Letter]),
}

/// A JSON file from which `python/wa/verify.py` confirms a result, without trusting this crate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certificate {
    /// The whole file.
    pub json: String,
    /// What is proved but left out of it, with the reason.
    pub uncertified: Vec<String>,
}

/// The part of a statement that depends on its kind.
struct Proved {
    claims: RawJson,
    proof: RawJson,
    uncertified: Vec<String>,
}

#[derive(Serialize)]
struct StatementJson<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<u32>,
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    claims: RawJson,
    computed: Vec<&'a str>,
    uncertified: Vec<String>,
    automaton: RawJson,
    #[serde(skip_serializing_if = "Option::is_none")]
    other: Option<RawJson>,
    proof: RawJson,
}

#[derive(Serialize)]
struct ListJson<'a> {
    version: u32,
    kind: &'static str,
    statements: Vec<StatementJson<'a>>,
}

/// The certificate of one statement.
pub fn certify(statement: &Certifiable, budget: &Budget) -> Result<Certificate, Stop> {
    let written = StatementJson {
        version: Some(VERSION),
        ..write(statement, budget)?
    };
    finish(&written, written.uncertified.clone())
}

/// One certificate for some statements, each with the text of the claim that it serves. The checker prints `omitted`,
/// which are notes on the other claims, after the last one.
pub fn certify_list(
    statements: &[(&str, Certifiable)],
    omitted: Vec<String>,
    budget: &Budget,
) -> Result<Certificate, Stop> {
    let (mut all, mut uncertified) = (Vec::new(), Vec::new());
    for (text, statement) in statements {
        let written = write(statement, budget)?;
        let notes = written.uncertified.iter();
        uncertified.extend(notes.map(|note| format!("{text}: {note}")));
        all.push(StatementJson {
            text: Some(text),
            ..written
        });
    }
    if let Some(last) = all.last_mut() {
        last.uncertified.extend(omitted.iter().cloned());
    }
    uncertified.extend(omitted);
    let list = ListJson {
        version: VERSION,
        kind: "list",
        statements: all,
    };
    finish(&list, uncertified)
}

fn write<'a>(statement: &Certifiable<'a>, budget: &Budget) -> Result<StatementJson<'a>, Stop> {
    budget.announce("writing the certificate".into());
    let (kind, first, second, proved) = match *statement {
        Certifiable::Figures {
            subject,
            analysis,
            front,
        } => {
            let proved = figures::prove(subject, analysis, front, budget)?;
            ("analysis", subject, None, proved)
        }
        Certifiable::Conversion {
            source,
            result,
            target,
            analysis,
        } => {
            let proved = conversion::prove(source.automaton, result, target, analysis, budget)?;
            let result = Subject {
                name: source.name,
                automaton: result,
                computed: false,
            };
            ("equal", source, Some(result), proved)
        }
        Certifiable::Equal(left, right) => {
            let proved = equality::prove(left.automaton, right.automaton, budget)?;
            ("equal", left, Some(right), proved)
        }
        Certifiable::Different(left, right, word) => {
            let proved = values::prove(&[left.automaton, right.automaton], word, budget)?;
            ("different", left, Some(right), proved)
        }
        Certifiable::Value(subject, word) => {
            let proved = values::prove(&[subject.automaton], word, budget)?;
            ("value", subject, None, proved)
        }
    };
    let form = |subject: Subject| text::automaton(subject.name, subject.automaton);
    let subjects = std::iter::once(first).chain(second);
    for subject in subjects.clone() {
        check_size(subject.automaton)?;
    }
    Ok(StatementJson {
        version: None,
        kind,
        text: None,
        claims: proved.claims,
        computed: subjects
            .filter_map(|subject| subject.computed.then_some(subject.name))
            .collect(),
        uncertified: proved.uncertified,
        automaton: form(first),
        other: second.map(form),
        proof: proved.proof,
    })
}

/// The checker reads a CRA with an update for each transition and register.
fn check_size(automaton: &Automaton) -> Result<(), Stop> {
    let Automaton::Cra(cra) = automaton else {
        return Ok(());
    };
    let rows = cra.states.len() * (cra.signature.alphabet.len() + 1);
    if rows.saturating_mul(cra.registers.len() + 1) > STEPS {
        return Err(Stop::TooLarge(
            "the CRA is too large for a certificate".into(),
        ));
    }
    Ok(())
}

fn finish(document: &impl Serialize, uncertified: Vec<String>) -> Result<Certificate, Stop> {
    let json = serde_json::to_string_pretty(document).expect("every key is a string") + "\n";
    if json.len() > FILE {
        return Err(Stop::TooLarge(format!(
            "the certificate would have more than {FILE}"
        )));
    }
    let mut integers = json.as_bytes().split(|byte| !byte.is_ascii_digit());
    if integers.any(|digits| digits.len() > DIGITS) {
        return Err(Stop::TooLarge(format!(
            "the certificate would have a number of more than {DIGITS} digits"
        )));
    }
    Ok(Certificate { json, uncertified })
}

impl Proved {
    fn new(claims: &impl Serialize, proof: &impl Serialize, uncertified: Vec<String>) -> Self {
        Self {
            claims: raw(claims),
            proof: raw(proof),
            uncertified,
        }
    }
}

/// A note on something that is proved and not certified.
fn too_large(what: &str) -> String {
    format!("{what}, whose proof is past the limits of a certificate")
}

/// For a statement that turns out to be false.
fn unfounded(what: &str) -> Stop {
    Stop::TooLarge(format!(
        "no certificate was found, since {what}: please report this input"
    ))
}
