//! Which of two vectors is the row. Their shapes or their names must say so: it is never guessed.

use super::value::Literal;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Orientation {
    Row,
    Column,
}

/// Why a vector counts as a row or as a column, from the weakest reason.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// A flat list, which people write for either.
    Habit,
    /// A matrix with one row or one column.
    Shape,
    /// A word such as the `row` of `Vector[row]`.
    Declared,
}

impl Orientation {
    pub fn other(self) -> Self {
        match self {
            Self::Row => Self::Column,
            Self::Column => Self::Row,
        }
    }
}

const ROWS: [&str; 9] = [
    "lambda", "lambda_", "lam", "lmbda", "λ", "left", "initial", "init", "row",
];
const COLUMNS: [&str; 6] = ["rho", "ρ", "right", "final", "column", "col"];
/// Of any two of these, the earlier is the row.
const IN_ORDER: [&str; 3] = ["u", "v", "w"];
/// The same holds within each of these. Beside another name they say nothing.
const FIRST_AND_LAST: [[&str; 2]; 2] = [["alpha", "omega"], ["α", "ω"]];

/// The orientation that a name implies, whatever the other vector is called.
fn side_of(name: &str) -> Option<Orientation> {
    let name = name.to_lowercase();
    let row = ROWS.contains(&&*name).then_some(Orientation::Row);
    row.or(COLUMNS.contains(&&*name).then_some(Orientation::Column))
}

fn rank(names: &[&str], name: &str) -> Option<usize> {
    let name = name.to_lowercase();
    names.iter().position(|&usual| usual == name)
}

pub fn is_vector_name(name: &str) -> bool {
    side_of(name).is_some() || rank(&IN_ORDER, name).is_some()
}

/// The side of the first of two vectors, given what is known of each.
fn of_first(first: Option<Orientation>, second: Option<Orientation>) -> Option<Orientation> {
    match (first, second) {
        _ if first == second => None,
        _ => first.or(second.map(Orientation::other)),
    }
}

/// The side of the first vector, or why it cannot be told.
pub fn decide(vectors: [(&str, &Literal); 2]) -> Result<Orientation, &'static str> {
    let [(first_name, first), (second_name, second)] = vectors;
    let at_least = |least: Certainty| {
        let side = |value: &Literal| Some(value.side.filter(|side| side.1 >= least)?.0);
        (side(first), side(second))
    };
    let opposite = |least| matches!(at_least(least), (Some(a), Some(b)) if a != b);
    let (firm_first, firm_second) = at_least(Certainty::Shape);
    let by_shape = of_first(firm_first, firm_second);
    let by_meaning = of_first(side_of(first_name), side_of(second_name));
    let earlier = |names: &[&str]| match (rank(names, first_name), rank(names, second_name)) {
        (Some(a), Some(b)) if a < b => Some(Orientation::Row),
        (Some(a), Some(b)) if a > b => Some(Orientation::Column),
        _ => None,
    };
    let by_order =
        earlier(&IN_ORDER).or_else(|| FIRST_AND_LAST.iter().find_map(|pair| earlier(pair)));
    match (by_shape, by_meaning.or(by_order)) {
        (Some(shape), _) if opposite(Certainty::Declared) => Ok(shape),
        // With one entry each, the order changes no value.
        (_, names) if first.grid.size() == 1 => Ok(names.unwrap_or(Orientation::Row)),
        (Some(shape), _) if by_meaning.is_none() && opposite(Certainty::Habit) => Ok(shape),
        (Some(shape), Some(names)) if shape != names => {
            Err("their names and their shapes disagree")
        }
        (Some(side), _) | (_, Some(side)) => Ok(side),
        (None, None) => Err("neither their names nor their shapes say"),
    }
}
