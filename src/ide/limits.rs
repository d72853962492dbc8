//! The limits of the editor features, which the playground shares.

crate::limit::limits! {
    /// The text that an action inserts. `wa convert` writes a larger result
    EDIT_BYTES = Megabytes(4);
    /// Weights or transitions that a quick fix writes
    FIX_WEIGHTS = Count(100_000);
    /// Diagnostics in a selection that get quick fixes
    FIXED_DIAGNOSTICS = Count(10);
    /// Corrections that are offered for a misspelt name
    SUGGESTIONS = Count(3);
    /// Bytes of a name for which corrections are offered
    CORRECTED_NAME_BYTES = Count(100);
    /// States of a drawing in the preview
    DRAWN_STATES = Count(150);
    /// Transitions of a drawing in the preview
    DRAWN_TRANSITIONS = Count(600);
    /// Letters of a word to evaluate in the editor. `wa eval` takes a longer one
    WORD_LETTERS = Count(10_000);
    /// Letters × registers in the run that is shown for a word. Past it, only the value is shown
    RUN_VALUES = Count(1 << 18);
    /// All the numbers of the run that is shown for a word
    RUN_BITS = Bits(1 << 24);
    /// First terms in a hover
    HOVER_TERMS = Count(16);
    /// First terms in the preview
    PREVIEW_TERMS = Count(128);
    /// Characters of a term in a hover or the preview. The list ends before a longer one
    TERM_CHARS = Count(1000);
    /// Components of the hull in a hover
    HOVER_COMPONENTS = Count(6);
    /// Milliseconds to find the equations of a CRA's registers, in the hover on a state
    HOVER_INVARIANT_MS = Count(500);
    /// The minimal dimension up to which a hover shows the hull
    HOVER_COORDINATES = Count(24);
    /// Lines of equations under one reason in a hover
    HOVER_EQUATIONS = Count(10);
    /// Lines that the hover on a state or a register quotes
    HOVER_USES = Count(12);
    /// Characters of a heading or a line of code in a hover. The rest is cut
    HOVER_LINE_CHARS = Count(240);
    /// Characters of a paragraph in a hover. The rest is cut
    HOVER_PARAGRAPH_CHARS = Count(1000);
    /// A certificate that the editor saves. `wa analyze --certificate` writes a larger one
    CERTIFICATE_BYTES = Megabytes(64);
    /// Diagnostics of one file, in the editor and in the playground. Errors go first
    DIAGNOSTICS = Count(1000);
}
