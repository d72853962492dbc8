//! Writes a Sage script that builds a `RecognizableSeries`, and in base k a `RegularSequence`.

use std::fmt::Write;

use crate::algebra::Scalar;
use crate::automata::{Letter, Numeration, Order, Signature, System, Wa, plain_integer};
use crate::formats::writing::{list, table};
use crate::formats::{WriteError, remark};

/// Sage's linear algebra is quicker on dense matrices, as long as they fit in memory.
const DENSE_STATES: usize = 2000;

/// A script that defines `series`. Weights are strings, so it means the same with Sage's preparser
/// and in plain Python.
pub fn write(name: &str, wa: &Wa) -> Result<String, WriteError> {
    let (alphabet, representation) = (&wa.signature.alphabet, &wa.representation);
    let mut out = format!(
        "# Builds the series {} as `series`.\n",
        string_literal(name)
    );
    let base = regular_base(&wa.signature);
    out += &remark::write(&wa.signature, "#");
    if base.is_none() {
        out += "# `series` reads words from left to right, and knows no numeration system.\n";
        out += "# A RegularSequence would read the least significant digit first.\n";
    }
    out += "from sage.combinat.recognizable_series import RecognizableSeriesSpace\n";
    out += "from sage.matrix.constructor import matrix\n";
    out += "from sage.modules.free_module_element import vector\n";
    out += "from sage.rings.rational_field import QQ\n";
    match &wa.signature.field {
        None => out += "\nK = QQ\n",
        Some(field) => {
            let generator = generator(field.name())?;
            let coefficients = field.polynomial().coefficients().iter();
            let polynomial = list(coefficients.map(|x| format!("QQ(\"{x}\")")));
            out += "from sage.rings.number_field.number_field import NumberField\n";
            let _ = writeln!(
                out,
                "\n# {field}\nK = NumberField(QQ[\"x\"]({polynomial}), {generator})"
            );
        }
    }
    let dimension = representation.dimension;
    let _ = writeln!(
        out,
        "n = {dimension}\nalphabet = {}\nmu = {{",
        list(alphabet.iter().map(letter))
    );
    let sparse = if dimension > DENSE_STATES {
        "True"
    } else {
        "False"
    };
    // Keyed by letter, because Sage sorts the alphabet.
    for (key, matrix) in alphabet.iter().map(letter).zip(&representation.matrices) {
        let entries = matrix.entries();
        let entries = table(entries.map(|(i, j, x)| (format!("({i}, {j})"), element(x))));
        let _ = writeln!(
            out,
            "    {key}: matrix(K, n, n, {entries}, sparse={sparse}),"
        );
    }
    let [left, right] = [&representation.initial, &representation.terminal].map(|vector| {
        let entries = table(vector.iter().map(|(i, x)| (i.to_string(), element(x))));
        format!("vector(K, n, {entries}, sparse={sparse})")
    });
    let _ = writeln!(out, "}}\nleft = {left}\nright = {right}");
    out += "series = RecognizableSeriesSpace(K, alphabet)(mu, left, right)\n";
    if let Some((base, order)) = base {
        out += GUARD;
        out += &sequence(base, order, sparse);
    }
    Ok(out)
}

/// The generator's name in quotes, if Sage takes it for a variable.
fn generator(name: &str) -> Result<String, WriteError> {
    if name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    {
        return Ok(string_literal(name));
    }
    Err(WriteError::Unsupported(format!(
        "Sage cannot call a generator {}: give it a name that starts with a letter, or write JSON",
        crate::syntax::quote(name)
    )))
}

/// What stands before [`sequence`], so that the script loads in any Sage that has `series`.
pub(super) const GUARD: &str = "
try:
    from sage.combinat.regular_sequence import RegularSequenceRing
except ImportError:
    pass  # An older Sage, such as 9.5, gets `series` alone.
else:
";

/// The base and the digit order, if Sage can hold the series as a `RegularSequence`.
pub fn regular_base(signature: &Signature) -> Option<(u32, Order)> {
    match signature.numeration[..] {
        [
            Some(Numeration {
                order,
                system: System::Base(base),
            }),
        ] => Some((base, order)),
        _ => None,
    }
}

/// The lines that define `sequence`. Sage's operations assume that leading zeros change nothing,
/// and `regenerated` makes that so without changing a term.
pub(super) fn sequence(base: u32, order: Order, sparse: &str) -> String {
    let (remark, transpose, vectors) = match order {
        Order::Lsd => ("as `series` does", "", "left, right"),
        Order::Msd => ("so all is transposed", ".transpose()", "right, left"),
    };
    format!(
        "    # sequence[m] is the value at m. Sage reads the least significant digit first, {remark}.
    zero = matrix(K, n, n, sparse={sparse})
    digits = [mu.get(digit, zero){transpose} for digit in range({base})]
    sequence = RegularSequenceRing({base}, K)(
        digits, {vectors}, allow_degenerated_sequence=True
    ).regenerated()
"
    )
}

/// Nothing in it can end a line, for Python or for Sage's preparser.
fn string_literal(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character == ' ' || character.is_ascii_graphic() || character.is_alphanumeric() => {
            character.to_string()
        }
        _ => format!("\\U{:08x}", character as u32),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn letter(letter: &Letter) -> String {
    letter.written(|part| match plain_integer(part) {
        Some(_) => part.to_owned(),
        None => string_literal(part),
    })
}

fn element(weight: &Scalar) -> String {
    let terms =
        weight.terms().map(
            |(coefficient, power)| match (power, coefficient.is_integer()) {
                (0, true) => coefficient.to_string(),
                (0, false) => format!("QQ(\"{coefficient}\")"),
                _ => format!("QQ(\"{coefficient}\") * K.gen()**{power}"),
            },
        );
    terms.collect::<Vec<_>>().join(" + ")
}
