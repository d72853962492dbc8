//! `wa fmt`

use super::arguments::FmtArgs;
use super::outcome::{CommandResult, Fallible, Status};
use super::source::InputFile;
use super::wildcards;
use crate::api::Message;
use crate::formats::{self, Decoded, Format};
use crate::syntax;

pub fn run(arguments: &FmtArgs) -> CommandResult {
    let mut outcome = CommandResult::default();
    for file in &wildcards::expand_list(&arguments.files, &mut outcome) {
        outcome
            .add(format(InputFile::new(file), arguments.check).unwrap_or_else(|failure| failure));
    }
    outcome
}

fn format(source: InputFile, check: bool) -> Fallible<CommandResult> {
    let Decoded { text, encoding } = source.decode()?;
    let label = source.label();
    let left_alone =
        |cause: &str| CommandResult::bad_input(format!("{label} is left as it is: {cause}"));
    if Format::detect(source.path, &text).is_ok_and(|format| format != Format::Wa) {
        return Err(left_alone("only .wa files are formatted"));
    }
    let document = syntax::parse(text);
    let Some(formatted) = syntax::format(&document) else {
        let mut outcome = source.telling(&Message::located(&document.text, document.diagnostics));
        outcome.add(left_alone("it has syntax errors"));
        return Err(outcome);
    };
    let changed = *formatted != *document.text;
    let bytes = || {
        encoding
            .encode(&formatted)
            .ok_or_else(|| left_alone("its code page lacks a character that the result needs"))
    };
    Ok(match source.path {
        _ if check && changed => {
            CommandResult::printing(format!("{label} is not formatted\n")).with_status(Status::No)
        }
        None if !check => CommandResult::printing(bytes()?),
        Some(path) if changed => {
            formats::write_atomically(path, &bytes()?)
                .map_err(|error| left_alone(&error.to_string()))?;
            CommandResult::default()
        }
        _ => CommandResult::default(),
    })
}
