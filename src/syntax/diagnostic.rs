//! Located messages and their stable codes, which `docs/reference/diagnostics.md` lists.

use super::{Span, limits};

/// How much a message matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The text has no meaning, or a claim is not proved.
    Error,
    /// The text has a meaning, which may not be its author's.
    Warning,
    /// Advice.
    Information,
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            #[cfg(test)]
            pub(super) const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }

            pub fn severity(self) -> Severity {
                match self {
                    $(Code::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    Syntax "syntax" Error,
    Unclosed "unclosed" Error,
    DecimalComma "decimal-comma" Error,
    Limit "limit" Error,
    UnknownState "unknown-state" Error,
    UnknownLetter "unknown-letter" Error,
    UnknownRegister "unknown-register" Error,
    UnknownName "unknown-name" Error,
    Duplicate "duplicate" Error,
    InvalidWeight "invalid-weight" Error,
    InvalidField "invalid-field" Error,
    DimensionMismatch "dimension-mismatch" Error,
    RepeatedTransition "repeated-transition" Warning,
    NotAffine "not-affine" Error,
    NotDeterministic "not-deterministic" Error,
    MissingTransition "missing-transition" Error,
    MissingInitial "missing-initial" Error,
    Cycle "cycle" Error,
    Import "import" Error,
    InvalidOperation "invalid-operation" Error,
    InvalidNumeration "invalid-numeration" Error,
    InvalidRules "invalid-rules" Error,
    Internal "internal" Error,
    FalseClaim "false-claim" Error,
    UnsettledClaim "unsettled-claim" Error,
    Unsettled "unsettled" Warning,
    HiddenName "hidden-name" Warning,
    AbsentLetter "absent-letter" Warning,
    EpsilonLetter "epsilon-letter" Warning,
    WordForNumber "word-for-number" Warning,
    NumerationMismatch "numeration-mismatch" Warning,
    ImportWarning "import-warning" Warning,
    LeadingZeros "leading-zeros" Warning,
    UselessState "useless-state" Warning,
    NotMinimal "not-minimal" Information,
    FewerRegisters "fewer-registers" Information,
    AffineSavesRegister "affine-saves-register" Information,
}

impl Code {
    /// Whether it says that nothing is known either way.
    pub fn is_unsettled(self) -> bool {
        matches!(self, Self::Unsettled | Self::UnsettledClaim)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub span: Span,
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    /// The text that the author probably meant instead of `span`.
    pub replacement: Option<String>,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            severity: code.severity(),
            code,
            message: message.into(),
            replacement: None,
        }
    }

    pub fn replacing(self, text: impl Into<String>) -> Self {
        Self {
            replacement: Some(text.into()),
            ..self
        }
    }
}

/// Collects diagnostics, keeping a bounded number of each severity so that warnings cannot crowd out errors.
#[derive(Default)]
pub struct Sink {
    kept: Vec<Diagnostic>,
    counts: [usize; 3],
}

impl Sink {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let count = &mut self.counts[diagnostic.severity as usize];
        *count += 1;
        if *count <= limits::DIAGNOSTICS {
            self.kept.push(diagnostic);
        }
    }

    pub fn report(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.push(Diagnostic::new(code, span, message));
    }

    pub fn errors(&self) -> usize {
        self.counts[Severity::Error as usize]
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.kept.sort_by_key(|diagnostic| diagnostic.span);
        self.kept
    }
}

/// A piece of the user's text between backticks, cut short so that a message stays readable.
pub fn quote(text: &str) -> String {
    let shown: String = text
        .chars()
        .take_while(|c| !matches!(c, '\n' | '\r'))
        .take(60)
        .map(|c| if c.is_control() { '\u{fffd}' } else { c })
        .collect();
    let cut = text.chars().nth(shown.chars().count()).is_some();
    format!("`{shown}{}`", if cut { "…" } else { "" })
}
