//! Why each figure holds, in terms that a reader can check.

use num_traits::One;

use super::limits;
use super::{ComponentStyle, components, shortened, size};
use crate::automata::{Letter, Wa, show_word};
use crate::invariants::{Analysis, Class, ClassReport, Factor, Periodic, counted};

/// A proved statement and its grounds.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Reason {
    /// Such as `At least 2 linear registers`.
    pub claim: String,
    /// The grounds, as lines of plain text.
    pub lines: Vec<String>,
}

/// The reason for each figure. `names` is the WA that was analyzed, which names states and letters.
pub fn explain(analysis: &Analysis, names: &Wa) -> Vec<Reason> {
    let (report, coordinates) = (analysis.report(), analysis.coordinates(names));
    let mut reasons = Vec::new();
    for class in [Class::Linear, Class::Affine] {
        reasons.push(upper_bound(analysis, class, &coordinates));
        reasons.extend(lower_bound(
            analysis,
            class,
            report.of_class(class),
            &names.signature.alphabet,
        ));
    }
    reasons.extend(
        report
            .sequential
            .map(|holds| sequential(analysis, holds, &names.signature.alphabet)),
    );
    reasons.extend(
        report
            .unambiguous
            .filter(|_| report.sequential != Some(true))
            .map(|_| ambiguity(analysis, &names.signature.alphabet)),
    );
    reasons
}

fn upper_bound(analysis: &Analysis, class: Class, coordinates: &[String]) -> Reason {
    if let Some(periodic) = analysis.periodic(class) {
        return periodic_bound(periodic, class);
    }
    let invariant = analysis.upper_witness(class);
    let kind = if class == Class::Linear {
        "subspace"
    } else {
        "affine subspace"
    };
    let mut lines = vec![format!(
        "The minimal WA's vector stays within {} of dimension {} at most, which gives a CRA with {}:",
        counted(invariant.length(), kind),
        invariant.dimension,
        size(invariant.length(), invariant.dimension)
    )];
    lines.extend(
        components(invariant, coordinates, ComponentStyle::Equations)
            .take(limits::LISTED_IN_REASON.get())
            .map(|line| format!("  {}", shortened(&line, limits::REASON_CHARS.get()))),
    );
    lines.extend(
        invariant
            .length()
            .checked_sub(limits::LISTED_IN_REASON.get())
            .filter(|more| *more > 0)
            .map(|more| format!("  and {more} more")),
    );
    at_most(invariant.dimension, class, lines)
}

fn periodic_bound(periodic: &Periodic, class: Class) -> Reason {
    let Periodic {
        registers, period, ..
    } = periodic;
    let strides: Vec<_> = periodic.strides.iter().map(usize::to_string).collect();
    let lines = vec![
        format!(
            "For large n, the minimal WA's vector after n letters lies in {} of dimension {registers} at most, which depends only on n modulo {period}.",
            if class == Class::Linear {
                "a subspace"
            } else {
                "an affine subspace"
            }
        ),
        format!(
            "For the multiples of that number, it is the intersection of the spans for the multiples of {}.",
            strides.join(", ")
        ),
    ];
    at_most(*registers, class, lines)
}

fn at_most(registers: usize, class: Class, lines: Vec<String>) -> Reason {
    let registers = counted(registers, &format!("{class} register"));
    Reason {
        claim: format!("At most {registers}"),
        lines,
    }
}

/// Such as `ab (ba)^(2i) c^j`, and the names of the exponents.
fn pattern(factors: &[Factor], alphabet: &[Letter]) -> (String, Vec<String>) {
    let loops = factors
        .iter()
        .filter(|factor| matches!(factor, Factor::Loop { .. }))
        .count();
    let mut exponents = Vec::new();
    let show = |factor: &Factor| match factor {
        Factor::Word(word) => show_word(alphabet, word),
        Factor::Loop { word, period } => {
            let name = if loops <= 3 {
                ["i", "j", "k"][exponents.len()].into()
            } else {
                format!("i_{}", exponents.len() + 1)
            };
            let base = if word.len() == 1 {
                show_word(alphabet, word)
            } else {
                format!("({})", show_word(alphabet, word))
            };
            let power = if period.is_one() {
                format!("{base}^{name}")
            } else {
                format!("{base}^({period}{name})")
            };
            exponents.push(name);
            power
        }
    };
    (
        factors.iter().map(show).collect::<Vec<_>>().join(" "),
        exponents,
    )
}

