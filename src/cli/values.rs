//! The values that flags take: names, times and sizes.

use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::api::{DFAO, FORMS};
use crate::formats::{Export, Format};

pub fn formats() -> impl TypedValueParser<Value = Format> {
    let names =
        Format::ALL.map(|format| PossibleValue::new(format.name()).help(format.description()));
    PossibleValuesParser::new(names)
        .map(|name| Format::from_name(&name).expect("it is one of the names"))
}

pub fn forms() -> PossibleValuesParser {
    PossibleValuesParser::new(FORMS.iter().map(|row| row.name))
}

pub fn targets() -> PossibleValuesParser {
    let forms = FORMS
        .iter()
        .map(|row| PossibleValue::new(row.name).help(row.description));
    let exports = Export::ALL.map(|export| {
        let value = PossibleValue::new(export.name()).help(export.description());
        value.aliases((export == Export::Walnut).then_some(DFAO))
    });
    PossibleValuesParser::new(forms.chain(exports))
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, such as 60 or 0.5"),
    }
}

/// `8G`, `1.5GB` or `512MiB`. Each unit is 1,024 of the one before.
pub fn bytes(text: &str) -> Result<usize, &'static str> {
    let upper = text.trim().to_ascii_uppercase();
    let size = upper.trim_end_matches('B').trim_end_matches('I');
    let unit = ["K", "M", "G", "T"]
        .into_iter()
        .zip(1..)
        .find_map(|(unit, power)| {
            let number: f64 = size.strip_suffix(unit)?.trim().parse().ok()?;
            Some(number * 1024_f64.powi(power))
        });
    unit.filter(|bytes| *bytes >= 1.0)
        .map(|bytes| bytes as usize)
        .ok_or("expected a size with its unit, such as 8G or 512M")
}
