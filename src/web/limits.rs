//! The limits of the playground's engine.

crate::limit::limits! {
    /// Coloured tokens. The rest of a longer text stays plain
    COLOURED_TOKENS = Count(200_000);
}
