//! The commands and their flags, with the help text.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueHint};

use super::indices::{Base, Indices};
use super::values::{bytes, formats, forms, seconds, targets};
use crate::formats::Format;

#[derive(Parser)]
#[command(
    name = "wa",
    version,
    about = "Weighted automata and cost register automata, with proved answers"
)]
#[command(after_help = "Examples:
  wa analyze powers.wa
  wa convert powers.wa --to linear-cra
  wa convert complexity.mpl --to walnut -o complexity.txt
  wa eval factors.txt --count 1 --at 0..20

Exit status: 0 done, 1 a proved no, 2 bad input or usage, 3 not settled within the time or size limit,
4 an internal error.")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report the minimal dimension, the registers needed, and the hulls
    #[command(after_help = "Examples:
  wa analyze powers.wa --front --explain
  wa analyze factors.txt --count 1 --json
  wa analyze powers.wa --certificate powers.json")]
    Analyze(AnalyzeArgs),
    /// Build an equivalent automaton, or export to another program
    #[command(after_help = "Examples:
  wa convert powers.wa --to linear-cra
  wa convert powers.wa --to affine-cra --states 1
  wa convert powers.wa --to tikz --of linear-cra -o powers.tex
  wa convert complexity.mpl --to walnut --numeration msd_fib")]
    Convert(ConvertArgs),
    /// Build a WA of the least dimension, as `convert --to minimal-wa` does
    Minimize(MinimizeArgs),
    /// List the components of the minimal WA's hull
    #[command(after_help = "Examples:
  wa hull powers.wa --equations
  wa hull powers.wa --affine --length 2")]
    Hull(HullArgs),
    /// Show the editor's diagnostics, and check every claim
    #[command(after_help = "Example:\n  wa check proofs/*.wa")]
    Check(CheckArgs),
    /// Compute the values of words, or the terms of a sequence
    #[command(after_help = "Examples:
  wa eval powers.wa aa 'a^70'
  wa eval powers.wa --first 8
  wa eval factors.txt --count 1 --at 0..15 --at 2^10-1
  wa eval complexity.mpl --numeration msd_fib --at 2024")]
    Eval(EvalArgs),
    /// Prove two series equal, or show a shortest word on which they differ
    #[command(after_help = "Examples:
  wa equiv powers.wa powers.json
  wa equiv all.wa all.wa --name f --name g
  wa equiv factors.txt complexity.mpl --count 1
  wa equiv msd.txt lsd.txt --sequences")]
    Equiv(EquivArgs),
    /// Find the recurrence and the closed form of the values along a pattern of digits
    #[command(after_help = "Example:\n  wa formula factors.txt --count 1 '1 0^k 1'")]
    Formula(FormulaArgs),
    /// Conjecture an automaton from the first terms of a sequence. The result is not proved
    #[command(
        after_help = "Examples:\n  wa guess b002487.txt --numeration msd_2\n  wa guess list.txt --numeration msd_fib --offset 1\n  wa guess table.csv --numeration lsd_3 --column 3"
    )]
    Guess(GuessArgs),
    /// Format .wa files in place
    #[command(after_help = "Examples:\n  wa fmt *.wa\n  wa fmt --check *.wa")]
    Fmt(FmtArgs),
    /// Run the language server on standard input and output
    #[cfg(feature = "lsp")]
    Lsp {
        /// Accepted for clients that pass it, and ignored
        #[arg(long)]
        stdio: bool,
    },
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  wa completions bash > ~/.local/share/bash-completion/completions/wa"
    )]
    Completions { shell: clap_complete::Shell },
}

/// What every command that reads an automaton takes.
#[derive(Args)]
#[command(next_help_heading = "Reading and time")]
pub struct CommonArgs {
    /// Sum over this track, numbered from 1. Give several as 2,3
    #[arg(long, value_name = "TRACK", value_delimiter = ',')]
    pub count: Vec<NonZeroUsize>,
    /// The numeration system, such as msd_fib. Give one for all tracks, or one for each
    #[arg(long, value_name = "SYSTEM")]
    pub numeration: Vec<String>,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Reading and time")]
pub struct LimitArgs {
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Duration,
    /// Let a hull or a basis take this much memory, such as 8G [default: 400M and 1G]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    pub memory: Option<usize>,
}

#[derive(Args)]
pub struct CertificateArgs {
    /// Also write a certificate, from which verify.py confirms the result
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub certificate: Option<PathBuf>,
}

#[derive(Args)]
pub struct OutputArgs {
    /// Write this file, in one step, instead of standard output
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub proof: CertificateArgs,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Reading and time")]
pub struct ChoiceArgs {
    /// Pick one automaton of several, or one variable of an old Walnut file
    #[arg(long)]
    pub name: Option<String>,
    /// Read this format, whatever the extension and the content say
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = formats())]
    pub from: Option<Format>,
}

#[derive(Args)]
pub struct InputArgs {
    /// A file in any format, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    #[command(flatten)]
    pub choice: ChoiceArgs,
    #[command(flatten)]
    pub common: CommonArgs,
}

