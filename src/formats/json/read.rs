//! Reads the JSON form. Values stay raw until they are used, which keeps numbers exact and lets
//! every error point into the text.

use std::fmt;
use std::hash::Hash;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::{CONSTANT, VERSION};
use crate::algebra::{NumberField, Scalar, SparseVec};
use crate::automata::{Affine, Automaton, Cra, Letter, Signature, Transition, common_width};
use crate::budget::Budget;
use crate::formats::draft::{Draft, WeightCounter, check_size, within};
use crate::formats::reading::Reading;
use crate::formats::{Imported, ReadError, ReadOptions, limits, number, signs, walnut};
use crate::syntax;
use crate::syntax::quote;

type Unparsed<'a> = &'a RawValue;

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    bound(deserialize = "'de: 'a"),
    expecting = "an automaton"
)]
struct RawAutomaton<'a> {
    version: Option<Unparsed<'a>>,
    kind: Unparsed<'a>,
    name: Option<String>,
    field: Option<Unparsed<'a>>,
    alphabet: Vec<Unparsed<'a>>,
    #[serde(default)]
    numeration: Vec<Unparsed<'a>>,
    states: Vec<Unparsed<'a>>,
    registers: Option<Vec<Unparsed<'a>>>,
    start: Option<Unparsed<'a>>,
    initial: Unparsed<'a>,
    transitions: Vec<RawTransition<'a>>,
    #[serde(rename = "final")]
    terminal: Unparsed<'a>,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    bound(deserialize = "'de: 'a"),
    expecting = "a transition"
)]
struct RawTransition<'a> {
    from: Unparsed<'a>,
    on: Unparsed<'a>,
    to: Unparsed<'a>,
    weight: Option<Unparsed<'a>>,
    updates: Option<Unparsed<'a>>,
}

/// An object's members, with any repeated key still there to be refused.
struct RawMembers<'a>(Vec<(Unparsed<'a>, Unparsed<'a>)>);

impl<'a> Deserialize<'a> for RawMembers<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        struct Gather;
        impl<'a> Visitor<'a> for Gather {
            type Value = RawMembers<'a>;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("an object")
            }

            fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<RawMembers<'a>, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose())
                    .collect::<Result<_, _>>()
                    .map(RawMembers)
            }
        }
        deserializer.deserialize_map(Gather)
    }
}

/// The declared states, letters or registers.
#[derive(Clone)]
struct Declared<T> {
    items: IndexSet<T, FxBuildHasher>,
    list: &'static str,
}

struct JsonReader<'a> {
    text: &'a str,
    field: Option<Arc<NumberField>>,
    budget: &'a Budget,
    counter: WeightCounter,
}

pub fn read(text: &str, options: &ReadOptions, budget: &Budget) -> Result<Imported, ReadError> {
    within(
        memchr::memchr_iter(b',', text.as_bytes()).count(),
        limits::JSON_VALUES,
        "JSON values",
    )?;
    // A name may hold any sign, so signs are replaced only in a file that is no JSON as it stands.
    let plain;
    let (text, file) = match serde_json::from_str::<RawAutomaton>(text) {
        Ok(file) => (text, file),
        Err(_) => {
            plain = signs::plain(text);
            (
                &*plain,
                serde_json::from_str(&plain).map_err(|error| syntax_error(&plain, &error))?,
            )
        }
    };
    let mut reader = JsonReader {
        text,
        field: None,
        budget,
        counter: WeightCounter::default(),
    };
    if let Some(version) = file
        .version
        .filter(|version| version.get().trim_matches('"') != VERSION)
    {
        return Err(reader.error(
            version,
            format!("only version {VERSION} of the JSON form is known"),
        ));
    }
    if let Some(field) = file.field {
        let parsed = crate::meaning::parse_field(&reader.name(field)?, budget);
        budget.check()?;
        reader.field = parsed.map_err(|message| reader.error(field, message))?;
    }
    check_size(file.states.len(), file.alphabet.len())?;
    let mut automaton = match reader.name(file.kind)?.as_str() {
        "wa" => reader.wa(&file)?,
        "cra" => reader.cra(&file)?,
        _ => return Err(reader.error(file.kind, "the kind is \"wa\" or \"cra\"")),
    };
    let tracks = automaton.signature_mut().numeration.iter_mut();
    let mut reading = Reading::new(text, options, budget);
    for (track, location) in tracks.zip(&file.numeration) {
        if let Some(numeration) = track {
            walnut::define_if_found(numeration, location.get(), &mut reading)?;
        }
    }
    Ok(Imported {
        name: file.name,
        automaton,
        warnings: reading.warnings,
    })
}

