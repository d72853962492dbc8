//! The formats that are read, and how a file's format is recognized.

use std::path::Path;

use super::error::head;
use super::{ReadError, att, linear, signs, vcsn, walnut};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Wa,
    Mpl,
    Matlab,
    Wolfram,
    Sage,
    Numpy,
    Walnut,
    Matrices,
    Daut,
    Gv,
    Att,
    Json,
}

/// The first statement tells the format, and it lies within this many bytes of the comments before it.
const SAMPLE: usize = 4096;

impl Format {
    pub const ALL: [Self; 12] = [
        Self::Wa,
        Self::Mpl,
        Self::Matlab,
        Self::Wolfram,
        Self::Sage,
        Self::Numpy,
        Self::Walnut,
        Self::Matrices,
        Self::Daut,
        Self::Gv,
        Self::Att,
        Self::Json,
    ];

    fn entry(self) -> (&'static str, &'static str) {
        match self {
            Self::Wa => ("wa", "This program's own format (.wa)"),
            Self::Mpl => ("mpl", "Matrices for Maple, typed or Walnut's (.mpl)"),
            Self::Matlab => ("matlab", "The same for MATLAB (.m)"),
            Self::Wolfram => ("wolfram", "The same for Mathematica (.wl)"),
            Self::Sage => ("sage", "The same for Sage (.sage)"),
            Self::Numpy => ("numpy", "Matrices for numpy or sympy (.py)"),
            Self::Walnut => ("walnut", "Walnut's automata and word automata (.txt)"),
            Self::Matrices => ("matrices", "Matrices in plain text"),
            Self::Daut => ("daut", "Vcsn's list of transitions (.daut)"),
            Self::Gv => ("gv", "Vcsn's DOT (.gv, .dot)"),
            Self::Att => ("att", "AT&T text, with weights that add and multiply"),
            Self::Json => ("json", "The JSON form (.json)"),
        }
    }

    /// The word for it after `--from`.
    pub fn name(self) -> &'static str {
        self.entry().0
    }

    #[cfg(feature = "cli")]
    pub fn description(self) -> &'static str {
        self.entry().1
    }

    /// The format with this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        let mut all = Self::ALL.into_iter();
        all.find(|format| format.name().eq_ignore_ascii_case(name))
    }

    /// The format of a file. Its content decides where the extension does not.
    pub fn detect(path: Option<&Path>, text: &str) -> Result<Self, ReadError> {
        let extension = path
            .and_then(Path::extension)
            .map(|extension| extension.to_string_lossy().to_lowercase());
        Ok(match extension.as_deref().unwrap_or_default() {
            "wa" => Self::Wa,
            "mpl" => Self::Mpl,
            // Mathematica's packages end in `.m` too.
            "m" if Self::by_content(text) == Some(Self::Wolfram) => Self::Wolfram,
            "m" => Self::Matlab,
            "wl" => Self::Wolfram,
            "sage" => Self::Sage,
            "py" => Self::Numpy,
            "daut" => Self::Daut,
            "gv" | "dot" => Self::Gv,
            "json" => Self::Json,
            "att" if att::starts(text) => return Err(unrecognized(text)),
            _ => Self::by_content(text).ok_or_else(|| unrecognized(text))?,
        })
    }

    fn by_content(text: &str) -> Option<Self> {
        let sample = signs::plain(head(without_leading_comments(text), SAMPLE));
        let line = sample.lines().next()?.split('#').next()?.trim();
        let (word, rest) = signs::split_word(&sample);
        let rest: String = rest.split_whitespace().collect();
        let follows = |start: &str| rest.starts_with(start);
        Some(match word {
            "wa" | "cra" | "let" | "assert" => Self::Wa,
            "sequence" if rest.contains('{') && !follows("=") && !follows(":=") => Self::Wa,
            "with" if follows("(") => Self::Mpl,
            "restart" if follows(";") || follows(":") => Self::Mpl,
            "clear" | "clc" if !line.contains("->") => Self::Matlab,
            "Clear" | "ClearAll" if follows("[") => Self::Wolfram,
            "from" if follows("sage.") => Self::Sage,
            "sage" if follows(":") => Self::Sage,
            "import" | "from" if line.contains("import ") => Self::Numpy,
            _ if follows("(") && linear::sage::is_mentioned(word) => Self::Sage,
            "" if follows("{\"") => Self::Json,
            "" if follows("\\[") => Self::Wolfram,
            _ if word.eq_ignore_ascii_case("digraph") => Self::Gv,
            _ if vcsn::daut::context(line).is_some() || line.starts_with('$') => Self::Daut,
            _ if !word.is_empty()
                && [":=", "=", "[", "(", "{"].into_iter().any(follows)
                && line.contains('=') =>
            {
                Self::of_assignments(&rest)
            }
            _ if walnut::starts(&sample) => Self::Walnut,
            _ if line.contains("->") && sample.contains('$') => Self::Daut,
            _ => return None,
        })
    }

    /// The language of assignments, given without blanks and from the end of the first name.
    fn of_assignments(code: &str) -> Self {
        let (target, value) = code.split_once('=').unwrap_or_default();
        let calls = [
            "=np.", "=numpy.", "=array(", "=matrix(", "=Matrix(", "=vector(", "=dict(",
        ];
        if target.ends_with(':') {
            Self::Mpl
        } else if calls.iter().any(|call| code.contains(call)) || linear::sage::is_mentioned(code) {
            Self::Sage
        } else if value.starts_with('{') && !code.contains(":[") && !value.starts_with("{}") {
            Self::Wolfram
        } else if value.starts_with('[') && code.contains("];") {
            Self::Matlab
        } else {
            Self::Matrices
        }
    }
}

/// Skips the comments of every format.
fn without_leading_comments(mut text: &str) -> &str {
    loop {
        text = text
            .trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}' || c == '\u{200B}');
        let block = |open, close| Some(text.strip_prefix(open)?.split_once(close)?.1);
        text = match block("(*", "*)").or_else(|| block("/*", "*/")) {
            Some(rest) => rest,
            None if text.starts_with(['#', '%']) || text.starts_with("//") => {
                text.split_once(['\n', '\r']).unwrap_or_default().1
            }
            None => return text,
        };
    }
}

fn unrecognized(text: &str) -> ReadError {
    match without_leading_comments(text) {
        "" => ReadError::new("the file holds no automaton"),
        code if att::starts(code) => ReadError::on(
            text,
            code,
            "this looks like AT&T text, which does not name its semiring and is usually tropical. If its weights add and multiply as numbers, read it with `--from att`",
        ),
        code => ReadError::on(
            text,
            code,
            "no known format starts like this: if it is one, name it with `--from`",
        ),
    }
}
