//! A `.wa` program as a tree. Names stay as written, and `plain::scope` says what they mean.

mod file;
mod print;

use crate::plain::number::{Field, Number};
use crate::plain::numerals::{Numeration, System};

pub type Name = &'static str;
/// One symbol for each track.
pub type Letter = Vec<&'static str>;
pub type Word = Vec<Letter>;

pub struct Program {
    /// The system of most of its series, in either digit order.
    pub system: System,
    /// The one number field that its blocks may declare.
    pub field: Option<Field>,
    /// The names of all its series, which are known before the first is defined.
    pub names: Vec<Name>,
    /// Each uses earlier ones only.
    pub definitions: Vec<Definition>,
    pub claims: Vec<Claim>,
    /// Whether the text has each definition above those that it uses.
    pub is_top_down: bool,
}

impl Program {
    pub fn definition(&self, name: Name) -> &Definition {
        let found = self.definitions.iter().find(|known| known.name == name);
        found.expect("a program names only its own series")
    }
}

#[derive(Clone)]
pub struct Definition {
    pub name: Name,
    pub signature: Signature,
    pub body: Body,
    /// Whether the sum over its last track is complete after one more leading zero.
    pub is_countable: bool,
    /// Roughly its number of states.
    pub size: usize,
    /// The entries of the generator's tables that went into it.
    pub features: Vec<&'static str>,
}

#[derive(Clone)]
pub struct Signature {
    pub alphabet: Vec<Letter>,
    /// One for each track, or none at all.
    pub systems: Vec<Option<Numeration>>,
    /// Whether a line that names the series may use the generator.
    pub has_field: bool,
}

impl Signature {
    pub fn tracks(&self) -> usize {
        self.alphabet[0].len()
    }

    /// The system of each track, if the series can be read at numbers.
    pub fn numerations(&self) -> Option<Vec<Numeration>> {
        let all: Vec<Numeration> = self.systems.iter().copied().collect::<Option<_>>()?;
        let order = all.first()?.order;
        all.iter().all(|track| track.order == order).then_some(all)
    }
}

#[derive(Clone)]
pub enum Body {
    Wa(Wa),
    Cra(Cra),
    Sequence(Sequence),
    Words(Words),
    Indexed {
        variables: Vec<Name>,
        term: Term,
        stated: Option<Numeration>,
    },
}

#[derive(Clone)]
pub struct Wa {
    pub states: Vec<Name>,
    pub initial: Vec<Number>,
    /// In the order of the alphabet.
    pub matrices: Vec<Vec<Vec<Number>>>,
    pub terminal: Vec<Number>,
    /// Whether it is written as transitions, and not as matrices.
    pub is_graph: bool,
}

/// A coefficient for each register, and then the constant.
pub type Affine = Vec<Number>;

/// It starts in its first state.
#[derive(Clone)]
pub struct Cra {
    pub states: Vec<Name>,
    pub registers: Vec<Name>,
    pub initial: Vec<Number>,
    /// By state, and then by letter.
    pub steps: Vec<Vec<Step>>,
    pub outputs: Vec<Option<Affine>>,
}

#[derive(Clone)]
pub struct Step {
    pub target: usize,
    /// A register without one keeps its value.
    pub updates: Vec<Option<Affine>>,
}

/// Each term is among the values, or follows by one rule from earlier terms.
#[derive(Clone)]
pub struct Sequence {
    pub declares_field: bool,
    pub variable: Name,
    pub values: Vec<(i64, Term)>,
    pub rules: Vec<Rule>,
}

/// `s[modulus*n + residue] = right for n >= from`.
#[derive(Clone)]
pub struct Rule {
    pub modulus: i64,
    pub residue: i64,
    pub right: Term,
    pub from: i64,
}

/// An expression whose value is a series. Its numbers are terms without variables.
#[derive(Clone)]
pub enum Words {
    Named(Name),
    Word(Word),
    Number(Term),
    Scaled(Term, Box<Words>),
    Divided(Box<Words>, i64),
    Negated(Box<Words>),
    Binary(WordOperator, Box<Words>, Box<Words>),
    Power(Box<Words>, u32),
    Star(Box<Words>),
    /// With the name of the function, which has two.
    Mirror(Name, Box<Words>),
    Rename(Box<Words>, Vec<(Letter, Letter)>),
    /// Tracks are numbered from 0 here, and from 1 in the text.
    Swap(Box<Words>, usize, usize),
    Permute(Box<Words>, Vec<usize>),
    Count(Box<Words>, usize),
    As(Box<Words>, Numeration),
}

#[derive(Clone, Copy, PartialEq)]
pub enum WordOperator {
    Add,
    Subtract,
    Cauchy,
    /// `f & g`.
    Hadamard,
    /// `hadamard(f, g)`.
    HadamardCall,
}

