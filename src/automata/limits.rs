//! The limits on automata, and on the numbers that they compute.

crate::limit::limits! {
    /// States in the result of one operation, such as a product
    STATES = Count(1_000_000);
    /// States × letters in any automaton: a block, a file of another program, or the result of an
    /// operation. For a CRA it is states × letters × (registers + 1)
    TABLE_CELLS = Count(50_000_000);
    /// The weights in the result of one operation, which is about 10 million transitions
    RESULT_BYTES = Megabytes(320);
    /// A weight that `.wa` text or a `let` computes, such as `2^70`, and a power in a claim along a
    /// pattern. Numerator and denominator count together
    WEIGHT_BITS = Bits(1 << 18);
    /// A value while a word is read
    VALUE_BITS = Bits(1 << 22);
    /// States of a relation between indices, such as m = 2n + 1, or of the automaton of a system's
    /// numerals
    DFA_STATES = Count(500_000);
    /// Transitions of a relation between indices, or of the automaton of a system's numerals
    DFA_TRANSITIONS = Count(10_000_000);
    /// Counting numerals outside the bases k, which is enough for numbers of about 30,000 bits
    NUMERAL_COUNT_BYTES = Megabytes(256);
    /// Pairs of states in the test of whether an automaton is unambiguous as it is written
    STATE_PAIRS = Count(1 << 22);
    /// Runs of one letter in the word of a comment `reached by`. A longer word is shown by its end
    /// and its length
    ACCESS_WORD_RUNS = Count(60);
}
