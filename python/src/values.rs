//! Numbers, letters and messages, on their way to Python and back.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use wa::{BigInt, BigRational, Certificate, Error, Field, Letter, Message, Severity};

/// It becomes an `int`, a `Fraction` or a `wa.Algebraic`.
pub struct Number(pub wa::Number);

impl<'py> IntoPyObject<'py> for Number {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self.0.to_rational() {
            Some(number) if number.is_integer() => number.numer().into_bound_py_any(py),
            Some(number) => number.into_bound_py_any(py),
            None => {
                let field = self.0.field().map(|field| field.to_string());
                let parts = (field, self.0.to_string(), self.0.coefficients());
                py.import("wa._numbers")?.call_method1("_algebraic", parts)
            }
        }
    }
}

pub fn numbers(numbers: Vec<wa::Number>) -> Vec<Number> {
    numbers.into_iter().map(Number).collect()
}

/// A number from Python: its numerator and denominator, or an expression in a field's generator.
#[derive(FromPyObject)]
pub enum Weight {
    Small(i64),
    Ratio(BigInt, BigInt),
    Text(String),
}

impl Weight {
    pub fn read(self, field: Option<&Field>) -> Result<wa::Number, Error> {
        match (self, field) {
            (Self::Small(number), _) => Ok(number.into()),
            (Self::Ratio(_, bottom), _) if bottom == BigInt::ZERO => {
                Err(Error::Invalid("this divides by zero".into()))
            }
            (Self::Ratio(top, bottom), _) => Ok(BigRational::new(top, bottom).into()),
            (Self::Text(text), Some(field)) => field.number(&text),
            (Self::Text(text), None) => text.parse(),
        }
    }
}

pub fn read_all(weights: Vec<Weight>, field: Option<&Field>) -> Result<Vec<wa::Number>, Error> {
    weights
        .into_iter()
        .map(|weight| weight.read(field))
        .collect()
}

pub fn read_field(text: Option<&str>) -> Result<Option<Field>, Error> {
    text.map(str::parse).transpose()
}

/// A letter's name on each track.
pub type Tracks = Vec<String>;

pub fn tracks(letters: &[Letter]) -> Vec<Tracks> {
    letters
        .iter()
        .map(|letter| letter.tracks().to_vec())
        .collect()
}

pub fn letters(word: Vec<Tracks>) -> Vec<Letter> {
    word.into_iter().map(Letter::from_tracks).collect()
}

pub fn borrowed(names: &[String]) -> Vec<&str> {
    names.iter().map(String::as_str).collect()
}

/// A certificate's text, and what it leaves out.
pub type Proof = Option<(String, Vec<String>)>;

pub fn proof(
    wanted: bool,
    certify: impl FnOnce() -> Result<Certificate, Error>,
) -> Result<Proof, Error> {
    let certificate = wanted.then(certify).transpose()?;
    Ok(certificate.map(|certificate| (certificate.json, certificate.uncertified)))
}

/// Its severity, code, text, line and column.
pub type MessageParts = (
    &'static str,
    Option<&'static str>,
    String,
    Option<usize>,
    Option<usize>,
);

pub fn message(message: Message) -> MessageParts {
    let severity = match message.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information => "information",
    };
    let (line, column) = message.position().map(|at| (at.line, at.column)).unzip();
    (severity, message.code, message.text, line, column)
}
