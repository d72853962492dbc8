//! The wording of figures that `wa analyze` and the hover both show.

use super::size;
use crate::invariants::{Front, Report};

pub const UNSETTLED: &str = "not settled";

/// Each property that a series has or lacks: its key in JSON, and the answer if that is settled.
/// Without a report, none is.
pub fn verdicts(report: Option<&Report>) -> Vec<(&'static str, Option<bool>)> {
    vec![
        ("sequential", report.and_then(|it| it.sequential)),
        ("unambiguous", report.and_then(|it| it.unambiguous)),
    ]
}

pub fn yes_or_no(answer: Option<bool>) -> &'static str {
    answer.map_or(UNSETTLED, |holds| if holds { "yes" } else { "no" })
}

/// Each pair of states and registers of a front, as [`size`] writes it.
pub fn sizes(front: &Front) -> Vec<String> {
    let pairs = front.pairs.iter();
    pairs
        .map(|&(states, registers)| size(states, registers))
        .collect()
}
