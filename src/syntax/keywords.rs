//! The keywords and what they mean. None is reserved: a state or a letter may be called `final`.

use std::sync::LazyLock;

use super::functions::Function;

/// Where a keyword is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeywordContext {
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

#[derive(Clone)]
#[cfg_attr(not(any(feature = "lsp", feature = "web")), expect(dead_code))]
pub struct Keyword {
    pub word: &'static str,
    pub context: KeywordContext,
    /// What an editor inserts, in the snippet syntax that editors share.
    pub snippet: &'static str,
    /// Markdown.
    pub documentation: &'static str,
}

pub fn keyword(word: &str) -> Option<&'static Keyword> {
    KEYWORDS.iter().find(|keyword| keyword.word == word)
}

/// The figure that a claim such as `rank(f) <= 2` is about. A new one takes a variant, its word in
/// `NAMED` and an entry in `WORDS`. It is decided in `meaning::evaluate::claim`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Dimension,
    Rank,
    Registers,
    AffineRegisters,
    AdditiveRegisters,
}

impl Measure {
    pub(super) const NAMED: &[(&str, Self)] = &[
        ("dimension", Self::Dimension),
        ("rank", Self::Rank),
        ("registers", Self::Registers),
        ("affine_registers", Self::AffineRegisters),
        ("additive_registers", Self::AdditiveRegisters),
    ];
}

/// What follows `is` in a claim. A new one is added as a [`Measure`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    Sequential,
    Unambiguous,
    Bounded,
}

impl Property {
    pub(super) const NAMED: &[(&str, Self)] = &[
        ("sequential", Self::Sequential),
        ("unambiguous", Self::Unambiguous),
        ("bounded", Self::Bounded),
    ];
}

/// Whether a series of this name must be quoted in an expression. The list is that of the first
/// release, and never grows: a file's own name wins over every later function.
pub(super) fn is_reserved_in_series(word: &str) -> bool {
    matches!(
        word,
        "import"
            | "mirror"
            | "rename"
            | "count"
            | "swap"
            | "permute"
            | "dimension"
            | "registers"
            | "affine_registers"
    )
}

/// The words of the language, and then the built-in functions.
pub static KEYWORDS: LazyLock<Vec<Keyword>> = LazyLock::new(|| {
    let functions = Function::ALL
        .iter()
        .map(|function| function.entry().keyword);
    WORDS.iter().cloned().chain(functions).collect()
});

