//! The kinds of series that a program defines.

use super::{Author, Entry, size};
use crate::plain::number::Number;
use crate::plain::numerals::System;
use crate::plain::scope::{is_well_scoped, occurrences};
use crate::plain::signature::{of_indexed, of_sequence, of_words};
use crate::program::{Body, Definition, Index, Name, Rule, Sequence, Signature, Term};

type Make = fn(&mut Author) -> Option<Definition>;

/// A program starts with the first of these, so that it has a sequence.
pub const BLOCKS: &[Entry<Make>] = &[
    ("wa", 1, |author| wa(author, 1)),
    ("wa of several tracks", 3, |author| {
        let tracks = author.pick(&[2, 2, 3]);
        wa(author, tracks)
    }),
    ("countable wa", 3, countable_wa),
    ("cra", 3, cra),
    ("word automaton", 3, word_automaton),
];

pub const DERIVED: &[Entry<Make>] = &[
    ("let", 9, on_words),
    ("let f[n]", 12, |author| by_index(author, 1)),
    ("let f[m, n]", 3, |author| by_index(author, 2)),
    ("countable f[m, n]", 2, countable_table),
    ("sequence", 6, sequence),
];

impl Author {
    pub(super) fn define(&mut self, table: &[Entry<Make>]) {
        let small = |author: &mut Self, make: Make| {
            make(author).filter(|definition| definition.size <= size::DEFINITION)
        };
        let mut attempts = std::iter::repeat_with(|| self.draw(table, small));
        let mut definition = attempts.find_map(|x| x).expect("the attempts do not end");
        definition.features = std::mem::take(&mut self.features);
        self.program.definitions.push(definition);
    }

    fn next_name(&self) -> Name {
        self.program.names[self.program.definitions.len()]
    }

    fn definition(&self, signature: Signature, body: Body) -> Definition {
        Definition {
            name: self.next_name(),
            size: size::of_body(&self.program, &body),
            signature,
            body,
            is_countable: false,
            features: Vec::new(),
        }
    }

    fn indexed(&mut self, variables: Vec<Name>, term: Term) -> Option<Definition> {
        is_well_scoped(&self.program, &occurrences(&term), &variables, false).then_some(())?;
        let stated = self.one_in(4).then(|| self.numeration());
        let signature = of_indexed(&self.program, &variables, &term, stated)?;
        let body = Body::Indexed {
            variables,
            term,
            stated,
        };
        Some(self.definition(signature, body))
    }
}

fn wa(author: &mut Author, tracks: usize) -> Option<Definition> {
    let (signature, size) = (author.signature(tracks), author.pick(&[1, 2, 2, 2, 3]));
    let body = Body::Wa(author.wa(&signature, size));
    Some(author.definition(signature, body))
}

fn countable_wa(author: &mut Author) -> Option<Definition> {
    let mut signature = author.regular_signature(2);
    match author.rng.u32(..8) {
        0 => signature.systems.clear(),
        1 => signature.systems[1] = None,
        2 => {
            signature.systems[0] = None;
            let letters = signature.alphabet.iter_mut();
            letters.filter(|x| x[0] == "0").for_each(|x| x[0] = "a");
        }
        3 => signature.alphabet.push(vec!["1", "7"]),
        _ => {}
    }
    let body = Body::Wa(author.countable_wa(&signature));
    Some(Definition {
        is_countable: true,
        ..author.definition(signature, body)
    })
}

fn cra(author: &mut Author) -> Option<Definition> {
    let (signature, (states, registers)) =
        (author.signature(1), author.pick(&[(1, 1), (1, 2), (2, 1)]));
    let body = Body::Cra(author.cra(&signature, states, registers));
    Some(author.definition(signature, body))
}

/// A CRA with no register and whole outputs.
fn word_automaton(author: &mut Author) -> Option<Definition> {
    let (signature, states) = (author.signature(1), author.pick(&[2, 3]));
    let mut cra = author.cra(&signature, states, 0);
    let output = |_| Some(vec![Number::from(author.rng.i64(-1..4))]);
    cra.outputs = (0..states).map(output).collect();
    Some(author.definition(signature, Body::Cra(cra)))
}

fn on_words(author: &mut Author) -> Option<Definition> {
    let tracks = author.series_that(|_| true)?.signature.tracks();
    let words = author.scoped_words(tracks, 2)?;
    let signature = of_words(&author.program, &words);
    Some(author.definition(signature, Body::Words(words)))
}

fn by_index(author: &mut Author, tracks: usize) -> Option<Definition> {
    let variables = author.variables(tracks);
    let term = if author.program.system.has_order() {
        author.compound(&variables, 3 - tracks)?
    } else {
        author.term(&variables, 3 - tracks)?
    };
    author.indexed(variables, term)
}

/// `let t[m, n] = f[m - n + 1] * …`, which is 0 for n > m + 1.
fn countable_table(author: &mut Author) -> Option<Definition> {
    author.program.system.has_addition().then_some(())?;
    let variables = author.variables(2);
    let falling = Index::variable(variables[0]).plus(-1, variables[1]);
    let falling = falling.shifted(author.rng.i64(0..2));
    let guard = Term::At(author.sequence(1)?, vec![falling]);
    let term = guard.times(author.term(&variables, 0)?);
    Some(Definition {
        is_countable: true,
        ..author.indexed(variables, term)?
    })
}

fn sequence(author: &mut Author) -> Option<Definition> {
    let System::Base(base) = author.program.system else {
        return None;
    };
    let (name, variable) = (author.next_name(), author.variable());
    let declares_field = author.program.field.is_some() && author.rng.bool();
    let modulus = if base == 2 && author.one_in(4) {
        4
    } else {
        base
    };
    let (mut values, mut rules) = (Vec::new(), Vec::new());
    for residue in 0..modulus {
        let (multiple, shift) = (author.pick(&[1, modulus / base]), author.rng.i64(-1..2));
        let own = |index| Term::At(name, vec![index]);
        let factor = match author.program.field {
            Some(field) if field.generator == variable => Term::Integer(2),
            _ => author.constant(),
        };
        let mut right = factor.times(own(Index::number(shift).plus(multiple, variable)));
        match author.rng.u32(..4) {
            0 => right = right.minus(own(Index::variable(variable))),
            1 => right = right.plus(author.term(&[variable], 0)?),
            _ => {}
        }
        let descends = |&n: &i64| multiple * n + shift.max(0) < modulus * n + residue;
        let from = (0..).find(descends)? + i64::from(author.one_in(6));
        values.extend((0..from).map(|n| (modulus * n + residue, author.constant())));
        rules.push(Rule {
            modulus,
            residue,
            right,
            from,
        });
    }
    let is_sound = |term: &Term, variables: &[Name]| {
        is_well_scoped(
            &author.program,
            &occurrences(term),
            variables,
            declares_field,
        )
    };
    let is_sound = variable != name
        && values.iter().all(|value| is_sound(&value.1, &[]))
        && rules.iter().all(|rule| is_sound(&rule.right, &[variable]));
    let block = Sequence {
        declares_field,
        variable,
        values,
        rules,
    };
    let signature = of_sequence(author.numeration(), 1, declares_field);
    is_sound.then(|| author.definition(signature, Body::Sequence(block)))
}
