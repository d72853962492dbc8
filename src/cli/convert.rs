//! `wa convert` and `wa minimize`

use super::arguments::{Convert, Destination, Reading};
use super::keep;
use super::outcome::{Fallible, Outcome};
use super::output::{before_certificate, check_outputs};
use super::source::load;
use crate::api::Target;
use crate::budget::Budget;

pub fn run(arguments: &Convert, budget: &Budget) -> Fallible<Outcome> {
    let target = Target::new(&arguments.to, arguments.of.as_deref())?;
    let target = target.within(arguments.states, arguments.registers)?;
    write(target, &arguments.input, &arguments.destination, budget)
}

pub fn write(
    target: Target,
    reading: &Reading,
    destination: &Destination,
    budget: &Budget,
) -> Fallible<Outcome> {
    let (output, certificate) = (
        destination.output.as_deref(),
        destination.proof.certificate.as_deref(),
    );
    check_outputs([output, certificate], &[&reading.file])?;
    Outcome::gather(|outcome| {
        let series = load(reading, outcome, budget)?;
        let written = keep(series.write(target, before_certificate(certificate, budget))?);
        written
            .warnings
            .iter()
            .for_each(|warning| outcome.add(Outcome::warning(warning)));
        outcome.deliver(output, std::mem::take(&mut written.text));
        outcome.certify(certificate, || written.converted.certificate(budget));
        Ok(())
    })
}
