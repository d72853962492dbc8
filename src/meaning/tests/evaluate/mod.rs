mod claim;
mod evaluator;
mod indexed;
mod names;
mod series;

use std::sync::Arc;

use expect_test::Expect;

use crate::api::{FileLoader, Findings};
use crate::automata::Numeration;
use crate::budget::{Budget, Failure};
use crate::formats::NoFiles;
use crate::meaning::{Evaluator, Import, Loaded, Loader};
use crate::syntax::tests::automaton;
use crate::syntax::{Code, Diagnostic, ItemKind, Severity, parse};

const BLOCKS: &str = "
wa even { initial p\n final p\n p -> q on a : 2\n q -> p on a : 2 }
wa sums { initial [1, 2]\n final [1, 0]\n matrix a [[1, 0], [1, 2]] }
wa root { field Q(r) where r^2 = 2\n initial p\n final p\n p -> p on a : r }
wa turn { field Q(i) where i^2 = -1\n initial p\n final p\n p -> p on a : i }
";

/// Has one file, which holds the pairs of binary numbers that are equal.
struct Files;

impl Loader for Files {
    fn define(&self, numeration: &Numeration, _: &Budget) -> Result<Numeration, Failure> {
        match numeration.system.is_built_in() {
            true => Ok(numeration.clone()),
            false => Err(Failure::Invalid(format!("no {numeration}"))),
        }
    }

    fn load(&self, Import { path, name, .. }: &Import, _: &Budget) -> Result<Loaded, Failure> {
        let loaded = |automaton| Loaded {
            automaton: Arc::new(automaton),
            warnings: Vec::new(),
        };
        match (path.as_str(), name.as_deref()) {
            ("equal.txt", None | Some("eq")) => Ok(loaded(automaton(
                "wa eq { initial p\n final p\n p -> p on (0, 0), (1, 1) }",
            ))),
            _ => Err(Failure::Invalid(format!("no {path}"))),
        }
    }
}

/// The result of each claim.
fn check(text: &str, budget: &Budget) -> Vec<Result<(), Diagnostic>> {
    let document = parse(format!("{BLOCKS}{text}"));
    let mut evaluator = Evaluator::new(&document, &Files);
    let claims =
        (0..document.items.len()).filter(|index| document.items[*index].kind == ItemKind::Assert);
    claims
        .map(|index| evaluator.settle(index, budget))
        .collect()
}

#[track_caller]
fn holds(text: &str) {
    assert_eq!(
        check(text, &Budget::unlimited()),
        vec![Ok(()); text.matches("assert").count()]
    );
}

#[track_caller]
fn fails(text: &str, code: Code, part: &str) {
    let failure = check(text, &Budget::unlimited()).remove(0).unwrap_err();
    assert!(
        failure.code == code && failure.message.contains(part),
        "{failure:?}"
    );
}

const NUMBER: &str = "let f[n] = n as msd_2\n";

/// Each error and warning of `text`, with its place and its replacement.
#[track_caller]
fn says(text: &str, expected: Expect) {
    let document = parse(format!("{NUMBER}{text}"));
    let loader = FileLoader::new(std::sync::Arc::new(NoFiles), None);
    let found = Findings::of(
        &document,
        crate::meaning::Evaluator::new(&document, &loader),
        &Budget::unlimited(),
    )
    .diagnostics;
    let mut shown = String::new();
    for found in found
        .iter()
        .filter(|found| found.severity != Severity::Information)
    {
        let (code, place) = (found.code.as_str(), document.slice(found.span));
        let fix = found
            .replacement
            .as_ref()
            .map(|text| format!(" => {text}"))
            .unwrap_or_default();
        shown += &format!("{code} at {place}{fix}: {}\n", found.message);
    }
    expected.assert_eq(&shown);
}
