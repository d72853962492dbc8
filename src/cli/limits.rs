//! The limits of the command line.

crate::limit::limits! {
    /// The output of `wa eval` and `wa hull`
    LISTING_BYTES = Megabytes(256);
}