fn syntax_error(text: &str, error: &serde_json::Error) -> ReadError {
    let line: usize = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1))
        .map(str::len)
        .sum();
    let at = line + error.column().saturating_sub(1);
    let message = error.to_string();
    ReadError::at(
        text,
        at..at + 1,
        message
            .rsplit_once(" at line ")
            .map_or(&*message, |(cause, _)| cause),
    )
}

impl<'a> JsonReader<'a> {
    fn error(&self, value: Unparsed, message: impl Into<String>) -> ReadError {
        ReadError::on(self.text, value.get(), message)
    }

    /// A string, or a number as it is written.
    fn name(&self, value: Unparsed) -> Result<String, ReadError> {
        if value
            .get()
            .starts_with(|c: char| c == '-' || c.is_ascii_digit())
        {
            return Ok(value.get().to_owned());
        }
        serde_json::from_str(value.get())
            .map_err(|_| self.error(value, "expected a string or a number"))
    }

    fn letter(&self, value: Unparsed) -> Result<Letter, ReadError> {
        if !value.get().starts_with('[') {
            return self.name(value).map(Letter::Name);
        }
        let tracks = serde_json::from_str::<Vec<Unparsed>>(value.get())
            .ok()
            .filter(|tracks| !tracks.is_empty());
        let tracks =
            tracks.ok_or_else(|| self.error(value, "a tuple has a name for each track"))?;
        tracks
            .into_iter()
            .map(|track| self.name(track))
            .collect::<Result<_, _>>()
            .map(Letter::from_tracks)
    }

    fn weight(&self, value: Unparsed) -> Result<Scalar, ReadError> {
        let text = self.name(value)?;
        let weight = number::rational(&text)
            .or_else(|_| crate::meaning::parse_weight(&text, self.field.as_ref(), self.budget));
        self.budget.check()?;
        let weight = weight.map_err(|message| self.error(value, message))?;
        self.counter.add(&weight)?;
        Ok(weight)
    }

    fn declare<T: Eq + Hash>(
        &self,
        list: &'static str,
        values: &[Unparsed],
        read: impl Fn(Unparsed) -> Result<T, ReadError>,
    ) -> Result<Declared<T>, ReadError> {
        let mut items = IndexSet::default();
        for &value in values {
            if !items.insert(read(value)?) {
                return Err(self.error(value, format!("this is in \"{list}\" twice")));
            }
        }
        Ok(Declared { items, list })
    }

    fn find<T: Eq + Hash>(
        &self,
        declared: &Declared<T>,
        item: &T,
        value: Unparsed,
    ) -> Result<usize, ReadError> {
        declared.items.get_index_of(item).ok_or_else(|| {
            let message = format!("{} is not in \"{}\"", quote(value.get()), declared.list);
            self.error(value, message)
        })
    }

    fn named(&self, declared: &Declared<String>, value: Unparsed) -> Result<usize, ReadError> {
        self.find(declared, &self.name(value)?, value)
    }

