//! The limits of the library.

crate::limit::limits! {
    /// Imports inside imports. They may form no cycle
    IMPORT_DEPTH = Count(16);
    /// Entries that `Series::matrices`, or its Python form, writes out
    DENSE_ENTRIES = Count(1 << 26);
    /// A number given to `wa eval --at` or `--base`, or to evaluate at in the editor. That is 5,000
    /// digits
    INDEX_BITS = Bits(16_610);
    /// Names of a file's automata that a message lists
    LISTED_NAMES = Count(20);
}
