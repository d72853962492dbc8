//! The files that a command writes: `-o` and `--certificate`.

use std::path::Path;
use std::sync::Arc;

use super::outcome::{CommandResult, Fallible};
use crate::api::{Certificate, Error, FileLoader, Series};
use crate::budget::Budget;
use crate::formats::Disk;
use crate::meaning::namesake;

/// The time is divided by this, and one part is kept for writing a certificate.
const CERTIFICATE_SHARE: u32 = 4;

/// Refuses output paths that cannot be written or would replace an input, before any work is done.
pub fn check_outputs(outputs: [Option<&Path>; 2], inputs: &[&Path]) -> Fallible<()> {
    for path in outputs
        .into_iter()
        .flatten()
        .filter(|&path| path != Path::new("-"))
    {
        let real = path.canonicalize().ok();
        let cause =
            if real.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == real) {
                "it is the input, which would be lost"
            } else if outputs[0] == outputs[1] {
                "the result and its certificate need a file each"
            } else if path.is_dir() {
                "it is a folder"
            } else if path
                .parent()
                .is_some_and(|folder| folder != Path::new("") && !folder.is_dir())
            {
                "its folder does not exist"
            } else {
                continue;
            };
        return Err(CommandResult::bad_input(format!(
            "cannot write {}: {cause}",
            path.display()
        )));
    }
    Ok(())
}

/// The budget of the work that comes before the certificate, if there is one.
pub fn before_certificate(certificate: Option<&Path>, budget: &Budget) -> Budget {
    match certificate {
        Some(_) => budget.at_most(budget.left() - budget.left() / CERTIFICATE_SHARE),
        None => budget.clone(),
    }
}

impl CommandResult {
    /// Sends `text` to the file `path`, or else to standard output.
    pub fn deliver(&mut self, path: Option<&Path>, text: String) {
        match path.filter(|&path| path != Path::new("-")) {
            Some(path) => self.files.push((path.to_owned(), text)),
            None if self.stdout.is_empty() => self.stdout = text.into(),
            None => self.stdout.extend(text.as_bytes()),
        }
    }

    /// Adds the certificate. If it cannot be made, the status says so and the result is still
    /// given.
    pub fn certify(
        &mut self,
        path: Option<&Path>,
        certify: impl FnOnce() -> Result<Certificate, Error>,
    ) {
        let Some(path) = path else { return };
        match certify() {
            Ok(Certificate { json, uncertified }) => {
                uncertified
                    .iter()
                    .for_each(|note| self.add(Self::warning(&format!("not certified: {note}"))));
                self.deliver(Some(path), json);
            }
            Err(error) => self.add(Self::failing(
                &error,
                format!("no certificate was written: {error}"),
            )),
        }
    }
}

/// A text holds only the name of a numeration system. This refuses an output file in whose folder
/// that name means other numerals, and warns of one where it means nothing.
pub fn check_folder(
    output: Option<&Path>,
    series: &Series,
    budget: &Budget,
) -> Fallible<CommandResult> {
    if output.is_none() {
        return Ok(CommandResult::default());
    }
    let folder = FileLoader::new(Arc::new(Disk), output);
    let tracks = series.automaton.signature().numeration.iter().flatten();
    for own in tracks.filter(|own| !own.system.is_undefined()) {
        let there = namesake(own, &folder, budget)?;
        if there.system.is_undefined() {
            return Ok(CommandResult::warning(&format!(
                "the new file's folder has no definition of {own}, so it needs that base's files in a folder `Custom Bases` to be read by number"
            )));
        }
        if !there.system.is_like(&own.system) {
            return Err(CommandResult::bad_input(format!(
                "the result is not written, because {own} has other numerals in the new file's folder: give both files the same folder `Custom Bases`"
            )));
        }
    }
    Ok(CommandResult::default())
}
