//! A Vcsn context, such as `lal_char(ab), z`: what the labels and the weights are.

use super::label::{product, read_class};
use crate::formats::ReadError;
use crate::syntax::quote;

pub struct Context {
    /// The letters of each tape, where the context lists them. There is one tape, except in `lat<...>`.
    pub tapes: Vec<Option<Vec<String>>>,
    /// Whether a transition may read the empty word.
    pub nullable: bool,
}

impl Context {
    /// For a file that gives none.
    pub fn inferred() -> Self {
        Self {
            tapes: vec![None],
            nullable: true,
        }
    }

    pub fn read(text: &str) -> Result<Self, String> {
        let mut context = Self {
            tapes: Vec::new(),
            nullable: false,
        };
        let mut rest = text;
        context.labels(&mut rest, 0)?;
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
        let text = rest.trim_start();
        let (name, after) = text.split_at(
            text.find(|c: char| !c.is_alphanumeric() && c != '_')
                .unwrap_or(text.len()),
        );
        *rest = after.trim_start();
        self.nullable |= name == "nullableset" || name.starts_with("lan");
        match name {
            "letterset" | "nullableset" | "lat" | "lan" if rest.starts_with('<') && depth < 8 => {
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
            | "char_letters" | "string_letters" => {
                let mut letters = None;
                if let Some(inside) = rest.strip_prefix('(') {
                    *rest = inside;
                    letters = Some(read_class(rest, ')')?).filter(|letters| !letters.is_empty());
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

    /// The whole alphabet if the context lists it. Otherwise the transitions bring the letters.
    pub fn letters(&self) -> Result<Vec<Vec<String>>, ReadError> {
        let tapes: Option<Vec<Vec<String>>> = self.tapes.iter().cloned().collect();
        tapes.map_or(Ok(Vec::new()), |tapes| {
            product(&tapes).map_err(ReadError::new)
        })
    }
}

const SHAPE: &str = "a context looks like `lal_char(ab), z`";
