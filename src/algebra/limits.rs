crate::limit::limits! {
    /// The degree of a number field
    FIELD_DEGREE = Count(24);
    /// A coefficient of the polynomial that defines a number field, numerator and denominator together
    FIELD_COEFFICIENT = Bits(128);
    /// The basis in a minimization or a test of equivalence, and twice the residues of its numbers.
    /// `--memory` replaces it
    BASIS = Megabytes(1024);
}
