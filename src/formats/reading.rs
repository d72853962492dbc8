//! What every reader is given, and what it gives back.

use std::path::Path;

use super::{Files, NoFiles, ReadError, ReadMessage};
use crate::automata::{Automaton, Numeration};
use crate::budget::Budget;

/// What the user states about a file, and where it lies.
#[derive(Clone, Copy)]
pub struct ReadOptions<'a> {
    /// Picks one of several: a variable of Walnut's, a series of Sage's or a part of AT&T text.
    pub variable: Option<&'a str>,
    /// Picks the end of the word that Walnut's loop pads. The result does not take these systems.
    pub numeration: &'a [Numeration],
    /// Where custom bases are looked up, beside `path`.
    pub files: &'a dyn Files,
    pub path: Option<&'a Path>,
    /// Systems that are taken by their names, and not looked up.
    pub defined: &'a [Option<Numeration>],
}

impl Default for ReadOptions<'_> {
    fn default() -> Self {
        Self {
            variable: None,
            numeration: &[],
            files: &NoFiles,
            path: None,
            defined: &[],
        }
    }
}

/// An automaton from another program.
pub struct Imported {
    /// Its name, where the file has one.
    pub name: Option<String>,
    pub automaton: Automaton,
    pub warnings: Vec<ReadMessage>,
}

/// One file while it is read.
pub(super) struct Reading<'a> {
    pub text: &'a str,
    pub options: &'a ReadOptions<'a>,
    pub budget: &'a Budget,
    pub warnings: Vec<ReadMessage>,
}

impl<'a> Reading<'a> {
    pub fn new(text: &'a str, options: &'a ReadOptions<'a>, budget: &'a Budget) -> Self {
        Self {
            text,
            options,
            budget,
            warnings: Vec::new(),
        }
    }

    /// Warns about `part`, a slice of the text.
    pub fn warn(&mut self, part: &str, message: impl Into<String>) {
        self.warnings
            .push(ReadMessage::on(self.text, part, message));
    }

    /// A fault at `part`, a slice of the text.
    pub fn error(&self, part: &str, message: impl Into<String>) -> ReadError {
        ReadError::on(self.text, part, message)
    }
}
