//! The calls into `wa`, which go through its public library.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use wa::{Budget, Error, Input, Series};

use crate::custom_bases;
use crate::plain::number::Number;
use crate::program::{Letter, Program};

/// The time that passes whenever the engine looks at its clock.
const TICK: Duration = Duration::from_millis(200);

/// How often a definition, a claim or a conversion may look at the clock.
pub const USUAL_TICKS: u32 = 20_000;

/// A limit that ends at the same step on every machine.
pub fn budget(ticks: u32) -> Budget {
    let count = AtomicU32::new(0);
    Budget::with_clock(move || TICK * count.fetch_add(1, Ordering::Relaxed)).at_most(TICK * ticks)
}

/// A text in the format that `--from` names, beside the program's custom bases.
pub fn input(program: &Program, text: &str, format: &str) -> Result<Input, Error> {
    let files = Arc::new(custom_bases::files(program.system));
    let input = Input::from_bytes(text.as_bytes())?.format(format)?;
    Ok(input.with_files(files, Some(Path::new("program"))))
}

fn plain_number(program: &Program, number: &wa::Number) -> Number {
    Number::new(number.coefficients(), program.field)
}

/// A number as a message shows it.
pub fn read_number(program: &Program, text: &str) -> Result<Number, Error> {
    let number = match program.field {
        Some(field) => field.to_string().parse::<wa::Field>()?.number(text)?,
        None => text.parse()?,
    };
    Ok(plain_number(program, &number))
}

/// A series is 0 on a word with a letter that it lacks.
pub fn on_word(program: &Program, series: &Series, word: &[Letter]) -> Result<Number, Error> {
    let letter = |letter: &Letter| match letter[..] {
        [symbol] => wa::Letter::Name(symbol.into()),
        _ => wa::Letter::Tuple(letter.iter().map(|&symbol| symbol.into()).collect()),
    };
    let word: Vec<_> = word.iter().map(letter).collect();
    if !word.iter().all(|letter| series.alphabet().contains(letter)) {
        return Ok(0.into());
    }
    let value = series.evaluate_letters(&word, budget(USUAL_TICKS))?;
    Ok(plain_number(program, &value))
}

pub fn terms(program: &Program, series: &Series, at: &[Vec<i64>]) -> Result<Vec<Number>, Error> {
    let big = |numbers: &Vec<i64>| numbers.iter().map(|&number| number.into()).collect();
    let terms = series.terms(at.iter().map(big), budget(USUAL_TICKS))?;
    Ok(terms.iter().map(|x| plain_number(program, x)).collect())
}
