use super::support;
use crate::api::Form;
use crate::budget::Budget;
use crate::ide::conversion::convert;
use crate::ide::limits;
use crate::invariants::{Class, Goal};

/// Cycles of 5 and 7 states, so that one register takes 35 states. With no time, nothing can be
/// built.
fn refusal_without_time(letter: &str, form: Form) -> String {
    let mut text = String::from("wa f {\n");
    for length in [5, 7] {
        text += &format!("initial c{length}_0\nfinal c{length}_0 : {length}\n");
        for state in 0..length {
            text += &format!(
                "c{length}_{state} -> c{length}_{} on {letter}\n",
                (state + 1) % length
            );
        }
    }
    let (file, budget) = (support::unanalyzed(&(text + "}")), Budget::unlimited());
    let analysis = file.series(0, &budget).unwrap().analysis;
    analysis.narrow(&mut analysis.start(&budget).unwrap(), Goal::Report, &budget);
    budget.cancel();
    convert(&file, 0, form, &budget).unwrap_err()
}

#[test]
fn a_result_that_is_too_large_is_refused_before_it_is_built() {
    let (sized, long) = (
        Form::cra_within(Class::Linear, (35, 1)),
        "a".repeat(limits::EDIT_BYTES.get() / 30),
    );
    for form in [
        sized,
        Form::minimal_cra(Class::Linear),
        Form::Sequential,
        Form::Unambiguous,
    ] {
        assert!(
            refusal_without_time(&long, form).contains("too large"),
            "{}",
            form.row().title
        );
        assert!(
            refusal_without_time("a", form).contains("cancelled"),
            "{}",
            form.row().title
        );
    }
}