/// Names the words whose vectors fill a subspace of this dimension, which proves a lower bound.
/// It is `None` if the bound needs no loop.
fn filling(
    analysis: &Analysis,
    class: Class,
    dimension: usize,
    alphabet: &[Letter],
) -> Option<String> {
    let (words, exponents) = pattern(analysis.lower_witness(class), alphabet);
    let space = match (class, dimension) {
        (Class::Affine, 1) => "an affine line".into(),
        (Class::Affine, 2) => "an affine plane".into(),
        (Class::Affine, _) => format!("an affine subspace of dimension {dimension}"),
        (Class::Linear, 2) => "a plane".into(),
        (Class::Linear, _) => format!("a subspace of dimension {dimension}"),
    };
    let bounds = analysis.report().of_class(class).registers;
    let space = if bounds.settled().is_some() {
        space
    } else {
        format!("at least {space}")
    };
    let range = exponents.join(", ");
    (!exponents.is_empty()).then(|| {
        format!("For large {range}, the vectors of the words {words} fill {space}: no finite union of smaller ones holds them.")
    })
}

fn lower_bound(
    analysis: &Analysis,
    class: Class,
    figures: &ClassReport,
    alphabet: &[Letter],
) -> Option<Reason> {
    let least = Some(figures.registers.min).filter(|least| *least > 0)?;
    let line = filling(analysis, class, least, alphabet).unwrap_or_else(|| {
        "The series is not zero, and a linear CRA without registers outputs only 0.".into()
    });
    Some(Reason {
        claim: format!("At least {}", counted(least, &format!("{class} register"))),
        lines: vec![line],
    })
}

fn sequential(analysis: &Analysis, holds: bool, alphabet: &[Letter]) -> Reason {
    if holds {
        let lines = vec![
            "One linear register is enough, and a CRA with one register is a deterministic WA."
                .into(),
        ];
        return Reason {
            claim: "Sequential, and so unambiguous".into(),
            lines,
        };
    }
    let mut lines = vec![
        "A deterministic WA would keep the minimal WA's vector on finitely many lines.".to_owned(),
    ];
    lines.extend(filling(
        analysis,
        Class::Linear,
        analysis.report().linear.registers.min,
        alphabet,
    ));
    Reason {
        claim: "Not sequential".into(),
        lines,
    }
}

fn ambiguity(analysis: &Analysis, alphabet: &[Letter]) -> Reason {
    let Some(witness) = analysis.ambiguity_witness() else {
        let line = "On each component W of an invariant, suffixes read the vector in only dim W directions. Those are the states.";
        return Reason {
            claim: "Unambiguous".into(),
            lines: vec![line.into()],
        };
    };
    let mut suffixes: Vec<_> = witness
        .suffixes
        .iter()
        .take(limits::LISTED_IN_REASON.get())
        .map(|word| shortened(&show_word(alphabet, word), limits::REASON_CHARS.get()))
        .collect();
    suffixes.extend((witness.suffixes.len() > limits::LISTED_IN_REASON).then(|| "…".into()));
    let component = match &witness.prefix {
        Some(word) => format!(
            "the hull's component that {} leads to",
            shortened(&show_word(alphabet, word), limits::REASON_CHARS.get())
        ),
        None => format!(
            "a component of the hull that holds the vectors of the words {}",
            shortened(
                &pattern(&witness.subspace, alphabet).0,
                limits::REASON_CHARS.get()
            )
        ),
    };
    let count = witness.suffixes.len();
    let lines = vec![
        format!(
            "On {component}, the suffixes {} give {count} linear forms, no two proportional.",
            suffixes.join(", ")
        ),
        format!(
            "An unambiguous WA allows only as many as the component's dimension, which is {} at most.",
            count - 1
        ),
    ];
    Reason {
        claim: "No unambiguous WA".into(),
        lines,
    }
}
