//! What a name means. It is the first of these: the variable of a sum whose summand it stands in, a
//! variable of the definition or the claim, the generator of its own block's field, a series of the
//! file, the generator of another block's field.

use crate::program::{Comparison, Index, Name, Program, Term, Words};

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// In an index, the bound of a sum or an exponent, where only a variable can stand.
    Index,
    /// Where a number stands.
    Value,
    /// Where a series stands.
    Series,
    /// The same, inside a sum whose variable has that name.
    HiddenSeries,
    /// The name of a function, which gives way to a series.
    Function,
}

pub type Occurrence = (Name, Place);

/// The names in a term, apart from the variables of its sums.
pub fn occurrences(term: &Term) -> Vec<Occurrence> {
    let in_index = |index: &Index| {
        let names = index.multiples.iter();
        names.map(|part| (part.1, Place::Index)).collect::<Vec<_>>()
    };
    let inner = term.operands().into_iter().flat_map(occurrences);
    match term {
        Term::Name(name) => vec![(name, Place::Value)],
        Term::At(name, indices) => {
            let variables = indices.iter().flat_map(in_index);
            variables.chain([(*name, Place::Series)]).collect()
        }
        Term::On(name, groups) => {
            let variables = groups.iter().flat_map(|group| in_index(&group.1));
            variables.chain([(*name, Place::Series)]).collect()
        }
        Term::Exponential(_, exponent) => in_index(exponent),
        Term::Sum(binder, _) => {
            let own = binder.variables();
            let escaping = inner.filter_map(|(name, place)| match place {
                Place::Index | Place::Value if own.contains(&name) => None,
                Place::Series if own.contains(&name) => Some((name, Place::HiddenSeries)),
                _ => Some((name, place)),
            });
            let bound = binder.bound().into_iter().flat_map(in_index);
            let function = ("sum", Place::Function);
            bound.chain(escaping).chain([function]).collect()
        }
        _ => inner.collect(),
    }
}

pub fn occurrences_in_words(series: &Words) -> Vec<Occurrence> {
    let mut found = match series {
        Words::Named(name) => vec![(*name, Place::Series)],
        Words::Number(term) | Words::Scaled(term, _) => occurrences(term),
        _ => Vec::new(),
    };
    found.extend(series.operands().into_iter().flat_map(occurrences_in_words));
    found
}

pub fn occurrences_in_sides(comparison: &Comparison) -> Vec<Occurrence> {
    [
        occurrences(&comparison.left),
        occurrences(&comparison.right),
    ]
    .concat()
}

/// The variables of a claim: the names in its indices, and after `for`.
pub fn free_variables(found: &[Occurrence], floors: &[(Name, i64)]) -> Vec<Name> {
    let in_indices = found.iter().filter(|found| found.1 == Place::Index);
    let mut names: Vec<Name> = floors.iter().map(|floor| floor.0).collect();
    names.extend(in_indices.map(|found| found.0));
    names.sort_unstable();
    names.dedup();
    names
}

fn names_field(program: &Program, found: &[Occurrence]) -> bool {
    program.definitions.iter().any(|definition| {
        definition.signature.has_field && found.contains(&(definition.name, Place::Series))
    })
}

/// Whether each name in a line with these variables means something that can stand where it does.
/// The generator needs a series over its field in the line, or a `field` in the line's block.
pub fn is_well_scoped(
    program: &Program,
    found: &[Occurrence],
    variables: &[Name],
    declares_field: bool,
) -> bool {
    let is_generator = |name: &Name| program.field.is_some_and(|field| field.generator == *name);
    let names_field = names_field(program, found);
    found.iter().all(|(name, place)| match place {
        Place::Index | Place::Value if variables.contains(name) => true,
        Place::Index | Place::HiddenSeries => false,
        Place::Value if declares_field => is_generator(name),
        Place::Value => names_field && is_generator(name) && !program.names.contains(name),
        Place::Series => !variables.contains(name),
        Place::Function => !program.names.contains(name),
    })
}

pub fn is_sound_claim(program: &Program, comparison: &Comparison) -> bool {
    let found = occurrences_in_sides(comparison);
    let variables = free_variables(&found, &comparison.floors);
    is_well_scoped(program, &found, &variables, false)
}

fn bound_variables(term: &Term) -> Vec<Name> {
    let own = match term {
        Term::Sum(binder, _) => binder.variables(),
        _ => Vec::new(),
    };
    let inner = term.operands().into_iter().flat_map(bound_variables);
    inner.chain(own).collect()
}

/// A variable of the claim that has the name of a series, or of the generator of a field in use.
pub fn hiding_variable(program: &Program, comparison: &Comparison) -> Option<Name> {
    let found = occurrences_in_sides(comparison);
    let field = program.field.filter(|_| names_field(program, &found));
    let variables = [
        free_variables(&found, &comparison.floors),
        bound_variables(&comparison.left),
        bound_variables(&comparison.right),
    ];
    variables.concat().into_iter().find(|name| {
        program.names.contains(name) || field.is_some_and(|field| field.generator == *name)
    })
}
