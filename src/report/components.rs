//! The components of an invariant, as bases or as equations.

use crate::algebra::{Exact, Scalar, SparseVec, Subspace, show_sum};
use crate::automata::Letter;
use crate::invariants::{Class, Invariant};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ComponentStyle {
    Bases,
    Equations,
}

/// One line for each component. `names` are those of the WA's states.
pub fn components<'a>(
    invariant: &'a Invariant,
    names: &'a [String],
    style: ComponentStyle,
) -> impl Iterator<Item = String> + 'a {
    // A state called 3 must not read as a number in an equation.
    let variable = |name: &String| match Letter::Name(name.clone()).to_string() {
        name if name.starts_with(char::is_alphabetic) && !name.contains('-') => name,
        name => format!("x[{name}]"),
    };
    let variables: Vec<_> = names.iter().map(variable).collect();
    invariant.components().map(move |space| match style {
        ComponentStyle::Bases => basis(&space, invariant.class, names.len()),
        ComponentStyle::Equations => equations(&space, invariant.class, &variables),
    })
}

/// The equations that some values of a CRA's registers obey, with whole coefficients.
pub fn register_equations(space: &Subspace, class: Class, registers: &[String]) -> String {
    let forms = space.equations(Exact, registers.len() + class.constants());
    let whole = forms.into_iter().map(|form| {
        let content = form
            .iter()
            .fold(Scalar::ZERO, |content, (_, x)| content.gcd(x));
        form.scaled(&Scalar::ONE.over(&content))
    });
    show_equations(whole, class, registers).unwrap_or_else(|| "any values".into())
}

/// A component as `point` + span(`directions`), in `width` coordinates. A linear one has no point.
pub fn point_and_directions(
    space: &Subspace,
    class: Class,
    width: usize,
) -> (Option<Vec<Scalar>>, Vec<Vec<Scalar>>) {
    // The affine class has one more coordinate, the first, which is 1 on the point.
    let constants = class.constants();
    let dense = |row: &SparseVec| row.to_dense(width + constants).split_off(constants);
    let normalized = |row: &SparseVec| dense(&row.scaled(&Scalar::ONE.over(&row.entries()[0].1)));
    let (point, directions) = space.basis().split_at(constants);
    (
        point.first().map(normalized),
        directions.iter().map(dense).collect(),
    )
}

pub fn basis(space: &Subspace, class: Class, width: usize) -> String {
    let show = |vector: &Vec<Scalar>| {
        let entries: Vec<_> = vector.iter().map(Scalar::to_string).collect();
        format!("[{}]", entries.join(", "))
    };
    let (point, directions) = point_and_directions(space, class, width);
    let mut parts: Vec<_> = point.iter().map(show).collect();
    if !directions.is_empty() {
        let directions: Vec<_> = directions.iter().map(show).collect();
        parts.push(format!("span({})", directions.join(", ")));
    }
    if parts.is_empty() {
        "the origin".into()
    } else {
        parts.join(" + ")
    }
}

/// Each coordinate that is not free, in terms of the free ones.
pub(super) fn equations(space: &Subspace, class: Class, variables: &[String]) -> String {
    let forms = space.equations(Exact, variables.len() + class.constants());
    show_equations(forms, class, variables).unwrap_or_else(|| "the whole space".into())
}

/// Forms that vanish, each solved for its last coordinate, or `None` if there is none. The
/// coordinates that vanish share one equation.
fn show_equations(
    forms: impl IntoIterator<Item = SparseVec>,
    class: Class,
    variables: &[String],
) -> Option<String> {
    let name = |column: usize| {
        column
            .checked_sub(class.constants())
            .map(|index| variables[index].as_str())
    };
    let (mut solved, mut zeros) = (Vec::new(), Vec::new());
    for form in forms {
        let Some(((column, factor), others)) = form.entries().split_last() else {
            continue;
        };
        let left = name(*column as usize).unwrap_or("1");
        let (constant, linear): (Vec<_>, Vec<_>) = others
            .iter()
            .map(|(at, x)| (-x, name(*at as usize)))
            .partition(|term| term.1.is_none());
        if others.is_empty() {
            zeros.push(left);
        } else {
            let terms = linear.iter().chain(&constant).map(|(x, name)| (x, *name));
            let left = show_sum(std::iter::once((factor, Some(left))));
            solved.push(format!("{left} = {}", show_sum(terms)));
        }
    }
    solved.extend((!zeros.is_empty()).then(|| format!("{} = 0", zeros.join(" = "))));
    (!solved.is_empty()).then(|| solved.join(", "))
}
