mod names;
mod sequences;

use std::sync::Arc;
use std::time::Duration;

use super::*;
use crate::automata::Numeration;
use crate::budget::{Budget, Failure};
use crate::meaning::{Import, Loaded, Loader};
use crate::syntax::tests::automaton;
use crate::syntax::{Code, Diagnostic, ItemKind, limits, parse};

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

#[test]
fn rational_identities_hold() {
    holds(
        "assert even == (4 * 'a a')^*
         assert sums == 2 * (2 * 'a')^* - 'a'^*
         assert ('a' + 'b')^* == 'a'^* * ('b' * 'a'^*)^*
         assert root & root == (2*'a')^*
         assert ('a' + 'b')^2 / 2 == ('a a' + 'a b' + 'b a' + 'b b') * 0.5
         assert mirror('a b') == rename('a b', a -> b, b -> a)
         assert -'a' + 'a' == 0
         assert 'a' * 'b' & 'a b' + '' == 1 + 'a b'
         assert even != sums",
    );
}

#[test]
fn long_sums_and_products_keep_their_order() {
    let letters: Vec<_> = (0..300).map(|n| format!("x{n}")).collect();
    holds(&format!(
        "assert '{}' == '{}'",
        letters.join("' * '"),
        letters.join(" ")
    ));
    holds(&format!(
        "let f = '{}'\nassert f(x0) - f(x1) - f(x299) == 12 / 2 / 2",
        letters.join("' - '")
    ));
}

#[test]
fn values_are_numbers() {
    holds(
        "assert even(aa) == 4
         assert even(a^10) == 2^10
         assert sums(a, a) - even() == 6
         assert root(a a a) == 2*r
         assert later(ε) == 1
         let later = sums / sums()",
    );
}

#[test]
fn imports_have_tracks() {
    holds(
        r#"let eq = import "equal.txt"
           assert count(eq, 2) == ('0' + '1')^*
           assert swap(eq, 1, 2) == permute(import eq from "equal.txt", 2, 1)
           assert eq((0, 0)(1, 1)) == 1"#,
    );
    fails(r#"assert import "other" == 0"#, Code::Import, "no other");
    fails(
        r#"assert count(import "equal.txt", 3) == 0"#,
        Code::InvalidOperation,
        "no track 3",
    );
}

#[test]
fn claims_on_the_series_itself_are_decided() {
    holds(
        "assert dimension(even + even) == 2
         assert registers(even) <= 1
         assert registers(sums) > 1
         assert affine_registers(sums) == 1
         assert even is sequential
         assert sums is not unambiguous",
    );
    fails(
        "assert registers(sums) < 2",
        Code::FalseClaim,
        "registers of `sums` is 2",
    );
    fails(
        "assert sums is sequential",
        Code::FalseClaim,
        "no sequential automaton",
    );
    fails(
        "assert even is not unambiguous",
        Code::FalseClaim,
        "`even` is unambiguous",
    );
}

#[test]
fn a_false_claim_gives_a_shortest_word_and_both_values() {
    fails(
        "assert even == (4 * 'a a')^* + 'a'^4 + 'a'^5",
        Code::FalseClaim,
        "aaaa, the left side is 16 and the right side is 17",
    );
    fails(
        "assert even(a) == 2",
        Code::FalseClaim,
        "the left side is 0 and the right side is 2",
    );
    fails("assert even != even", Code::FalseClaim, "equal");
}

#[test]
fn undefined_operations_are_errors() {
    fails("assert even^* == 0", Code::InvalidOperation, "empty word");
    fails(
        "assert root + turn == 0",
        Code::InvalidOperation,
        "different fields",
    );
    fails(
        "assert root(a) + turn(a) == 0",
        Code::InvalidOperation,
        "different fields",
    );
    fails(
        "assert even(b) == 0",
        Code::InvalidOperation,
        "alphabet {a}",
    );
    fails("assert 1 / even == 0", Code::InvalidOperation, "divide");
    fails("assert even == r", Code::InvalidOperation, "generator");
}

#[test]
fn a_claim_that_is_not_checked_never_passes() {
    let failure = check("assert even == even", &Budget::new(Duration::ZERO))
        .remove(0)
        .unwrap_err();
    assert_eq!(failure.code, Code::UnsettledClaim);
    fails(
        "assert f == f\nlet f = g\nlet g = f",
        Code::Cycle,
        "from itself",
    );
    fails(
        "assert f == f\nwa f { initial p : 1/0 }",
        Code::InvalidWeight,
        "by zero",
    );
    fails(
        "assert (2 * '')^99999999999 == 0",
        Code::UnsettledClaim,
        "bits",
    );
}

#[test]
fn long_chains_are_evaluated_or_refused_without_recursion() {
    let chain = |length: usize| {
        (0..length)
            .map(|n| format!("let f{n} = f{}\n", n + 1))
            .collect::<String>()
            + &format!("let f{length} = even\nassert f0 == even")
    };
    holds(&chain(limits::LET_DEPTH.get() - 2));
    fails(&chain(limits::LET_DEPTH.get() + 1), Code::Limit, "chain");
    let document = parse(chain(50_000));
    assert!(
        document
            .diagnostics
            .iter()
            .any(|diagnostic| diagnostic.message.contains("at most 5000"))
    );
    assert_eq!(document.dependencies(0).len(), limits::DEFINITIONS);
}
