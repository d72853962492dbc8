crate::limit::limits! {
    /// A certificate
    FILE = Megabytes(128);
    /// Digits of an integer
    DIGITS = Count(100_000);
    /// Entries and targets of an invariant. A larger one is left out
    INVARIANT_ENTRIES = Count(2_000_000);
    /// The letters of a pumped loop or a stride, times the dimension; and the entries of a CRA
    STEPS = Count(10_000_000);
    /// The bits of a pump's exponent, times the square of its relation's degree
    POWER_WORK = Count(100_000_000);
    /// Sums of subspaces in one proof by cases. The checker takes some 10,000 a second
    CHECKED_SUMS = Count(100_000);
}
