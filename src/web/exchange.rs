//! Files of other programs, in and out.

use std::sync::Arc;

use serde_json::json;

use super::messages::JsonAnswer;
use crate::api::{Error, Input, Series, Target};
use crate::budget::Budget;
use crate::formats::Files;

/// A `.wa` file as it is, errors and all, and any other as `wa convert --to wa` writes it.
pub fn open(files: Arc<dyn Files>, name: &str, budget: &Budget) -> JsonAnswer {
    let input = Input::open_in(files, name).map_err(|error| error.to_string())?;
    if matches!(input.document(), Ok(Some(_))) {
        return Ok(json!({ "text": *input.text, "warnings": [] }));
    }
    write(input.series(budget), "wa", budget)
}

/// A series as `wa convert --to` writes it.
pub fn write(series: Result<Series, Error>, to: &str, budget: &Budget) -> JsonAnswer {
    let written = series.and_then(|series| {
        let written = series.write(Target::new(to, None)?, budget)?;
        let of_reading = series.warnings().iter().map(ToString::to_string);
        let warnings: Vec<_> = of_reading.chain(written.warnings).collect();
        Ok(json!({ "name": series.name(), "text": written.text, "warnings": warnings }))
    });
    written.map_err(|error| error.to_string())
}
