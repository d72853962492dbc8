//! The built-in functions of `let` and `assert`. A new one takes an entry here, and its
//! implementation in `meaning::evaluate::functions`.
//! The parser, completion, hover and colours all read this table.

use super::keywords::{Keyword, KeywordContext};

/// What a function takes. All but `Numbers` say what follows a first series.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arguments {
    Nothing,
    Series,
    /// Exactly so many tracks, or else at least one.
    Tracks(Option<usize>),
    LetterPairs,
    /// So many numbers, which may depend on indices, and no series.
    Numbers(usize),
}

impl Arguments {
    /// How many of the arguments are expressions.
    pub fn operands(self) -> usize {
        match self {
            Self::Nothing | Self::Tracks(_) | Self::LetterPairs => 1,
            Self::Series => 2,
            Self::Numbers(count) => count,
        }
    }
}

pub struct FunctionEntry {
    pub keyword: Keyword,
    pub arguments: Arguments,
    /// It completes "`name` takes …".
    pub usage: &'static str,
}

macro_rules! functions {
    ($($variant:ident $word:literal, $arguments:expr, $usage:literal, $snippet:literal, $help:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Function {
            $($variant,)*
        }

        impl Function {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn entry(self) -> FunctionEntry {
                use Arguments::*;
                let (word, arguments, usage, snippet, documentation) = match self {
                    $(Self::$variant => ($word, $arguments, $usage, $snippet, $help),)*
                };
                let keyword = Keyword { word, context: KeywordContext::Series, snippet, documentation };
                FunctionEntry { keyword, arguments, usage }
            }
        }
    };
}

functions! {
    Sqrt "sqrt", Numbers(1), "one number: `sqrt(5)`", "sqrt($0)",
        "`sqrt(5)` may stand in a claim along a pattern, as `wa formula` prints it. \
         A weight with a root needs a `field`.";
    Mirror "mirror", Nothing, "one series: `mirror(f)`", "mirror($0)",
        "`mirror(f)` gives each word the value that `f` gives to its reverse. \
         The digit order turns too, so the sequence stays the same.";
    Reverse "reverse", Nothing, "one series: `reverse(f)`", "reverse($0)",
        "`reverse(f)` is `mirror(f)`.";
    Hadamard "hadamard", Series, "two series: `hadamard(f, g)`", "hadamard(${1:f}, ${0:g})",
        "`hadamard(f, g)` is `f & g`: it multiplies the values on each word.";
    Rename "rename", LetterPairs, "a series and pairs of letters: `rename(f, a -> b)`",
        "rename(${1:f}, ${2:a} -> ${0:b})",
        "`rename(f, a -> b, b -> a)` renames letters, all at once. \
         Words that become equal add their values.";
    Count "count", Tracks(None), "a series and tracks: `count(f, 2)`", "count(${1:f}, ${0:1})",
        "`count(f, 2)` sums `f` over the numerals on track 2, which leaves the letters. \
         It allows for padding with zeros. Tracks are numbered from 1.";
    Swap "swap", Tracks(Some(2)), "a series and two tracks: `swap(f, 1, 2)`",
        "swap(${1:f}, ${2:1}, ${0:2})",
        "`swap(f, 2, 3)` exchanges two tracks. Tracks are numbered from 1.";
    Permute "permute", Tracks(None),
        "a series and its tracks in their new order: `permute(f, 3, 1, 2)`",
        "permute(${1:f}, ${0:2, 1})",
        "`permute(f, 3, 1, 2)` reorders the tracks: the new first track is the old third, and so on.";
}

impl Function {
    pub fn named(word: &str) -> Option<Self> {
        let mut all = Self::ALL.iter().copied();
        all.find(|function| function.entry().keyword.word == word)
    }
}
