//! The keywords and what they mean. None is reserved: a state or a letter may be called `final`.

/// Where a keyword is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// It opens an item of the file.
    File,
    /// It opens a statement of either kind of block.
    Block,
    /// It opens a statement of a `wa`.
    Wa,
    /// It opens a statement of a `cra`.
    Cra,
    /// It opens an operand of a `let` or an `assert`.
    Series,
    /// It opens a claim.
    Claim,
    /// It follows `is` in a claim.
    Property,
    /// It joins two parts of a statement.
    Link,
}

pub struct Keyword {
    pub word: &'static str,
    pub place: Place,
    /// What an editor inserts, in the snippet syntax that editors share.
    pub snippet: &'static str,
    /// Markdown.
    pub documentation: &'static str,
}

pub fn keyword(word: &str) -> Option<&'static Keyword> {
    KEYWORDS.iter().find(|keyword| keyword.word == word)
}

/// Whether a series of this name must be quoted in an expression.
pub(super) fn is_reserved_in_series(word: &str) -> bool {
    keyword(word).is_some_and(|keyword| {
        word == "registers" || matches!(keyword.place, Place::Series | Place::Claim)
    })
}

pub const KEYWORDS: &[Keyword] = &[
    Keyword {
        word: "wa",
        place: Place::File,
        snippet: "wa ${1:name} {\n  alphabet ${2:a}\n  initial ${3:p}\n  final $3\n  $3 -> $3 on $2 : ${0:2}\n}",
        documentation: "`wa NAME { … }` is a weighted automaton. The value of a word is the sum, over the paths that read it, of the product of their weights.",
    },
    Keyword {
        word: "cra",
        place: Place::File,
        snippet: "cra ${1:name} {\n  alphabet ${2:a}\n  registers ${3:X}\n  initial ${4:q} : $3 := 1\n  $4 -> $4 on $2 : $3 := ${0:2}*$3\n  output $4 : $3\n}",
        documentation: "`cra NAME { … }` is a cost register automaton: a deterministic, total automaton whose transitions update registers.",
    },
    Keyword {
        word: "let",
        place: Place::File,
        snippet: "let ${1:name} = $0",
        documentation: "`let NAME = EXPRESSION` defines a series from others, with `+`, `-`, `*` (Cauchy product), `&` (Hadamard product), `^*` (star), scalars and letters such as `'a'`.",
    },
    Keyword {
        word: "assert",
        place: Place::File,
        snippet: "assert ${1:f} == $0",
        documentation: "`assert CLAIM` is checked on save and by `wa check`: `f == g`, `f(a b) == 2`, `registers(f) <= 1` or `f is sequential`.",
    },
    Keyword {
        word: "field",
        place: Place::Block,
        snippet: "field Q(${1:r}) where $1^2 = ${0:2}",
        documentation: "`field Q(r) where r^2 = 2` puts the weights of this block in a number field. The polynomial must be irreducible. The default is Q.",
    },
    Keyword {
        word: "where",
        place: Place::Link,
        snippet: "where",
        documentation: "`field Q(r) where r^2 = 2` gives the minimal polynomial of the generator.",
    },
    Keyword {
        word: "alphabet",
        place: Place::Block,
        snippet: "alphabet ${0:a, b}",
        documentation: "`alphabet a, b` declares the letters. With it, any other letter is an error.",
    },
    Keyword {
        word: "states",
        place: Place::Block,
        snippet: "states ${0:p, q}",
        documentation: "`states p, q` declares the states. With it, any other state is an error. Their order numbers the rows of matrices.",
    },
    Keyword {
        word: "registers",
        place: Place::Cra,
        snippet: "registers ${0:X, Y}",
        documentation: "`registers X, Y` declares the registers of a `cra`.\n\nIn a claim, `registers(f)` is the fewest registers of a linear CRA for `f`.",
    },
    Keyword {
        word: "initial",
        place: Place::Block,
        snippet: "initial $0",
        documentation: "In a `wa`, `initial p : w` gives `p` an initial weight (1 by default), and `initial [1, 0]` is the initial row.\n\nIn a `cra`, `initial q : X := 1` gives the initial state and values. An unassigned register starts at 0.",
    },
    Keyword {
        word: "final",
        place: Place::Wa,
        snippet: "final $0",
        documentation: "`final p, q : w` gives states a final weight (1 by default). `final [1, 0]` is the final column.",
    },
    Keyword {
        word: "output",
        place: Place::Cra,
        snippet: "output ${1:q} : $0",
        documentation: "`output q : X - 1` is the value of the words that end in `q`. Without it the value is 0.",
    },
    Keyword {
        word: "matrix",
        place: Place::Wa,
        snippet: "matrix ${1:a} [\n  [${2:1, 0}],\n  [${0:0, 1}],\n]",
        documentation: "`matrix a [[…], […]]` gives the weights of the letter `a`: row *i*, column *j* leads from state *i* to state *j*.",
    },
    Keyword {
        word: "on",
        place: Place::Link,
        snippet: "on",
        documentation: "`p -> q on a, b : …` is a transition for each letter. After the colon comes a weight in a `wa`, and simultaneous updates in a `cra`.",
    },
    Keyword {
        word: "import",
        place: Place::Series,
        snippet: "import \"$0\"",
        documentation: "`import \"file\"` is the series in a file, whose path is relative to this document. `import NAME from \"file\"` picks one of several.",
    },
    Keyword {
        word: "from",
        place: Place::Link,
        snippet: "from",
        documentation: "`import NAME from \"file\"` picks one automaton of a file that holds several.",
    },
    Keyword {
        word: "mirror",
        place: Place::Series,
        snippet: "mirror($0)",
        documentation: "`mirror(f)` gives each word the value that `f` gives to its reverse.",
    },
    Keyword {
        word: "rename",
        place: Place::Series,
        snippet: "rename(${1:f}, ${2:a} -> ${0:b})",
        documentation: "`rename(f, a -> b, b -> a)` renames letters, all at once. Words that become equal add their values.",
    },
    Keyword {
        word: "count",
        place: Place::Series,
        snippet: "count(${1:f}, ${0:1})",
        documentation: "`count(f, 2)` sums `f` over track 2, which leaves the letters. It allows for padding with zeros. Tracks are numbered from 1.",
    },
    Keyword {
        word: "swap",
        place: Place::Series,
        snippet: "swap(${1:f}, ${2:1}, ${0:2})",
        documentation: "`swap(f, 2, 3)` exchanges two tracks. Tracks are numbered from 1.",
    },
    Keyword {
        word: "permute",
        place: Place::Series,
        snippet: "permute(${1:f}, ${0:2, 1})",
        documentation: "`permute(f, 3, 1, 2)` reorders the tracks: the new first track is the old third, and so on.",
    },
    Keyword {
        word: "dimension",
        place: Place::Claim,
        snippet: "dimension(${1:f}) == $0",
        documentation: "`dimension(f)` is the number of states of a minimal weighted automaton for `f`.",
    },
    Keyword {
        word: "affine_registers",
        place: Place::Claim,
        snippet: "affine_registers(${1:f}) <= $0",
        documentation: "`affine_registers(f)` is the fewest registers of an affine CRA for `f`.",
    },
    Keyword {
        word: "is",
        place: Place::Link,
        snippet: "is",
        documentation: "`assert f is sequential` and `assert f is not unambiguous` claim a property of the series, whatever automaton gives it.",
    },
    Keyword {
        word: "not",
        place: Place::Property,
        snippet: "not",
        documentation: "`assert f is not sequential` claims that no sequential automaton gives `f`.",
    },
    Keyword {
        word: "sequential",
        place: Place::Property,
        snippet: "sequential",
        documentation: "A series is sequential when some deterministic weighted automaton gives it.",
    },
    Keyword {
        word: "unambiguous",
        place: Place::Property,
        snippet: "unambiguous",
        documentation: "A series is unambiguous when some weighted automaton gives it with at most one accepting path for each word.",
    },
];
