//! Certificates for each kind of result. `docs/reference/certificates.md` has their format.

use super::error::OrError;
use super::{Analysis, Checked, Comparison, Converted, Error, Form, Input, Place, Series};
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::certificate::{Certifiable, Certificate, Subject, certify, certify_list};
use crate::meaning::{Evidence, Operand};
use crate::sequences;
use crate::syntax::quote;

impl Series {
    fn subject(&self) -> Subject<'_> {
        Subject {
            name: &self.name,
            automaton: &self.automaton,
            computed: self.computed,
        }
    }

    /// The certificate of what [`Series::compare`] or [`Series::compare_sequences`] has found.
    /// `by_number` says which of them gave `comparison`.
    pub fn certify_comparison(
        &self,
        other: &Self,
        comparison: &Comparison,
        by_number: bool,
        limit: impl Into<Budget>,
    ) -> Result<Certificate, Error> {
        let budget = limit.into();
        let (left, right) = match by_number {
            true => (
                self.to_sequence(&budget)?,
                other.in_order_of(self).to_sequence(&budget)?,
            ),
            false => (self.clone(), other.clone()),
        };
        let (first, second) = (left.subject(), right.subject());
        let Some(difference) = &comparison.difference else {
            return certify(&Certifiable::Equal(first, second), &budget).or_error();
        };
        let word = match &difference.place {
            Place::Word(word, _) => word.clone(),
            Place::Index(numbers) => sequences::numeral(&*left.numbered()?, numbers, &budget)
                .or_error()?
                .unwrap_or_default(),
        };
        certify(&Certifiable::Different(first, second, &word), &budget).or_error()
    }

    fn in_order_of(&self, other: &Self) -> Self {
        let order =
            |series: &Self| crate::meaning::stated_order(&series.automaton.signature().numeration);
        if order(self) == order(other) {
            self.clone()
        } else {
            self.mirror()
        }
    }
}

impl Analysis {
    /// The certificate of the report so far, and with `fronts` of the fronts too. Bounds that do
    /// not meet are certified as bounds.
    pub fn certificate(
        &self,
        fronts: bool,
        limit: impl Into<Budget>,
    ) -> Result<Certificate, Error> {
        let statement = Certifiable::Figures {
            subject: self.series.subject(),
            analysis: &self.proved,
            front: fronts,
        };
        certify(&statement, &limit.into()).or_error()
    }
}

impl Converted {
    /// The certificate that the result equals its source, and of what is proved about its size.
    pub fn certificate(&self, limit: impl Into<Budget>) -> Result<Certificate, Error> {
        let budget = limit.into();
        let solved;
        let statement = if self.rules.is_some() {
            // The printed rules are solved again, and must give the result's series.
            solved = Series::define(&self.block(), &[], &budget)?;
            Certifiable::Equal(self.result.subject(), solved.subject())
        } else {
            Certifiable::Conversion {
                source: self.source.subject(),
                result: &self.result.automaton,
                target: self.form.row().certified_as,
                analysis: self.analysis.as_ref().map(|analysis| &analysis.proved),
            }
        };
        let mut certificate = certify(&statement, &budget).or_error()?;
        if let (Form::AdditiveCra, Automaton::Cra(cra), Some(analysis)) =
            (self.form, &*self.result.automaton, &self.analysis)
            && analysis.proved.report().affine.registers.min < cra.registers.len()
        {
            let note = "the fewest additive registers, since the checker knows only linear and affine CRAs";
            certificate.uncertified.push(note.into());
        }
        Ok(certificate)
    }
}

impl Input {
    /// As [`Input::check`], with one certificate for all claims if the text passes.
    pub fn check_with_certificate(
        &self,
        limit: impl Into<Budget>,
    ) -> Result<(Checked, Option<Certificate>), Error> {
        let budget = limit.into();
        let checked = self.checked(true, &budget.most())?;
        let certificate = checked
            .passes()
            .then(|| Checked::certificate(&[&checked], &budget))
            .transpose()?;
        Ok((checked, certificate))
    }
}

impl Checked {
    /// One certificate for the claims of several texts, which were checked with their evidence.
    pub(crate) fn certificate(texts: &[&Self], budget: &Budget) -> Result<Certificate, Error> {
        let proved: Vec<_> = texts.iter().flat_map(|checked| &checked.proved).collect();
        let statements = proved.iter().flat_map(|(text, evidence)| {
            evidence.iter().map(|fact| (text.as_str(), statement(fact)))
        });
        let statements: Vec<_> = statements.collect();
        if statements.is_empty() {
            return Err(Error::Invalid("there is no claim about an automaton to certify; `wa analyze --certificate` certifies the figures".into()));
        }
        let bare = proved.iter().filter(|(_, evidence)| evidence.is_empty());
        let omitted = bare.map(|(text, _)| {
            format!(
                "{}, which comes down to no equality of automata",
                quote(text)
            )
        });
        certify_list(&statements, omitted.collect(), budget).or_error()
    }
}

fn statement(evidence: &Evidence) -> Certifiable<'_> {
    fn subject(operand: &Operand) -> Subject<'_> {
        Subject {
            name: &operand.name,
            automaton: &operand.automaton,
            computed: operand.computed,
        }
    }
    match evidence {
        Evidence::Figures(operand, analysis) => Certifiable::Figures {
            subject: subject(operand),
            analysis,
            front: false,
        },
        Evidence::Equal([f, g]) => Certifiable::Equal(subject(f), subject(g)),
        Evidence::Different([f, g], word) => Certifiable::Different(subject(f), subject(g), word),
        Evidence::Value(operand, word) => Certifiable::Value(subject(operand), word),
    }
}
