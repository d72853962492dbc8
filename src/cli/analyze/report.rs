//! The report on one automaton, as text and as JSON.

use std::fmt::Write;

use serde::{Serialize, Serializer};

use crate::api::{Analysis, Series};
use crate::certificate::ClassFigures;
use crate::cli::arguments::AnalyzeArgs;
use crate::invariants::{Bounds, Class, ClassReport, Front};
use crate::report::{self, Reason, UNSETTLED};
use crate::syntax::show_name;

#[derive(Serialize)]
pub struct AutomatonReport {
    name: String,
    dimension: usize,
    minimal_dimension: Option<usize>,
    linear: ClassFigures,
    affine: ClassFigures,
    #[serde(flatten, serialize_with = "as_keys")]
    verdicts: Vec<(&'static str, Option<bool>)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reasons: Option<Vec<Reason>>,
}

pub fn show(reports: &[AutomatonReport], arguments: &AnalyzeArgs) -> String {
    if !arguments.json {
        return reports
            .iter()
            .map(AutomatonReport::text)
            .collect::<Vec<_>>()
            .join("\n");
    }
    let lines: Vec<String> = reports
        .iter()
        .map(|report| serde_json::to_string(report).expect("every key is a string"))
        .collect();
    format!("{{\"automata\": [\n{}\n]}}\n", lines.join(",\n"))
}

fn as_keys<S: Serializer>(
    verdicts: &[(&str, Option<bool>)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(verdicts.iter().copied())
}

impl AutomatonReport {
    pub fn new(name: &str, analysis: &Analysis, arguments: &AnalyzeArgs) -> Self {
        let report = analysis.report();
        let class = |class| ClassFigures {
            report: *report.of_class(class),
            front: arguments.front.then(|| analysis.front(class)),
        };
        Self {
            name: name.to_owned(),
            dimension: report.dimension,
            minimal_dimension: Some(report.minimal_dimension),
            linear: class(Class::Linear),
            affine: class(Class::Affine),
            verdicts: report::verdicts(Some(&report)),
            reasons: arguments.explain.then(|| analysis.explain()),
        }
    }

    /// What holds of any WA, for one whose minimization was cut short.
    pub fn unminimized(series: &Series, stop: &str, arguments: &AnalyzeArgs) -> Self {
        let dimension = series.dimension();
        let class = || ClassFigures {
            report: ClassReport {
                registers: Bounds {
                    min: 0,
                    max: dimension,
                },
                hull: None,
            },
            front: arguments.front.then(|| Front {
                pairs: Vec::new(),
                complete: false,
            }),
        };
        let reason = Reason {
            claim: format!("{} are enough.", report::size(1, dimension)),
            lines: vec![format!(
                "Take a register for each state of the WA. It was not minimized: {stop}."
            )],
        };
        Self {
            name: series.name().to_owned(),
            dimension,
            minimal_dimension: None,
            linear: class(),
            affine: class(),
            verdicts: report::verdicts(None),
            reasons: arguments.explain.then(|| vec![reason]),
        }
    }

    fn text(&self) -> String {
        let mut out = format!("{}\n", show_name(&self.name));
        let mut row = |key: &str, value: String| {
            let _ = writeln!(out, "  {key:<18} {value}");
        };
        row("dimension", self.dimension.to_string());
        row(
            "minimal dimension",
            range(
                self.minimal_dimension.unwrap_or(0),
                self.minimal_dimension.unwrap_or(self.dimension),
            ),
        );
        for (kind, class) in [("linear", &self.linear), ("affine", &self.affine)] {
            let ClassReport { registers, hull } = &class.report;
            row(
                &format!("{kind} registers"),
                range(registers.min, registers.max),
            );
            let hull = hull
                .as_ref()
                .map(|hull| format!("dimension {}, length {}", hull.dimension, hull.length));
            row(&format!("{kind} hull"), hull.unwrap_or(UNSETTLED.into()));
            if let Some(front) = &class.front {
                row(&format!("{kind} front"), front_text(front));
            }
        }
        for &(key, answer) in &self.verdicts {
            row(key, report::yes_or_no(answer).into());
        }
        for reason in self.reasons.iter().flatten() {
            let _ = writeln!(out, "\n  {}", reason.claim);
            out.extend(reason.lines.iter().map(|line| format!("    {line}\n")));
        }
        out
    }
}

fn range(min: usize, max: usize) -> String {
    if min == max {
        min.to_string()
    } else {
        format!("{min}..{max} ({UNSETTLED})")
    }
}

fn front_text(front: &Front) -> String {
    let pairs = report::sizes(front);
    match (pairs.is_empty(), front.complete) {
        (true, _) => UNSETTLED.into(),
        (false, true) => pairs.join("; ") + " (complete)",
        (false, false) => pairs.join("; ") + " (there may be more)",
    }
}
