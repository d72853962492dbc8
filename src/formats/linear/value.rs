//! The right side of an assignment: a literal, inside any constructors and transpositions.

use super::Dialect;
use super::grid::Grid;
use super::scanner::{Alias, Scanner};
use super::sides::{Certainty, Orientation};
use crate::algebra::Scalar;
use crate::formats::draft::check_size;
use crate::formats::{ReadError, limits};

const TRANSPOSITIONS: [&str; 9] = [
    "'",
    ". '",
    ". T",
    ". transpose ( )",
    "^ % T",
    "^ +",
    "^ T",
    "^ t",
    "ᵀ",
];

pub struct Literal {
    pub grid: Grid,
    /// For a vector, whether it is written as a row or as a column, and how firmly.
    pub side: Option<(Orientation, Certainty)>,
}

impl Literal {
    /// A grid that is written with two dimensions.
    fn shaped(grid: Grid) -> Self {
        let side = match (grid.rows, grid.columns) {
            (1, 2..) => Some((Orientation::Row, Certainty::Shape)),
            (2.., 1) => Some((Orientation::Column, Certainty::Shape)),
            _ => None,
        };
        Self { grid, side }
    }

    /// A grid that may be a flat list, which is only weak evidence of a row.
    fn listed(grid: Grid, nested: bool) -> Self {
        let mut value = Self::shaped(grid);
        if !nested && value.grid.rows == 1 {
            value.side = Some((Orientation::Row, Certainty::Habit));
        }
        value
    }

    fn transposed(self) -> Self {
        let turned = |(side, certainty): (Orientation, Certainty)| {
            (side.other(), certainty.max(Certainty::Shape))
        };
        Self {
            grid: self.grid.transposed(),
            side: self.side.map(turned),
        }
    }

    fn is_flat(&self) -> bool {
        self.side
            .is_some_and(|(_, certainty)| certainty == Certainty::Habit)
    }

    fn with_side(self, side: Option<(Orientation, Certainty)>) -> Self {
        Self { side, ..self }
    }
}

