//! The limits of the reasons that are shown for a figure.

crate::limit::limits! {
    /// Components or suffixes that one reason lists, in `--explain` and in a hover
    LISTED_IN_REASON = Count(8);
    /// Characters of a component or a word in a reason. The rest is cut
    REASON_CHARS = Count(160);
}
