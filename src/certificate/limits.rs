crate::limit::limits! {
    /// A certificate
    FILE = Megabytes(128);
    /// Digits of an integer
    DIGITS = Count(100_000);
    /// Entries and targets of an invariant. A larger one is left out
    INVARIANT_ENTRIES = Count(2_000_000);
    /// A pump's `period` × the length of its word × the WA's states; a stride × the WA's states; and a
    /// CRA's (transitions + states) × (registers + 1)
    STEPS = Count(10_000_000);
    /// For a pump, the bits of L × the square of the length of its relation
    POWER_WORK = Count(100_000_000);
    /// Sums of subspaces in one proof by cases. The checker takes some 10,000 a second
    CHECKED_SUMS = Count(100_000);
}