/// Reads a value, or returns `None` for an expression of any other kind.
pub fn read(scanner: &mut Scanner, depth: usize) -> Result<Option<Literal>, ReadError> {
    let value = if let Some(close) = scanner.open() {
        let (grid, nested) = scanner.list(close)?;
        Some(Literal::listed(grid, nested))
    } else if scanner.dialect == Dialect::Maple && scanner.eat("<") {
        Some(Literal::shaped(scanner.angles(false)?))
    } else if scanner.dialect == Dialect::Plain && depth == 0 && scanner.sees_number() {
        Some(Literal::listed(scanner.bare_rows()?, false))
    } else if depth < limits::CONSTRUCTOR_NESTING {
        call(scanner, depth)?
    } else {
        None
    };
    let Some(mut value) = value else {
        return Ok(None);
    };
    loop {
        scanner.budget.check()?;
        value = if scanner.any_phrase(&TRANSPOSITIONS) {
            value.transposed()
        } else if value.grid.is_vector() && scanner.any_phrase(&[". row ( )"]) {
            value.with_side(Some((Orientation::Row, Certainty::Declared)))
        } else if value.grid.is_vector() && scanner.any_phrase(&[". column ( )"]) {
            value.with_side(Some((Orientation::Column, Certainty::Declared)))
        } else {
            return Ok(Some(value));
        };
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Constructor {
    /// With the side that it gives.
    Vector(Option<(Orientation, Certainty)>),
    /// With the side that it gives to a flat list.
    Matrix(Option<(Orientation, Certainty)>),
    /// It keeps the shape of its argument.
    Array,
    Transpose,
    Identity,
}

fn constructor(scanner: &mut Scanner) -> Option<Constructor> {
    let declared = |side| Constructor::Vector(Some((side, Certainty::Declared)));
    Some(match scanner.function()? {
        "Vector" if scanner.any_phrase(&["[ row ]"]) => declared(Orientation::Row),
        "Vector" if scanner.any_phrase(&["[ column ]"]) => declared(Orientation::Column),
        "Vector" => Constructor::Vector(Some((Orientation::Column, Certainty::Habit))),
        "vector" => Constructor::Vector(None),
        // A flat list makes a row in Sage, and a column in sympy.
        "Matrix" if scanner.dialect != Dialect::Maple => Constructor::Matrix(None),
        "Matrix" | "matrix" => Constructor::Matrix(Some((Orientation::Row, Certainty::Shape))),
        "array" | "Array" | "asarray" | "sym" => Constructor::Array,
        "Transpose" | "transpose" | "column_matrix" => Constructor::Transpose,
        "identity_matrix" => Constructor::Identity,
        _ => return None,
    })
}

/// Whether a constructor stands here.
pub fn is_call(scanner: &mut Scanner) -> bool {
    scanner.sees(|scanner| constructor(scanner).is_some())
}

/// `matrix(QQ, 2, 2, [...])` and its kin. The ring and the sizes are optional.
fn call(scanner: &mut Scanner, depth: usize) -> Result<Option<Literal>, ReadError> {
    let (Some(constructor), Some(close)) = (constructor(scanner), scanner.open()) else {
        return Ok(None);
    };
    let mut sizes: Vec<(&str, usize)> = Vec::new();
    while let Some([argument]) = scanner.phrase("$ ,") {
        match meaning(scanner, argument) {
            Some(Alias::Size(size)) if sizes.len() < 2 => sizes.push((argument, size)),
            Some(Alias::Rationals | Alias::Field) => {}
            _ => {
                let message = "only literal matrices over `ZZ` and `QQ` are read";
                return Err(scanner.error_on(argument, message));
            }
        }
    }
    let value = match constructor {
        Constructor::Identity if sizes.is_empty() => identity(scanner)?,
        Constructor::Identity => None,
        _ => entries(scanner, constructor, &sizes, depth)?,
    };
    let Some(value) = value else {
        return Ok(None);
    };
    while scanner.eat(",") && !scanner.sees(|scanner| scanner.eat(close)) {
        if scanner
            .attempt(|scanner| harmless_option(scanner, &value.grid))
            .is_none()
        {
            return Ok(None);
        }
    }
    scanner.expect(close)?;
    Ok(match constructor {
        Constructor::Vector(_) if !value.grid.is_vector() => None,
        Constructor::Vector(side) => Some(value.with_side(side)),
        Constructor::Matrix(side) if value.is_flat() => Some(value.with_side(side)),
        Constructor::Matrix(_) | Constructor::Array | Constructor::Identity => Some(value),
        Constructor::Transpose => Some(value.transposed()),
    })
}

/// The ring or the size that an argument stands for.
fn meaning(scanner: &Scanner, argument: &str) -> Option<Alias> {
    match argument.parse() {
        Ok(size) => Some(Alias::Size(size)),
        _ if matches!(argument, "ZZ" | "QQ") => Some(Alias::Rationals),
        _ => scanner.aliases.get(argument).copied(),
    }
}

/// The identity matrix of the size that stands here.
fn identity(scanner: &mut Scanner) -> Result<Option<Literal>, ReadError> {
    let Some(Alias::Size(size)) = scanner.name().and_then(|name| meaning(scanner, name)) else {
        return Ok(None);
    };
    check_size(size, 1)?;
    scanner.counter.add_count(size)?;
    let entries = (0..size).map(|at| (at, at, Scalar::ONE)).collect();
    Ok(Some(Literal::shaped(Grid {
        rows: size,
        columns: size,
        entries,
    })))
}

/// The entries of a constructor, in the shape that its `sizes` give.
fn entries(
    scanner: &mut Scanner,
    constructor: Constructor,
    sizes: &[(&str, usize)],
    depth: usize,
) -> Result<Option<Literal>, ReadError> {
    let shape = match (constructor, sizes) {
        (Constructor::Vector(_), &[(_, size)]) => Some((1, size)),
        (Constructor::Matrix(_), &[(_, rows), (_, columns)]) => Some((rows, columns)),
        _ => None,
    };
    if let Some((rows, columns)) = shape
        && scanner.dialect == Dialect::Python
        && scanner.eat("{")
    {
        check_size(rows.max(columns), 1)?;
        return Ok(Some(Literal::shaped(scanner.sparse(rows, columns)?)));
    }
    let value = read(scanner, depth + 1)?;
    let (Some(&(location, rows)), Some(Literal { grid, .. })) = (sizes.first(), &value) else {
        return Ok(value);
    };
    let whole = grid.size().checked_div(rows).unwrap_or(0);
    let columns = sizes.get(1).map_or(whole, |size| size.1);
    let Some(grid) = value.and_then(|value| value.grid.reshaped(rows, columns)) else {
        let message = format!("the entries do not make a {rows} by {columns} matrix");
        return Err(scanner.error_on(location, message));
    };
    Ok(Some(Literal::shaped(grid)))
}

/// An argument such as `dtype=object`, which changes no entry of `grid`.
fn harmless_option(scanner: &mut Scanner, grid: &Grid) -> Option<()> {
    let [key] = scanner.phrase("$ =")?;
    let harmless = match (key, scanner.function()?) {
        ("sparse" | "immutable", _) => true,
        ("dtype", "object" | "Fraction" | "float" | "float64") => true,
        ("dtype", "int" | "int64") => grid.entries.iter().all(|entry| entry.2.is_integer()),
        _ => false,
    };
    harmless.then_some(())
}
