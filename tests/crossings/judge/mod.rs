//! Holding the answers of `wa` against those of the plain evaluator.

pub mod claims;
pub mod forms;
mod latex;
mod refusals;
mod samples;
pub mod series;

use std::collections::BTreeMap;
use std::fmt::{Display, Write};

/// How many faults of one kind are shown.
const SHOWN: usize = 2;

/// What went wrong: a short heading by which faults are grouped, and the particulars.
pub struct Fault {
    heading: String,
    particulars: String,
}

pub fn fault<T>(heading: impl Display, particulars: impl Display) -> Result<T, Fault> {
    Err(Fault {
        heading: heading.to_string(),
        particulars: particulars.to_string(),
    })
}

/// The faults of a run, and how often each kind of case was settled without one.
#[derive(Default)]
pub struct Findings {
    pub seed: u64,
    counts: BTreeMap<String, usize>,
    /// By heading, each with the length of its program.
    faults: BTreeMap<String, Vec<(usize, String)>>,
}

impl Findings {
    pub fn count(&mut self, case: impl Display) {
        *self.counts.entry(case.to_string()).or_default() += 1;
    }

    pub fn report(&mut self, fault: Fault, program: &str) {
        let text = format!("seed {}: {}\n\n{program}", self.seed, fault.particulars);
        let known = self.faults.entry(fault.heading).or_default();
        known.push((program.len(), text));
    }

    pub fn report_panic(&mut self, program: &str) {
        let fault = Fault {
            heading: "a panic".into(),
            particulars: "its message is above".into(),
        };
        self.report(fault, program);
    }

    pub fn print_counts(&self) {
        for (case, count) in &self.counts {
            println!("{count:5}  {case}");
        }
    }

    /// Fails on a fault, and shows the shortest programs that have it.
    pub fn assert_no_fault(&mut self) {
        let mut report = String::new();
        for (heading, faults) in &mut self.faults {
            faults.sort();
            writeln!(report, "\n==== {heading}: {} in all", faults.len()).unwrap();
            for (_, text) in faults.iter().take(SHOWN) {
                writeln!(report, "\n{text}").unwrap();
            }
        }
        assert!(report.is_empty(), "{report}");
    }

    /// Fails unless each case was settled so often.
    pub fn assert_settled(&self, cases: impl IntoIterator<Item = (String, usize)>) {
        let is_rare = |(case, least): &(String, usize)| self.counts.get(case).unwrap_or(&0) < least;
        let rare: Vec<_> = cases.into_iter().filter(is_rare).collect();
        assert!(rare.is_empty(), "settled less often than this: {rare:?}");
    }
}
