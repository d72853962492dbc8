//! The limits on `.wa` text, so that none can exhaust the stack, the memory or the user's patience.
//! The parser enforces some, and `meaning` the others.

crate::limit::limits! {
    /// A `.wa` text
    SOURCE_BYTES = Megabytes(128);
    /// A `.wa` text once it is parsed, which is about 5 million transitions or 30 million matrix
    /// entries
    TREE_BYTES = Megabytes(560);
    /// Parentheses, signs or powers inside one another in `.wa` text, and groups in a word
    NESTING = Count(100);
    /// States, or registers, in a block
    BLOCK_STATES = Count(2_000_000);
    /// Letters in a block or in a file of another program, and tuples of digits in `--to walnut`
    LETTERS = Count(100_000);
    /// Terms in the updates and outputs of a `cra`. Each counts once for each letter or state that
    /// it is written for
    AFFINE_TERMS = Count(20_000_000);
    /// Digits of a number in `.wa` text, and its decimal exponent
    DIGITS = Count(20_000);
    /// All computed weights of one block. A file of more than 16 items shares 16 times as much
    BLOCK_BITS = Bits(1 << 24);
    /// What a block may compute beyond that, for each byte of its text
    BITS_PER_BYTE = Bits(64);
    /// Fractions and long integers that a block's repeated transitions add up
    REPEATED_BITS = Bits(1 << 19);
    /// The degree of a polynomial that is met on the way in a `field` statement
    DEGREE = Count(64);
    /// Letters in a word
    WORD_LENGTH = Count(1_000_000);
    /// Operands and operators in one `let`, `assert` or rule
    SERIES_TERMS = Count(4_000);
    /// The depth of an expression with indices
    INDEXED_DEPTH = Count(200);
    /// `let`s, `sequence`s and `assert`s in a file
    DEFINITIONS = Count(5_000);
    /// A chain of `let`s that use one another
    LET_DEPTH = Count(1_000);
    /// The results of all `let`s of a file, and again the operands that wait in one expression
    SERIES_BYTES = Megabytes(512);
    /// Diagnostics of each severity, for the syntax and for each block
    DIAGNOSTICS = Count(200);
}

/// In a file of up to so many items, each gets the whole of [`BLOCK_BITS`].
pub const FULL_SHARES: usize = 16;