impl Words {
    pub fn with(self, operator: WordOperator, other: Self) -> Self {
        Self::Binary(operator, self.into(), other.into())
    }

    pub fn operands(&self) -> Vec<&Self> {
        match self {
            Self::Named(_) | Self::Word(_) | Self::Number(_) => Vec::new(),
            Self::Binary(_, left, right) => vec![left, right],
            Self::Scaled(_, operand)
            | Self::Divided(operand, _)
            | Self::Negated(operand)
            | Self::Power(operand, _)
            | Self::Star(operand)
            | Self::Mirror(_, operand)
            | Self::Rename(operand, _)
            | Self::Swap(operand, ..)
            | Self::Permute(operand, _)
            | Self::Count(operand, _)
            | Self::As(operand, _) => vec![operand],
        }
    }
}

/// An expression whose value is a number, once its variables have values.
#[derive(Clone)]
pub enum Term {
    Integer(i64),
    /// A rational, as `wa` would print it.
    Rational(num_rational::BigRational),
    /// A variable or the generator.
    Name(Name),
    At(Name, Vec<Index>),
    /// The value on a word, or along a pattern: groups of letters, each with its exponent.
    On(Name, Vec<(Word, Index)>),
    Binary(Operator, Box<Term>, Box<Term>),
    Divided(Box<Term>, i64),
    Power(Box<Term>, u32),
    /// `(-2)^(k + 1)`, beside a pattern.
    Exponential(i64, Index),
    Sum(Binder, Box<Term>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
}

#[derive(Clone)]
pub enum Binder {
    Below(Name, Index),
    UpTo(Name, Index),
    Pairs(Name, Name, Index),
    /// The summand is a product whose first factor is a term at a falling index.
    All(Name),
}

impl Binder {
    pub fn variables(&self) -> Vec<Name> {
        match *self {
            Self::Below(name, _) | Self::UpTo(name, _) | Self::All(name) => vec![name],
            Self::Pairs(first, second, _) => vec![first, second],
        }
    }

    pub fn bound(&self) -> Option<&Index> {
        match self {
            Self::Below(_, bound) | Self::UpTo(_, bound) | Self::Pairs(_, _, bound) => Some(bound),
            Self::All(_) => None,
        }
    }
}

impl Term {
    pub fn plus(self, other: Self) -> Self {
        Self::Binary(Operator::Add, self.into(), other.into())
    }

    pub fn minus(self, other: Self) -> Self {
        Self::Binary(Operator::Subtract, self.into(), other.into())
    }

    pub fn times(self, other: Self) -> Self {
        Self::Binary(Operator::Multiply, self.into(), other.into())
    }

    pub fn power(self, exponent: u32) -> Self {
        Self::Power(self.into(), exponent)
    }

    pub fn summed(self, binder: Binder) -> Self {
        Self::Sum(binder, self.into())
    }

    pub fn operands(&self) -> Vec<&Self> {
        match self {
            Self::Integer(_) | Self::Rational(_) | Self::Name(_) => Vec::new(),
            Self::At(..) | Self::On(..) | Self::Exponential(..) => Vec::new(),
            Self::Binary(_, left, right) => vec![left, right],
            Self::Divided(operand, _) | Self::Power(operand, _) | Self::Sum(_, operand) => {
                vec![operand]
            }
        }
    }
}

/// Whole multiples of variables, plus a constant.
#[derive(Clone)]
pub struct Index {
    pub multiples: Vec<(i64, Name)>,
    pub constant: i64,
}

impl Index {
    pub fn number(constant: i64) -> Self {
        Self {
            multiples: Vec::new(),
            constant,
        }
    }

    pub fn variable(name: Name) -> Self {
        Self::number(0).plus(1, name)
    }

    pub fn plus(mut self, multiple: i64, name: Name) -> Self {
        self.multiples.push((multiple, name));
        self
    }

    pub fn shifted(mut self, shift: i64) -> Self {
        self.constant += shift;
        self
    }
}

pub struct Claim {
    pub statement: Statement,
    /// Its entry in the generator's table of claims.
    pub kind: &'static str,
    /// Its truth, where the construction tells it and a search might not.
    pub truth: Option<bool>,
}

pub enum Statement {
    Terms(Comparison),
    /// With `==` or `!=`.
    Series(Words, Relation, Words),
    Bounded {
        term: Term,
        is_denied: bool,
    },
    /// Such as `rank(f) >= 2`.
    Figure(Name, Name, Relation, usize),
}

pub struct Comparison {
    pub left: Term,
    pub relation: Relation,
    pub right: Term,
    /// What follows `for`: variables, each with its least value.
    pub floors: Vec<(Name, i64)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}
