//! The limits on definitions and claims by index, on patterns, and on guessing.

crate::limit::limits! {
    /// The different columns of digits in one step, which is enough for six variables in base 10
    DIGIT_COLUMNS = Count(1 << 20);
    /// Distinct vectors that are searched for a counterexample to an inequality. Past it, the claim
    /// is not settled
    INEQUALITY_VECTORS = Count(1 << 16);
    /// The vectors that `is bounded` lists for each digit order, or that an inequality searches
    ORBIT_BYTES = Megabytes(256);
    /// Terms that are computed for a `sequence` block, and so each number in an index of a rule
    BLOCK_TERMS = Count(1 << 22);
    /// The memory of the terms of a `sequence` block
    BLOCK_BYTES = Megabytes(256);
    /// The first n from which all rules of a `sequence` block apply × the base × the states that
    /// the rules give
    LATE_START_ENTRIES = Count(10_000_000);
    /// Terms from which a `sequence` block is solved where rewriting does not apply
    SOLVED_FROM_TERMS = Count(1 << 16);
    /// A term of a `sequence` block where rewriting does not apply. After a longer one, no more
    /// terms are tried
    SOLVED_FROM_BITS = Bits(1 << 12);
    /// A modulus in `--to recurrences`
    MODULUS = Count(1 << 18);
    /// The order of the recurrence along a pattern
    RECURRENCE_ORDER = Count(1_000);
    /// Different square roots in a side or a divisor of a claim along a pattern
    ROOTS = Count(64);
    /// Different square roots in a product that such a claim computes on the way
    PRODUCT_ROOTS = Count(1 << 14);
    /// The size of such a product
    PRODUCT_BITS = Bits(1 << 22);
    /// The base in `wa guess`
    GUESS_BASE = Count(1 << 16);
    /// The first index in `wa guess`
    GUESS_FIRST_INDEX = Count(1 << 20);
}
