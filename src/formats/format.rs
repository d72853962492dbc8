//! The formats that are read, and how a file's format is recognized.

use std::path::Path;

use super::{ReadError, signs, vcsn, walnut};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// This program's own format (.wa)
    Wa,
    /// Walnut's matrices for Maple (.mpl)
    Mpl,
    /// Walnut's matrices for MATLAB (.m)
    Matlab,
    /// Walnut's matrices for Mathematica (.wl)
    Wolfram,
    /// Walnut's matrices for Sage (.sage)
    Sage,
    /// Walnut's automata and word automata (.txt)
    Walnut,
    /// Plain lambda, mu and rho
    Matrices,
    /// Vcsn's list of transitions (.daut)
    Daut,
    /// Vcsn's DOT (.gv, .dot)
    Gv,
    /// The JSON form (.json)
    Json,
}

/// The first statement tells the format, and it lies within this many bytes of the comments before it.
const SAMPLE: usize = 4096;

impl Format {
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
            "daut" => Self::Daut,
            "gv" | "dot" => Self::Gv,
            "json" => Self::Json,
            _ => Self::by_content(text).ok_or_else(|| unrecognized(text))?,
        })
    }

    fn by_content(text: &str) -> Option<Self> {
        let code = without_leading_comments(text);
        let sample = signs::plain(
            &code[..code
                .char_indices()
                .nth(SAMPLE)
                .map_or(code.len(), |(at, _)| at)],
        );
        let line = sample.lines().next()?.split('#').next()?.trim();
        let (word, rest) = sample.split_at(
            sample
                .find(|c: char| !c.is_alphanumeric() && c != '_')
                .unwrap_or(sample.len()),
        );
        let rest: String = rest.split_whitespace().collect();
        let follows = |start: &str| rest.starts_with(start);
        Some(match word {
            "wa" | "cra" | "let" | "assert" => Self::Wa,
            "lambda" | "λ" | "mu" | "μ" | "rho" | "ρ" if follows("=") || follows("[") => {
                Self::Matrices
            }
            "with" if follows("(") => Self::Mpl,
            "from" if follows("sage.") => Self::Sage,
            "" if follows("{\"") => Self::Json,
            _ if word.eq_ignore_ascii_case("digraph") => Self::Gv,
            _ if vcsn::daut::context(line).is_some() || line.starts_with('$') => Self::Daut,
            _ if follows(":=") => Self::Mpl,
            _ if follows("=matrix(") => Self::Sage,
            _ if follows("={") => Self::Wolfram,
            _ if follows("=[") => Self::Matlab,
            _ if walnut::is_header(line) => Self::Walnut,
            _ if line.contains("->") && sample.contains('$') => Self::Daut,
            _ => return None,
        })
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
        code => ReadError::on(
            text,
            code,
            "no known format starts like this: if it is one, name it with `--from`",
        ),
    }
}
