//! A Vcsn context, such as `lal_char(ab), z`: what the labels and the weights are.

use std::cell::Cell;

use super::label::{Tuple, product, read_alphabet};
use crate::formats::signs::split_word;
use crate::syntax::quote;

#[derive(Default)]
pub struct Context {
    /// The letters of each tape, where the context lists them. There is one tape, except in `lat<...>`.
    pub tapes: Vec<Option<Vec<String>>>,
    /// Whether a transition may read the empty word.
    pub nullable: bool,
    /// Every tuple in order, if each tape is listed. Otherwise the transitions bring the letters.
    pub alphabet: Option<Vec<Tuple>>,
    /// Whether a label had a range, with no alphabet for it to run over.
    pub assumed_range: Cell<bool>,
}

impl Context {
    /// For a file that gives none.
    pub fn inferred() -> Self {
        Self {
            tapes: vec![None],
            nullable: true,
            ..Self::default()
        }
    }

    pub fn read(text: &str) -> Result<Self, String> {
        let mut context = Self::default();
        let wrapped = text.trim().strip_prefix("context<");
        let mut rest = wrapped
            .and_then(|inside| inside.strip_suffix('>'))
            .unwrap_or(text);
        context.labels(&mut rest, 0)?;
        let listed: Option<Vec<Vec<String>>> = context.tapes.iter().cloned().collect();
        context.alphabet = listed.map(|tapes| product(&tapes)).transpose()?;
        let weights = rest.trim().strip_prefix(',').ok_or(SHAPE)?.trim();
        let kind = match weights {
            "z" | "q" | "qmp" => return Ok(context),
            "b" => "Boolean",
            "f2" => "integers modulo 2",
            "r" => "floating-point",
            "log" => "logarithmic",
            _ if weights.ends_with("min") || weights.ends_with("max") => "tropical",
            _ => "in another semiring",
        };
        Err(format!(
            "the weights {} are {kind}: only `z`, `q` and `qmp` lie in the rationals",
            quote(weights)
        ))
    }

    /// Reads one set of labels from the start of `rest`.
    fn labels(&mut self, rest: &mut &str, depth: usize) -> Result<(), String> {
        let (name, after) = split_word(rest.trim_start());
        *rest = after.trim_start();
        self.nullable |= name == "nullableset" || name.starts_with("lan");
        match name {
            "letterset" | "nullableset" | "lat" | "lal" | "lan"
                if rest.starts_with('<') && depth < 8 =>
            {
                loop {
                    *rest = &rest[1..];
                    self.labels(rest, depth + 1)?;
                    *rest = rest.trim_start();
                    if name != "lat" || !rest.starts_with(',') {
                        break;
                    }
                }
                *rest = rest.strip_prefix('>').ok_or(SHAPE)?;
            }
            "lal" | "lan" | "lal_char" | "lan_char" | "lal_string" | "lan_string" | "char"
            | "string" | "char_letters" | "string_letters" => {
                let mut letters = None;
                if let Some(inside) = rest.strip_prefix('(') {
                    *rest = inside;
                    letters = Some(read_alphabet(rest)?).filter(|letters| !letters.is_empty());
                }
                self.tapes.push(letters);
            }
            "" => return Err(SHAPE.into()),
            _ => {
                return Err(format!(
                    "the labels {} are not single letters: only `lal`, `lan` and their tuples are read",
                    quote(name)
                ));
            }
        }
        Ok(())
    }
}

const SHAPE: &str = "a context looks like `lal_char(ab), z`";
