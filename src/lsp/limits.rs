//! The limits of the language server.

crate::limit::limits! {
    /// States of one block in the outline
    OUTLINE_STATES = Count(500);
    /// Characters of a name in the outline. The rest is cut
    OUTLINE_NAME_CHARS = Count(80);
    /// Matches of a search for symbols in the workspace, which also stops after 1 s
    WORKSPACE_SYMBOLS = Count(500);
    /// A closed file that the search for symbols reads
    SEARCHED_FILE_BYTES = Megabytes(4);
    /// Milliseconds in the typing budget or the save budget, which is one day. A larger setting
    /// counts as this
    BUDGET_MS = Count(24 * 3600 * 1000);
}
