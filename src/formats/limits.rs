//! The limits on the files that are read and written.

crate::limit::limits! {
    /// Any file that is read, and the output of `--to mpl`
    FILE_BYTES = Megabytes(320);
    /// States in a file of another program
    STATES = Count(1_000_000);
    /// Transitions in a file of another program, also after `*`, classes, determinization and the
    /// removal of `\e`. A long number counts as several. It also holds for `--to walnut`
    TRANSITIONS = Count(10_000_000);
    /// Lines or edges in a file of Vcsn's
    VCSN_EDGES = Count(4_000_000);
    /// Values in a JSON file, which is about 5 million transitions
    JSON_VALUES = Count(25_000_000);
    /// Different ways to write a letter in a Walnut automaton
    WALNUT_LABELS = Count(1_000_000);
    /// Digits of a number in a file of another program
    DIGITS = Count(100_000);
    /// A decimal exponent in a file of another program
    EXPONENT = Count(400);
    /// Subgraphs inside one another in Vcsn's DOT
    SUBGRAPH_NESTING = Count(64);
    /// Constructors of matrices, or Sage's lists and calls, inside one another
    CONSTRUCTOR_NESTING = Count(8);
    /// Parts between underscores in the name of a matrix
    NAME_PARTS = Count(256);
    /// An entry of the row in Walnut's leading-zeros loop
    LOOP_BITS = Bits(1 << 20);
    /// The terms given to `wa guess`
    TERMS = Count(1_000_000);
    /// Cells in the table given to `wa guess`
    TERM_CELLS = Count(5_000_000);
    /// States in `--to latex`
    LATEX_STATES = Count(100);
    /// Entries of all matrices in `--to latex`
    LATEX_ENTRIES = Count(1_000_000);
    /// States in `--to tikz`
    TIKZ_STATES = Count(100);
    /// Lines of labels in `--to tikz`
    TIKZ_LINES = Count(1_000);
    /// Characters in one line of a label in `--to tikz`
    TIKZ_LINE_CHARACTERS = Count(500);
    /// Characters in a label in `--to dot`. A longer one is cut
    DOT_LABEL_CHARACTERS = Count(2_000);
}