const WORDS: &[Keyword] = &[
    Keyword {
        word: "wa",
        context: KeywordContext::File,
        snippet: "wa ${1:name} {\n  alphabet ${2:a}\n  initial ${3:p}\n  final $3\n  $3 -> $3 on $2 : ${0:2}\n}",
        documentation: "`wa NAME { … }` is a weighted automaton. The value of a word is the sum, over the paths that read it, of the product of their weights.",
    },
    Keyword {
        word: "cra",
        context: KeywordContext::File,
        snippet: "cra ${1:name} {\n  alphabet ${2:a}\n  registers ${3:X}\n  initial ${4:q} : $3 := 1\n  $4 -> $4 on $2 : $3 := ${0:2}*$3\n  output $4 : $3\n}",
        documentation: "`cra NAME { … }` is a cost register automaton: a deterministic, total automaton whose transitions update registers.",
    },
    Keyword {
        word: "let",
        context: KeywordContext::File,
        snippet: "let ${1:name} = $0",
        documentation: "`let NAME = EXPRESSION` defines a series from others, with `+`, `-`, `*` (Cauchy product), `&` (Hadamard product), `^*` (star), scalars and letters such as `'a'`.",
    },
    Keyword {
        word: "assert",
        context: KeywordContext::File,
        snippet: "assert ${1:f} == $0",
        documentation: "`assert CLAIM` is checked on save and by `wa check`: `f == g`, `f(a b) == 2`, `registers(f) <= 1` or `f is sequential`.",
    },
    Keyword {
        word: "field",
        context: KeywordContext::Block,
        snippet: "field Q(${1:r}) where $1^2 = ${0:2}",
        documentation: "`field Q(r) where r^2 = 2` puts the weights of this block in a number field. The polynomial must be irreducible. The default is Q.",
    },
    Keyword {
        word: "where",
        context: KeywordContext::Link,
        snippet: "where",
        documentation: "`field Q(r) where r^2 = 2` gives the minimal polynomial of the generator.",
    },
    Keyword {
        word: "alphabet",
        context: KeywordContext::Block,
        snippet: "alphabet ${0:a, b}",
        documentation: "`alphabet a, b` declares the letters. With it, any other letter is an error.",
    },
    Keyword {
        word: "states",
        context: KeywordContext::Block,
        snippet: "states ${0:p, q}",
        documentation: "`states p, q` declares the states. With it, any other state is an error. Their order numbers the rows of matrices.",
    },
    Keyword {
        word: "registers",
        context: KeywordContext::Cra,
        snippet: "registers ${0:X, Y}",
        documentation: "`registers X, Y` declares the registers of a `cra`.\n\nIn a claim, `registers(f)` is the fewest registers of a linear CRA for `f`.",
    },
    Keyword {
        word: "initial",
        context: KeywordContext::Block,
        snippet: "initial $0",
        documentation: "In a `wa`, `initial p : w` gives `p` an initial weight (1 by default), and `initial [1, 0]` is the initial row.\n\nIn a `cra`, `initial q : X := 1` gives the initial state and values. An unassigned register starts at 0.",
    },
    Keyword {
        word: "final",
        context: KeywordContext::Wa,
        snippet: "final $0",
        documentation: "`final p, q : w` gives states a final weight (1 by default). `final [1, 0]` is the final column.",
    },
    Keyword {
        word: "output",
        context: KeywordContext::Cra,
        snippet: "output ${1:q} : $0",
        documentation: "`output q : X - 1` is the value of the words that end in `q`. Without it the value is 0.",
    },
    Keyword {
        word: "matrix",
        context: KeywordContext::Wa,
        snippet: "matrix ${1:a} [\n  [${2:1, 0}],\n  [${0:0, 1}],\n]",
        documentation: "`matrix a [[…], […]]` gives the weights of the letter `a`: row *i*, column *j* leads from state *i* to state *j*.",
    },
    Keyword {
        word: "on",
        context: KeywordContext::Link,
        snippet: "on",
        documentation: "`p -> q on a, b : …` is a transition for each letter. After the colon comes a weight in a `wa`, and simultaneous updates in a `cra`.",
    },
    Keyword {
        word: "import",
        context: KeywordContext::Series,
        snippet: "import \"$0\"",
        documentation: "`import \"file\"` is the series in a file, whose path is relative to this document. `import NAME from \"file\"` picks one of several.",
    },
    Keyword {
        word: "from",
        context: KeywordContext::Link,
        snippet: "from",
        documentation: "`import NAME from \"file\"` picks one automaton of a file that holds several.",
    },
    Keyword {
        word: "dimension",
        context: KeywordContext::Claim,
        snippet: "dimension(${1:f}) == $0",
        documentation: "`dimension(f)` is the number of states of a minimal weighted automaton for `f`.",
    },
    Keyword {
        word: "affine_registers",
        context: KeywordContext::Claim,
        snippet: "affine_registers(${1:f}) <= $0",
        documentation: "`affine_registers(f)` is the fewest registers of an affine CRA for `f`.",
    },
    Keyword {
        word: "additive_registers",
        context: KeywordContext::Claim,
        snippet: "additive_registers(${1:f}) <= $0",
        documentation: "`additive_registers(f)` is the fewest registers of a CRA for `f` whose updates are `X := Y + c` and whose outputs are `X + c`. It is an error if there is none.",
    },
    Keyword {
        word: "is",
        context: KeywordContext::Link,
        snippet: "is",
        documentation: "`assert f is sequential` and `assert f is not unambiguous` claim a property of the series, whatever automaton gives it.",
    },
    Keyword {
        word: "not",
        context: KeywordContext::Property,
        snippet: "not",
        documentation: "`assert f is not sequential` claims that no sequential automaton gives `f`.",
    },
    Keyword {
        word: "sequential",
        context: KeywordContext::Property,
        snippet: "sequential",
        documentation: "A series is sequential when some deterministic weighted automaton gives it.",
    },
    Keyword {
        word: "unambiguous",
        context: KeywordContext::Property,
        snippet: "unambiguous",
        documentation: "A series is unambiguous when some weighted automaton gives it with at most one accepting path for each word.",
    },
    Keyword {
        word: "bounded",
        context: KeywordContext::Property,
        snippet: "bounded",
        documentation: "`assert f is bounded` is decided for a sequence of integers. Once it is checked, the hover lists the values taken, or digits along which they grow.",
    },
    Keyword {
        word: "sequence",
        context: KeywordContext::File,
        snippet: "sequence ${1:s} {\n  numeration ${2:msd_2}\n  $1[0] = ${3:0}\n  $1[2*n] = $1[n]\n  $1[2*n + 1] = ${0:$1[n] + 1}\n}",
        documentation: "`sequence NAME { … }` is the one sequence that obeys all its rules, such as `s[0] = 0` and `s[2*n + 1] = s[n] + s[n + 1]`.",
    },
    Keyword {
        word: "numeration",
        context: KeywordContext::Block,
        snippet: "numeration ${0:msd_2}",
        documentation: "`numeration lsd_2` says how the letters write a number, so that `f[10]` has a meaning. Give one system for all tracks, or one for each.",
    },
    Keyword {
        word: "as",
        context: KeywordContext::Link,
        snippet: "as ${0:msd_2}",
        documentation: "`f as lsd_2` gives a series a numeration system. It binds loosest.",
    },
    Keyword {
        word: "for",
        context: KeywordContext::Link,
        snippet: "for ${1:n} >= $0",
        documentation: "`for n >= 2` makes a claim or a rule start there, and not at 0.",
    },
    Keyword {
        word: "sum",
        context: KeywordContext::Series,
        snippet: "sum(${1:i} < ${2:n}, $0)",
        documentation: "`sum(i < n, f[i])` adds terms. The range is `i < …`, `i <= …`, `i + j == …`, or `i` alone for all numbers.",
    },
    Keyword {
        word: "rank",
        context: KeywordContext::Claim,
        snippet: "rank(${1:f}) == $0",
        documentation: "`rank(f)` is the minimal dimension of the sequence `f[n]`, whatever leading zeros do to `f`. With no numeration system it is `dimension(f)`.",
    },
];
