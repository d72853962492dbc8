//! Files of other programs, in and out.

use std::path::Path;
use std::sync::Arc;

use serde_json::json;

use super::engine::PATH;
use super::messages::JsonAnswer;
use crate::api::{Error, Input, Series, Target};
use crate::budget::Budget;
use crate::formats::Files;
use crate::ide::File;

/// A `.wa` file as it is, errors and all, and any other as `wa convert --to wa` writes it.
pub fn open(files: Arc<dyn Files>, name: &str, budget: &Budget) -> JsonAnswer {
    let input = Input::open_in(files, name).map_err(|error| error.to_string())?;
    if matches!(input.document(), Ok(Some(_))) {
        return Ok(json!({ "text": *input.text, "warnings": [] }));
    }
    write(input.series(budget), "wa", budget)
}

/// An automaton of the text, as `wa convert --to` writes it.
pub fn export(
    files: Arc<dyn Files>,
    file: &File,
    item: usize,
    to: &str,
    budget: &Budget,
) -> JsonAnswer {
    let input = Input::from_text(file.document.text.to_string());
    let input = input.with_files(files, Some(Path::new(PATH)));
    write(input.name(&file.name(item)).series(budget), to, budget)
}

fn write(series: Result<Series, Error>, to: &str, budget: &Budget) -> JsonAnswer {
    let written = series.and_then(|series| {
        let written = series.write(Target::new(to, None)?, budget)?;
        let of_reading = series.warnings().iter().map(ToString::to_string);
        let warnings: Vec<_> = of_reading.chain(written.warnings).collect();
        Ok(json!({ "name": series.name(), "text": written.text, "warnings": warnings }))
    });
    written.map_err(|error| error.to_string())
}