    /// An object whose keys are declared names.
    fn object<T>(
        &self,
        object: Unparsed<'a>,
        keys: &Declared<String>,
        read: impl Fn(Unparsed<'a>) -> Result<T, ReadError>,
    ) -> Result<Vec<(usize, T)>, ReadError> {
        let RawMembers(members) = serde_json::from_str(object.get())
            .map_err(|_| self.error(object, "expected an object"))?;
        let mut seen = FxHashSet::default();
        let member = |(key, value)| match self.named(keys, key)? {
            number if seen.insert(number) => Ok((number, read(value)?)),
            _ => Err(self.error(key, "this key is repeated")),
        };
        members.into_iter().map(member).collect()
    }

    fn weights(
        &self,
        object: Unparsed<'a>,
        keys: &Declared<String>,
    ) -> Result<Vec<(usize, Scalar)>, ReadError> {
        self.object(object, keys, |value| self.weight(value))
    }

    fn signature(
        &self,
        file: &RawAutomaton,
        letters: Declared<Letter>,
    ) -> Result<Signature, ReadError> {
        let alphabet = Vec::from_iter(letters.items);
        let tracks = file.numeration.len();
        let fits = common_width(&alphabet, tracks) == Some(tracks);
        let token = |&value: &Unparsed| match fits {
            true if value.get() == "null" => Ok(None),
            true => walnut::track_numeration(&self.name(value)?)
                .map_err(|message| self.error(value, message)),
            false => Err(self.error(
                value,
                "expected one numeration system for each track of the letters",
            )),
        };
        let numeration = file
            .numeration
            .iter()
            .map(token)
            .collect::<Result<_, _>>()?;
        Ok(Signature {
            field: self.field.clone(),
            alphabet,
            numeration,
        })
    }

    /// A transition's source, letter and target.
    fn ends(
        &self,
        edge: &RawTransition,
        states: &Declared<String>,
        letters: &Declared<Letter>,
    ) -> Result<[usize; 3], ReadError> {
        self.budget.check()?;
        Ok([
            self.named(states, edge.from)?,
            self.find(letters, &self.letter(edge.on)?, edge.on)?,
            self.named(states, edge.to)?,
        ])
    }

    fn wa(&self, file: &RawAutomaton<'a>) -> Result<Automaton, ReadError> {
        let updates = file.transitions.iter().filter_map(|edge| edge.updates);
        let registers = file.registers.iter().flatten().copied();
        if let Some(value) = registers.chain(file.start).chain(updates).next() {
            return Err(self.error(
                value,
                "\"registers\", \"start\" and \"updates\" belong to the kind \"cra\"",
            ));
        }
        let states = self.declare("states", &file.states, |value| self.name(value))?;
        let letters = self.declare("alphabet", &file.alphabet, |value| self.letter(value))?;
        let mut matrices = vec![Vec::new(); letters.items.len()];
        for edge in &file.transitions {
            let [source, letter, target] = self.ends(edge, &states, &letters)?;
            let weight = edge.weight.map_or(Ok(Scalar::ONE), |x| self.weight(x))?;
            matrices[letter].push((source, target, weight));
        }
        let draft = Draft {
            initial: self.weights(file.initial, &states)?,
            terminal: self.weights(file.terminal, &states)?,
            states: Vec::from_iter(states.items),
            matrices,
        };
        Ok(Automaton::Wa(draft.finish(self.signature(file, letters)?)?))
    }

    fn register(&self, value: Unparsed) -> Result<String, ReadError> {
        let name = self.name(value)?;
        let generator = self.field.as_ref().map(|field| field.name());
        if !syntax::is_identifier(&name) || generator == Some(&name) {
            return Err(self.error(
                value,
                "a register's name is an identifier other than the field's generator",
            ));
        }
        Ok(name)
    }

    fn cra(&self, file: &RawAutomaton<'a>) -> Result<Automaton, ReadError> {
        let states = self.declare("states", &file.states, |value| self.name(value))?;
        let letters = self.declare("alphabet", &file.alphabet, |value| self.letter(value))?;
        let registers = self.declare(
            "registers",
            file.registers.as_deref().unwrap_or_default(),
            |value| self.register(value),
        )?;
        let count = registers.items.len();
        check_size(
            states.items.len().saturating_mul(count + 1),
            letters.items.len(),
        )?;
        let mut terms = registers.clone();
        terms.items.insert(CONSTANT.to_owned());
        let affine = |value| {
            let all = SparseVec::from_entries(self.weights(value, &terms)?);
            let linear = all.renumbered(|term| (term < count).then_some(term));
            Ok(Affine {
                linear,
                constant: all.get(count).cloned().unwrap_or_default(),
            })
        };

        let mut table = FxHashMap::default();
        for edge in &file.transitions {
            if let Some(weight) = edge.weight {
                return Err(self.error(weight, "a CRA's transition has \"updates\", and no weight"));
            }
            let [source, letter, target] = self.ends(edge, &states, &letters)?;
            let mut updates = edge.updates.map_or(Ok(Vec::new()), |value| {
                self.object(value, &registers, affine)
            })?;
            updates.sort_by_key(|update| update.0);
            if table
                .insert((source, letter), Transition { target, updates })
                .is_some()
            {
                return Err(self
                    .error(edge.on, "a CRA is deterministic, and this state already has a transition on this letter"));
            }
        }
        let mut transitions = Vec::new();
        for (state, &location) in file.states.iter().enumerate() {
            let row = letters.items.iter().enumerate().map(|(index, letter)| {
                table.remove(&(state, index)).ok_or_else(|| {
                    self.error(
                        location,
                        format!("this state has no transition on {letter}"),
                    )
                })
            });
            transitions.push(row.collect::<Result<_, _>>()?);
        }
        let mut outputs = vec![Affine::default(); states.items.len()];
        self.object(file.terminal, &states, affine)?
            .into_iter()
            .for_each(|(state, output)| outputs[state] = output);
        let start = file
            .start
            .ok_or_else(|| self.error(file.kind, "a CRA needs a \"start\" state"))?;
        Ok(Automaton::Cra(Cra {
            signature: self.signature(file, letters)?,
            start: self.named(&states, start)?,
            initial: SparseVec::from_entries(self.weights(file.initial, &registers)?)
                .to_dense(count),
            states: Vec::from_iter(states.items),
            registers: Vec::from_iter(registers.items),
            transitions,
            outputs,
        }))
    }
}
