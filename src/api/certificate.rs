//! Certificates for each kind of result. `docs/reference/certificates.md` has their format.

use super::error::OrError;
use super::{Analysis, Checked, Comparison, Converted, Error, Input, Place, Series};
use crate::budget::Budget;
use crate::certificate::{self, Certifiable, Subject};
use crate::meaning::{Evidence, Operand};
use crate::sequences;
use crate::syntax::quote;

/// A JSON file from which `python/wa/verify.py` confirms a result, without trusting this crate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certificate {
    /// The whole file.
    pub json: String,
    /// What is proved but left out of it, with the reason.
    pub uncertified: Vec<String>,
}

fn certify(statement: &Certifiable, budget: &Budget) -> Result<Certificate, Error> {
    let certificate::Certificate { json, uncertified } =
        certificate::certify(statement, budget).or_error()?;
    Ok(Certificate { json, uncertified })
}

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
        let word = match comparison
            .difference
            .as_ref()
            .map(|difference| &difference.place)
        {
            None => {
                return certify(
                    &Certifiable::Equal(left.subject(), right.subject()),
                    &budget,
                );
            }
            Some(Place::Word(word, _)) => word.clone(),
            Some(Place::Index(numbers)) => sequences::numeral(&*left.numbered()?, numbers, &budget)
                .or_error()?
                .unwrap_or_default(),
        };
        certify(
            &Certifiable::Different(left.subject(), right.subject(), &word),
            &budget,
        )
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
        certify(&statement, &limit.into())
    }
}

impl Converted {
    /// The certificate that the result equals its source, and of what is proved about its size.
    pub fn certificate(&self, limit: impl Into<Budget>) -> Result<Certificate, Error> {
        let budget = limit.into();
        if self.rules.is_some() {
            return self.certify_rules(&budget);
        }
        let target = self.form.row().certified_as;
        let analysis = self.analysis.as_ref().map(|analysis| &analysis.proved);
        let (source, result) = (self.source.subject(), &*self.result.automaton);
        certify(
            &Certifiable::Conversion {
                source,
                result,
                target,
                analysis,
            },
            &budget,
        )
    }

    /// Solves the printed rules again, and certifies that they give the result's series.
    fn certify_rules(&self, budget: &Budget) -> Result<Certificate, Error> {
        let solved = Series::define(&self.block(), &[], budget)?;
        certify(
            &Certifiable::Equal(self.result.subject(), solved.subject()),
            budget,
        )
    }
}

impl Input {
    /// As [`Input::check`], with one certificate for all claims if the text passes.
    pub fn check_with_certificate(
        &self,
        limit: impl Into<Budget>,
    ) -> Result<(Checked, Option<Certificate>), Error> {
        let budget = limit.into();
        let checked = self
            .checked(true, &budget.most())
            .map_err(|located| located.error)?;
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
        let certificate::Certificate { json, uncertified } =
            certificate::certify_list(&statements, omitted.collect(), budget).or_error()?;
        Ok(Certificate { json, uncertified })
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