#[derive(Args)]
pub struct AnalyzeArgs {
    /// Print the report as JSON
    #[arg(long)]
    pub json: bool,
    /// List the optimal pairs of states and registers too
    #[arg(long)]
    pub front: bool,
    /// Say why each bound holds
    #[arg(long)]
    pub explain: bool,
    #[command(flatten)]
    pub proof: CertificateArgs,

    #[command(flatten)]
    pub input: InputArgs,
}

#[derive(Args)]
pub struct ConvertArgs {
    /// A form, written as .wa, or an export format
    #[arg(long, value_name = "TARGET", ignore_case = true, value_parser = targets())]
    pub to: String,
    /// The form to export [default: the automaton as it was read]
    #[arg(long, value_name = "FORM", ignore_case = true, value_parser = forms())]
    pub of: Option<String>,
    /// A CRA with at most this many states
    #[arg(long, value_name = "N")]
    pub states: Option<usize>,
    /// A CRA with at most this many registers
    #[arg(long, value_name = "K")]
    pub registers: Option<usize>,
    #[command(flatten)]
    pub destination: OutputArgs,
    #[command(flatten)]
    pub input: InputArgs,
}

#[derive(Args)]
pub struct MinimizeArgs {
    #[command(flatten)]
    pub destination: OutputArgs,
    #[command(flatten)]
    pub input: InputArgs,
}

#[derive(Args)]
pub struct HullArgs {
    /// Take affine subspaces, not linear ones
    #[arg(long)]
    pub affine: bool,
    /// Show each component by its equations, not by a basis
    #[arg(long)]
    pub equations: bool,
    /// Give an invariant that is stronger than every invariant of length at most C
    #[arg(long, value_name = "C")]
    pub length: Option<NonZeroUsize>,
    /// Take the automaton as it stands, not the minimal WA. For a CRA, the registers' values in each state
    #[arg(long, conflicts_with = "length")]
    pub as_written: bool,
    #[command(flatten)]
    pub input: InputArgs,
}

#[derive(Args)]
pub struct CheckArgs {
    /// Files in any format, or - for standard input
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub proof: CertificateArgs,

    #[command(flatten)]
    pub choice: ChoiceArgs,
    #[command(flatten)]
    pub common: CommonArgs,
}

#[derive(Args)]
pub struct EvalArgs {
    /// The term at this number, such as 5, 2^10-1 or 0..15, or 3,4 for two tracks. Can be repeated
    #[arg(
        long,
        value_name = "N",
        allow_hyphen_values = true,
        conflicts_with = "first"
    )]
    pub at: Vec<Indices>,
    /// List this many first values [default: 16, when no word is given]
    #[arg(long, value_name = "N", conflicts_with = "words")]
    pub first: Option<usize>,
    /// Take numbers for words, written in this system: 2, 10, fib, trib, pell, or with an order as in lsd_2
    #[arg(long, value_name = "SYSTEM")]
    pub base: Option<Base>,
    #[command(flatten)]
    pub input: InputArgs,
    /// Words such as abba, 'a^5 b', '(0,1)(1,1)' or ''. With --base, numbers such as 12, or 3,4 for two tracks
    #[arg(value_name = "WORD", allow_negative_numbers = true, help_heading = None)]
    pub words: Vec<String>,
}

#[derive(Args)]
pub struct EquivArgs {
    /// A file in any format, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub left: PathBuf,
    /// Another file, or the same one
    #[arg(value_hint = ValueHint::FilePath)]
    pub right: PathBuf,
    /// Compare f[n] by number, whatever the digit orders, and show the least n that differs
    #[arg(long)]
    pub sequences: bool,
    #[command(flatten)]
    pub proof: CertificateArgs,
    /// Pick one automaton of several. Give one name for both files, or one for each
    #[arg(long)]
    pub name: Vec<String>,
    /// Read this format. Give one for both files, or one for each
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = formats())]
    pub from: Vec<Format>,
    #[command(flatten)]
    pub common: CommonArgs,
}

#[derive(Args)]
pub struct FormulaArgs {
    /// Print the polynomial, the least k and the formula as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub input: InputArgs,
    /// A word with the exponent k, such as '1 0^k 1' or '1 (0 1)^k'
    #[arg(help_heading = None)]
    pub pattern: String,
}

#[derive(Args)]
pub struct GuessArgs {
    /// A list of terms, a table of n and values such as CSV or a b-file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// The numeration system to write n in, such as msd_2
    #[arg(long, value_name = "SYSTEM")]
    pub numeration: String,
    /// The n of the first term in a list [default: 0]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub offset: Option<i64>,
    /// The column of a table that holds the terms: its number from 1, or its name
    #[arg(long)]
    pub column: Option<String>,
    /// The name of the block [default: conjecture]
    #[arg(long)]
    pub name: Option<String>,
    /// Write this file, in one step, instead of standard output
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Args)]
pub struct FmtArgs {
    /// The files. With -, standard input is formatted to standard output
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Change nothing, list the files that would change, and exit with 1 if there is one
    #[arg(long)]
    pub check: bool,
}
