use std::time::Duration;

use super::*;
use crate::meaning::evaluate::claim::verdict;
use crate::syntax::tree::Relation;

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
fn additive_registers_are_a_number_or_an_error() {
    holds("assert additive_registers('a'^* * 'a' * 'a'^*) == 1");
    fails(
        "assert additive_registers('a'^*) > 1",
        Code::FalseClaim,
        "additive registers of `'a'^*` is 1",
    );
    for relation in ["==", "!=", ">"] {
        let claim = format!("assert additive_registers(sums) {relation} 1");
        fails(&claim, Code::InvalidOperation, "no additive CRA");
    }
}

#[test]
fn a_series_may_be_called_additive_registers() {
    let text = "let additive_registers = (3 * 'a')^*\nassert additive_registers(aa) == 9";
    let checked = check(text, &Budget::unlimited());
    assert!(!checked.is_empty() && checked.iter().all(Result::is_ok));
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
fn bounds_decide_a_claim_only_when_every_value_agrees() {
    assert_eq!(verdict(Relation::AtMost, 5, (2, 5)), Some(true));
    assert_eq!(verdict(Relation::AtMost, 1, (2, 5)), Some(false));
    assert_eq!(verdict(Relation::AtMost, 4, (2, 5)), None);
    assert_eq!(verdict(Relation::NotEqual, 3, (2, 5)), None);
    assert_eq!(verdict(Relation::Equal, 6, (2, 5)), Some(false));
}
