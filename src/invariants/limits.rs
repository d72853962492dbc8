crate::limit::limits! {
    /// A hull. The linear and the affine hull each get that much, and `--memory` replaces it. Past
    /// it, the report keeps the bounds proved so far
    HULL = Megabytes(400);
    /// A hull while you type. The setting `analysis.memoryMb` replaces it
    HULL_WHILE_TYPING = Megabytes(96);
    /// A hull once the report's other figures are settled without it, or a twelfth of `--memory` if
    /// that is more. With one letter its size is known beforehand, and it is listed if it fits the
    /// full limit. `wa hull` always goes on to the full limit
    OPTIONAL_HULL = Megabytes(32);
    /// A hull once the registers are settled, when a front is sought
    OPTIONAL_HULL_FOR_FRONT = Megabytes(8);
    /// A hull once the figures are settled, while you type or in a conversion
    OPTIONAL_HULL_WHILE_TYPING = Megabytes(4);
    /// The search for fewer states, or a third of `--memory`
    STATE_SEARCH = Megabytes(128);
    /// Seconds for the search for fewer states, in a conversion with no size given
    BRIEF_SEARCH_SECONDS = Count(1);
    /// `wa hull --length`. `--memory` replaces it
    SHORT_INVARIANT = Megabytes(512);
}
