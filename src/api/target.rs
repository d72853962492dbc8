//! Writing a series as `wa convert` does: in a form, as `.wa` text or for another program.

use super::error::OrError;
use super::{Converted, Error, FORMS, Form, Series};
use crate::budget::Budget;
use crate::formats::{self, Export};
use crate::invariants::Class;
use crate::syntax::quote;

/// Another name for `--to walnut`: a deterministic finite automaton with output.
pub(crate) const DFAO: &str = "dfao";

/// A word automaton is a CRA without registers.
const WORD_AUTOMATON: Form = Form::Cra {
    class: Class::Affine,
    states: None,
    registers: Some(0),
};

/// The `--to`, `--of`, `--states` and `--registers` of `wa convert`.
///
/// ```
/// # use std::time::Duration;
/// use wa::{Series, Target};
/// let series = Series::open("examples/even_powers.wa", Some("even_powers"), Duration::MAX)?;
/// let drawing = series.write(Target::new("dot", Some("linear-cra"))?, Duration::MAX)?;
/// assert!(drawing.text.contains("digraph"));
/// # Ok::<(), wa::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    /// With none, the automaton stays as it is.
    form: Option<Form>,
    /// With none, the text is a `.wa` block.
    export: Option<Export>,
}

/// A file's text, and what its reader should know.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The whole file.
    pub text: String,
    /// What the format cannot hold, or its program may misread.
    pub warnings: Vec<String>,
    /// The automaton that was written.
    pub converted: Converted,
}

fn form_named(name: &str) -> Option<Form> {
    let row = FORMS.iter().find(|row| row.name.eq_ignore_ascii_case(name));
    row.map(|row| row.form)
}

impl Target {
    /// `to` is a form such as `linear-cra`, or a format such as `sage`. `of` is the form to export.
    pub fn new(to: &str, of: Option<&str>) -> Result<Self, Error> {
        let export =
            Export::from_name(to).or(to.eq_ignore_ascii_case(DFAO).then_some(Export::Walnut));
        let unknown = |name: &str, exports: &[Export]| {
            let names = FORMS
                .iter()
                .map(|row| row.name)
                .chain(exports.iter().map(|export| export.name()));
            Error::Invalid(format!(
                "{} is not one of {}",
                quote(name),
                names.collect::<Vec<_>>().join(", ")
            ))
        };
        let form = match (export, of) {
            (None, None) => Some(form_named(to).ok_or_else(|| unknown(to, &Export::ALL))?),
            (Some(Export::Walnut), None) => Some(WORD_AUTOMATON),
            (None | Some(Export::Walnut), Some(_)) => {
                return Err(Error::Invalid("`--of` picks the form for `--to mpl`, `sage`, `daut`, `json`, `dot`, `tikz` or `latex`".into()));
            }
            (Some(_), None) => None,
            (Some(_), Some(of)) => Some(form_named(of).ok_or_else(|| unknown(of, &[]))?),
        };
        if form == Some(Form::Recurrences) && export.is_some_and(|export| export != Export::Latex) {
            return Err(Error::Invalid(
                "recurrences are written as `.wa` text, or with `--to latex`".into(),
            ));
        }
        Ok(Self { form, export })
    }

    /// The form to convert to. With none, the automaton is exported as it is.
    pub fn form(self) -> Option<Form> {
        self.form
    }

    /// Whether `wa` can read what it writes for this target.
    #[cfg(feature = "cli")]
    pub(crate) fn is_readable(self) -> bool {
        self.export.is_none_or(|export| export.format().is_some())
    }

    /// Limits the size of a CRA.
    pub fn within(self, states: Option<usize>, registers: Option<usize>) -> Result<Self, Error> {
        match self.form {
            _ if states.or(registers).is_none() => Ok(self),
            Some(Form::Cra { class, .. }) if self.export != Some(Export::Walnut) => Ok(Self {
                form: Some(Form::Cra {
                    class,
                    states,
                    registers,
                }),
                ..self
            }),
            _ => Err(Error::Invalid(
                "`--states` and `--registers` go with `linear-cra` and `affine-cra`".into(),
            )),
        }
    }
}

impl Series {
    /// Converts the series and writes it. The text keeps the numeration system, or a warning says
    /// that its format cannot. A text that would not read back as the same series is refused.
    pub fn write(&self, target: Target, limit: impl Into<Budget>) -> Result<Written, Error> {
        let (budget, mut warnings) = (limit.into(), Vec::new());
        let converted = match target.form {
            _ if target.export == Some(Export::Walnut) => {
                self.word_automaton(&mut warnings, &budget)?
            }
            Some(form) => self.convert(form, &budget)?,
            None => Converted::new(self, Form::Wa, self.clone()),
        };
        budget.announce("writing".into());
        let text = match (target.export, &converted.rules) {
            (None, _) => converted.to_string(),
            (Some(_), Some(rules)) => super::recurrences::latex(&self.name, rules),
            (Some(export), None) => {
                let exported =
                    formats::export(export, &self.name, &converted.result.automaton, &budget)
                        .or_error()?;
                warnings.extend(exported.warnings);
                exported.text
            }
        };
        converted.reads_back(&text, target.export, &budget)?;
        if let Some(own) = self.redefined_system() {
            warnings.push(format!(
                "only the name {own} is written, and without its file in `Custom Bases` that means the built-in system, whose numerals differ"
            ));
        }
        Ok(Written {
            text,
            warnings,
            converted,
        })
    }

    /// The word automaton of the series. If the series takes infinitely many values, it is that of
    /// the sequence f[n], which ignores leading zeros and words that are no numerals.
    fn word_automaton(
        &self,
        warnings: &mut Vec<String>,
        budget: &Budget,
    ) -> Result<Converted, Error> {
        let mut converted = self.convert(WORD_AUTOMATON, budget);
        let is_sequence = || self.terms([], budget).is_ok();
        if matches!(converted, Err(Error::Impossible(_))) && is_sequence() {
            converted = self.to_sequence(budget)?.convert(WORD_AUTOMATON, budget);
            warnings.push("the series takes infinitely many values with leading zeros or on words that are no numerals, so this is the automaton of its sequence".into());
        }
        converted.map_err(|error| match error {
            Error::Impossible(_) => Error::Impossible(
                "the series takes infinitely many values, so it has no word automaton".into(),
            ),
            other => other,
        })
    }
}
