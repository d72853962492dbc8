//! Random programs that cross numeration systems, digit orders, number fields, clashing names,
//! foreign letters and every operation, held against a plain evaluator.
//!
//! `WA_SEEDS=100..600 cargo test --test crossings` tries other seeds, and `WA_SEEDS=17` only one.
//! With `-- --nocapture`, it shows how often each kind of case was settled.
//!
//! | A new | Its shape and text | Its meaning | Its entry in a table |
//! |---|---|---|---|
//! | Operation on words | `program::Words` | `plain/words.rs` | `random/words.rs` |
//! | Operation on terms, such as a floor or a quantifier | `program::Term` | `plain/terms.rs`, and for a binder `plain/scope.rs` | `random/terms.rs` |
//! | Kind of definition | `program::Body` | `plain/mod.rs` | `random/definitions.rs` |
//! | Kind of claim, such as an inequality | `program::Statement` | `plain/claims.rs` | `random/claims/mod.rs` |
//! | Numeration system | | `plain/numerals.rs` | `random/mod.rs` |
//! | Form or readable export | | | `judge/forms.rs` |
//! | Documented refusal | | | `judge/refusals.rs` |
//!
//! Every entry of a table must be settled some number of times, or the test fails.

mod custom_bases;
mod engine;
mod judge;
mod plain;
mod program;
mod random;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use judge::Findings;
use plain::numerals::{Numeration, Order};
use program::Program;

fn chosen_seeds() -> Option<Range<u64>> {
    let text = std::env::var("WA_SEEDS").ok()?;
    let seed = |text: &str| text.parse().expect("WA_SEEDS is like `17` or `100..600`");
    Some(match text.split_once("..") {
        Some((first, end)) => seed(first)..seed(end),
        None => seed(&text)..seed(&text) + 1,
    })
}

/// `least` has each case that the default seeds must settle, and how often.
fn run(judge: fn(&Program, &mut Findings), seeds: Range<u64>, least: Vec<(String, usize)>) {
    let mut findings = Findings::default();
    for seed in chosen_seeds().unwrap_or(seeds) {
        let program = random::program(seed);
        findings.seed = seed;
        if catch_unwind(AssertUnwindSafe(|| judge(&program, &mut findings))).is_err() {
            findings.report_panic(&program.to_string());
        }
    }
    findings.print_counts();
    findings.assert_no_fault();
    if chosen_seeds().is_none() {
        findings.assert_settled(least);
    }
}

#[test]
fn every_series_has_its_plain_values() {
    let mut least: Vec<_> = random::features().map(|x| (x.to_owned(), 2)).collect();
    for system in random::SYSTEMS {
        for order in [Order::Msd, Order::Lsd] {
            least.push((judge::series::case(Numeration { order, system }), 4));
        }
    }
    run(judge::series::judge, 0..44, least);
}

#[test]
fn every_form_reads_back() {
    let least = judge::forms::cases().map(|case| (case, 3)).collect();
    run(judge::forms::judge, 0..11, least);
}

#[test]
fn every_verdict_agrees_with_brute_force() {
    let mut least = Vec::new();
    for kind in random::kinds_of_claims() {
        least.extend(["proved", "refuted"].map(|outcome| (format!("{kind}: {outcome}"), 2)));
    }
    run(judge::claims::judge, 0..33, least);
}
