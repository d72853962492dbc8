crate::limit::limits! {
    /// The degree of a number field
    FIELD_DEGREE = Count(24);
    /// A coefficient of the polynomial that defines a number field, numerator and denominator together
    FIELD_COEFFICIENT = Bits(128);
    /// The degree up to which the polynomial of a closed form is fully factored. Above it, only
    /// linear and quadratic factors are sure to be split off
    FULLY_FACTORED_DEGREE = Count(64);
    /// The basis in a minimization or a test of equivalence. Its residues modulo primes may take half
    /// as much. `--memory` replaces it
    BASIS = Megabytes(1024);
}
