//! What the reader refuses, so that no text can exhaust the stack, the memory or the user's patience.

/// Bytes in one `.wa` text.
pub const SOURCE_BYTES: usize = 128 << 20;
/// Memory for the tree of one text: about five million transitions, or thirty million entries of matrices.
pub const TREE_BYTES: usize = 560 << 20;
/// Parentheses, signs and exponents inside one another. The parser recurses only on these.
pub const NESTING: usize = 100;
/// Digits in one written number, and the size of its decimal exponent.
pub const DIGITS: usize = 20_000;
/// Bits in one computed number, numerator and denominator together.
pub const NUMBER_BITS: u64 = 1 << 18;
/// Bits of numbers that any block may compute, and how many more each byte of its text earns.
pub const BLOCK_BITS: u64 = 1 << 24;
pub const BITS_PER_BYTE: u64 = 64;
/// The items of a file share at most this many times `BLOCK_BITS`.
pub const FULL_SHARES: usize = 16;
/// Bits in the fractions and long integers that repeated transitions add up, in one block.
pub const REPEATED_BITS: u64 = 1 << 19;
/// Terms in the updates and outputs of a CRA, counted once for each letter or state that they are written for.
pub const AFFINE_TERMS: usize = 20_000_000;
/// Degree of any polynomial met while reading a `field` statement.
pub const DEGREE: usize = 64;
/// States, or registers, in one block.
pub const STATES: usize = 2_000_000;
pub const LETTERS: usize = 100_000;
/// States times letters, and for a CRA times its registers plus one.
pub const TABLE_CELLS: usize = 50_000_000;
/// Operands and operators in one `let` or `assert`.
pub const SERIES_TERMS: usize = 4_000;
/// `let`s and `assert`s in one file.
pub const DEFINITIONS: usize = 5_000;
/// Length of a chain of `let`s that use one another.
pub const LET_DEPTH: usize = 1_000;
/// Letters in one word.
pub const WORD_LENGTH: usize = 1_000_000;
/// Diagnostics from parsing a file, or from lowering one block.
pub const DIAGNOSTICS: usize = 200;
/// Memory for the results of all the `let`s of a file, and again for the operands pending in one expression.
pub const SERIES_BYTES: usize = 512 << 20;
