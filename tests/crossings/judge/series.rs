//! The series that a program defines: its values, its terms and its numeration system.

use wa::{Error, Series};

use super::samples::Samples;
use super::{Fault, Findings, fault, refusals};
use crate::engine;
use crate::plain::Plain;
use crate::plain::numerals::Numeration;
use crate::program::Program;

/// The name under which the series in a system are counted.
pub fn case(numeration: Numeration) -> String {
    format!("{:?} {:?}", numeration.order, numeration.system)
}

pub fn judge(program: &Program, findings: &mut Findings) {
    let plain = Plain::new(program);
    for definition in &program.definitions {
        let text = program.text_around(&program.text_of(definition));
        let samples = Samples::new(program, &plain, definition);
        match read(&samples, &text) {
            Ok(Some(_)) if samples.is_telling() => {
                (definition.features.iter()).for_each(|feature| findings.count(feature));
                if let Some(&Some(numeration)) = definition.signature.systems.first() {
                    findings.count(case(numeration));
                }
            }
            Ok(Some(_)) => findings.count("0 on every sample, or out of reach"),
            Ok(None) => findings.count("not computed"),
            Err(fault) => findings.report(fault, &text),
        }
    }
}

/// The series with its samples checked, unless a limit or a documented refusal stands in the way.
pub(super) fn read(samples: &Samples, text: &str) -> Result<Option<Series>, Fault> {
    let input = engine::input(samples.program, text, "wa");
    let budget = engine::budget(engine::USUAL_TICKS);
    let need = refusals::need_of_series(samples.program, samples.definition.name);
    let series = match input.and_then(|x| x.name(samples.definition.name).series(budget)) {
        Ok(series) => series,
        Err(Error::Unsettled(_)) => return Ok(None),
        Err(Error::Invalid(why)) if refusals::is_documented(samples.program, need, &why) => {
            return Ok(None);
        }
        Err(error) => return fault("a definition is refused", error),
    };
    samples.check_systems(&series, "a definition")?;
    samples.check_words(&series, "a definition")?;
    samples.check_terms(&series, "a definition")?;
    Ok(Some(series))
}
