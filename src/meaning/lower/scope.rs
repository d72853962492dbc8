//! The states, letters and registers of a block, numbered by their declaration or else by their first mention.
//! No number depends on a spelling, so renaming leaves the representation as it was.

use std::borrow::Cow;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::automata::Letter;
use crate::syntax::{Code, Item, Role, Sink, Span, quote, read_letter, read_name};

/// The names of one role.
pub struct NameTable<K> {
    pub names: Vec<K>,
    /// Where each name is declared, or else first mentioned.
    pub spans: Vec<Span>,
    pub declared: bool,
}

impl<K: ToString> NameTable<K> {
    pub(super) fn owned(&self) -> Vec<String> {
        self.names.iter().map(K::to_string).collect()
    }
}

pub struct Scope<'a> {
    pub states: NameTable<Cow<'a, str>>,
    pub letters: NameTable<Letter>,
    pub registers: NameTable<&'a str>,
    /// For each mention, its number in its table.
    numbers: Vec<Option<u32>>,
}

impl<'a> Scope<'a> {
    pub fn of(text: &'a str, item: &Item) -> Self {
        Self::checked(text, item, &mut Sink::default())
    }

    pub(super) fn checked(text: &'a str, item: &Item, sink: &mut Sink) -> Self {
        let mut numbering = Numbering {
            text,
            item,
            sink,
            numbers: vec![None; item.mentions.len()],
        };
        Self {
            states: numbering.table(Role::State, read_name),
            letters: numbering.table(Role::Letter, read_letter),
            registers: numbering.table(Role::Register, |name| name),
            numbers: numbering.numbers,
        }
    }

    /// The number of the state, letter or register of a mention, unless it is undeclared.
    pub fn number(&self, mention: usize) -> Option<usize> {
        self.numbers[mention].map(|number| number as usize)
    }
}

struct Numbering<'a, 'b> {
    text: &'a str,
    item: &'b Item,
    sink: &'b mut Sink,
    numbers: Vec<Option<u32>>,
}

impl<'a> Numbering<'a, '_> {
    fn table<K: Hash + Eq + Clone>(
        &mut self,
        role: Role,
        meaning: fn(&'a str) -> K,
    ) -> NameTable<K> {
        let declared = role == Role::Register || self.item.mentions_of(role).any(|m| m.declares);
        let mut table = NameTable {
            names: Vec::new(),
            spans: Vec::new(),
            declared,
        };
        let mut by_meaning = FxHashMap::default();
        // Reading a letter allocates, so each spelling is read once.
        let mut by_spelling: FxHashMap<&str, Option<u32>> = FxHashMap::default();
        for declaring in [true, false] {
            let mentions = self.item.mentions.iter().enumerate();
            for (index, mention) in
                mentions.filter(|(_, m)| m.role == role && m.declares == declaring)
            {
                let written = &self.text[mention.span.range()];
                let known = table.names.len();
                let number = *by_spelling.entry(written).or_insert_with(|| {
                    let name = meaning(written);
                    if (declaring || !declared) && !by_meaning.contains_key(&name) {
                        by_meaning.insert(name.clone(), known as u32);
                        table.names.push(name.clone());
                        table.spans.push(mention.span);
                    }
                    by_meaning.get(&name).copied()
                });
                self.numbers[index] = number;
                if declaring && table.names.len() == known {
                    self.sink.report(
                        Code::Duplicate,
                        mention.span,
                        format!("{} is declared twice", quote(written)),
                    );
                } else if number.is_none() {
                    self.undeclared(role, written, mention.span);
                }
            }
        }
        table
    }

    fn undeclared(&mut self, role: Role, written: &str, span: Span) {
        let (code, statement) = match role {
            Role::State => (Code::UnknownState, "states"),
            Role::Letter => (Code::UnknownLetter, "alphabet"),
            _ => (Code::UnknownRegister, "registers"),
        };
        self.sink.report(
            code,
            span,
            format!("{} is not declared in `{statement}`", quote(written)),
        );
    }
}
