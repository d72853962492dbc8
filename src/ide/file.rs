//! One version of a text, with the meaning of each of its items.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use super::meaning::{Meaning, Outcome, Source};
use super::navigation::{Subject, target};
use super::study::Series;
use super::{Cache, Effort, Interests, Task, lock};
use crate::budget::Budget;
use crate::syntax::{self, Document, ItemKind, Role, Span, quote};

pub struct File {
    pub document: Document,
    pub(super) path: Option<Arc<Path>>,
    pub(super) cache: Arc<Cache>,
    /// One for each item.
    pub(super) meanings: Vec<Arc<Meaning>>,
    /// The items that import a file.
    importers: Vec<usize>,
    /// Every item, those that the cache did not know first: they are what the user is typing.
    urgent_first: Vec<usize>,
}

impl File {
    /// Parses the text and lowers the blocks that the cache does not know. It evaluates nothing.
    pub fn new(text: &str, path: Option<&Path>, cache: &Arc<Cache>) -> Arc<Self> {
        let document = syntax::parse(text);
        let path = path.map(Arc::<Path>::from);
        let items = &document.items;
        let (blocks, others): (Vec<_>, Vec<_>) =
            (0..items.len()).partition(|&i| items[i].is_block());
        let fields: Vec<_> = blocks
            .iter()
            .copied()
            .filter(|&i| items[i].generator().is_some())
            .collect();
        let mut meanings: Vec<Option<Arc<Meaning>>> = vec![None; items.len()];
        let (mut urgent_first, mut known_items) = (Vec::new(), Vec::new());
        for index in blocks
            .into_iter()
            .chain(others.iter().flat_map(|&i| document.dependencies(i)))
        {
            if meanings[index].is_some() {
                continue;
            }
            let item = &items[index];
            // A generator's name can stand for a number in the field of any block.
            let has_generator =
                !item.is_block() && item.mentions_of(Role::Generator).next().is_some();
            let operands = document
                .uses(index)
                .iter()
                .chain(fields.iter().filter(|_| has_generator));
            let source = Source {
                text: document.slice(item.span).into(),
                broken: item.broken,
                operands: operands
                    .filter_map(|&used| {
                        Some((document.name(used)?.into(), meanings[used].as_ref()?.id))
                    })
                    .collect(),
                path: path.clone().filter(|_| !item.is_block()),
            };
            let valid = |meaning: &Meaning| !meaning.imports_changed();
            let known = cache.meanings.get(&source).filter(|meaning| valid(meaning));
            if known.is_some() {
                &mut known_items
            } else {
                &mut urgent_first
            }
            .push(index);
            let make = || {
                cache
                    .meanings
                    .share(source, Meaning::new(&document, index, cache), valid)
            };
            meanings[index] = Some(known.unwrap_or_else(make));
        }
        cache.sweep();
        urgent_first.extend(known_items);
        Arc::new(Self {
            importers: others
                .into_iter()
                .filter(|&i| !document.imports(i).is_empty())
                .collect(),
            meanings: meanings.into_iter().flatten().collect(),
            cache: cache.clone(),
            urgent_first,
            document,
            path,
        })
    }

    pub fn name(&self, item: usize) -> String {
        self.document.name(item).unwrap_or_default().into_owned()
    }

    /// The blocks and definitions.
    pub fn automata(&self) -> impl Iterator<Item = usize> {
        let items = self.document.items.iter().enumerate();
        items
            .filter(|(_, item)| item.kind != ItemKind::Assert && item.name.is_some())
            .map(|(index, _)| index)
    }

    /// The first automaton that `span` meets.
    pub fn item_in(&self, span: Span) -> Option<usize> {
        self.automata()
            .find(|&item| self.document.items[item].span.meets(span))
    }

    /// Picks an automaton by name, else by place, else the first.
    pub fn choose(&self, name: Option<&str>, offset: Option<usize>) -> Result<usize, String> {
        if let Some(name) = name {
            return self
                .document
                .find(name)
                .ok_or_else(|| format!("No automaton is named {}.", quote(name)));
        }
        let here = offset.and_then(|offset| self.item_in(Span::at(offset)));
        here.or_else(|| self.automata().next())
            .ok_or_else(|| "This file has no automaton.".into())
    }

    pub fn has_imports(&self) -> bool {
        !self.importers.is_empty()
    }

    pub fn imports_changed(&self) -> bool {
        self.importers
            .iter()
            .any(|&item| self.meanings[item].imports_changed())
    }

    /// The file that the path at `offset` names.
    pub fn import_at(&self, offset: usize) -> Option<PathBuf> {
        let Subject::Path(path) = target(&self.document, offset)?.subject else {
            return None;
        };
        let path = self.path.as_deref()?.parent()?.join(path);
        path.canonicalize().ok().filter(|path| path.is_file())
    }

    /// Lets the findings on its blocks show.
    pub fn mark_saved(&self) {
        for series in self.meanings.iter().filter_map(|meaning| meaning.series()) {
            series.study.saved.store(true, Ordering::Relaxed);
        }
    }

    /// The tasks that are due. Evaluations come first, since other items wait for them.
    pub fn tasks(
        self: &Arc<Self>,
        effort: Effort,
        allowance: Duration,
    ) -> impl Iterator<Item = Task> {
        let task = move |item, study| Task {
            file: self.clone(),
            item,
            study,
            effort,
            allowance,
        };
        let attempts = |item: usize| *lock(&self.meanings[item].attempts);
        let items = self.urgent_first.iter().copied();
        let evaluations = items.clone().filter(move |&item| {
            let operands_ready = || {
                self.document
                    .uses(item)
                    .iter()
                    .all(|&used| attempts(used).has_had(effort, allowance))
            };
            attempts(item).is_due(effort, allowance) && operands_ready()
        });
        let analyses = items.filter_map(move |item| {
            let study = self.meanings[item].series()?.study;
            let due = lock(&study.attempts).is_due(effort, allowance);
            due.then(|| task(item, Some(study)))
        });
        evaluations
            .map(move |item| task(item, None))
            .chain(analyses)
    }

    /// Whether this effort could still change a hint in `span`.
    pub fn is_behind(&self, effort: Effort, allowance: Duration, span: Span) -> bool {
        let items = self.document.items.iter().zip(&self.meanings);
        items
            .filter(|(item, _)| item.span.meets(span))
            .any(|(_, meaning)| {
                let evaluated = lock(&meaning.attempts).has_had(effort, allowance);
                let study = meaning
                    .series()
                    .map(|series| series.study)
                    .filter(|study| study.is_open());
                !evaluated
                    || study.is_some_and(|study| !lock(&study.attempts).has_had(effort, allowance))
            })
    }

    pub fn interests(&self) -> Interests {
        Interests::of(&self.meanings)
    }

    /// The series of an automaton, evaluated now if the background has not got to it.
    pub(super) fn series(&self, item: usize, budget: &Budget) -> Result<Series, String> {
        for needed in self.document.dependencies(item) {
            self.meanings[needed].evaluate(self, needed, budget);
        }
        let name = quote(&self.name(item));
        match self.meanings[item].outcome() {
            Outcome::Series(series) => Ok(series),
            Outcome::Failed | Outcome::Holds => {
                Err(format!("{name} has errors, or uses a series that has."))
            }
            Outcome::Pending | Outcome::Unsettled => {
                Err(format!("{name} could not be computed within the limits."))
            }
        }
    }

    /// Evaluates and minimizes an automaton now, for when there is no analysis on typing.
    pub fn prepare(&self, item: usize, budget: &Budget) {
        if let Ok(series) = self.series(item, budget) {
            series.study.start(budget).ok();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "wa f {\n  initial p\n  final p\n  p -> p on a : 2\n}\n\
                        wa g {\n  initial q\n  final q\n  q -> q on a : 3\n}\nlet h = f + f\n";

    /// Runs the tasks that typing `text` causes, and returns their titles.
    fn work(text: &str, cache: &Arc<Cache>) -> (Arc<File>, Vec<String>) {
        let file = File::new(text, None, cache);
        let tasks = std::iter::from_fn(|| file.tasks(Effort::Glance, Duration::MAX).next());
        let titles = tasks
            .inspect(|task| task.run(&Budget::unlimited()))
            .map(|task| task.title())
            .collect();
        (file, titles)
    }

    #[test]
    fn an_edit_costs_only_what_it_changes() {
        let cache = Arc::default();
        let (_open, first) = work(TEXT, &cache);
        assert_eq!(
            first,
            ["Evaluating h", "Analyzing f", "Analyzing g", "Analyzing h"]
        );
        for (old, new, expected) in [
            ("wa f", "# above\nwa f", &[][..]),
            (": 2", ": 2 # inside", &[]),
            ("q", "renamed", &[]),
            (" a ", " b ", &["Evaluating h"]),
            (": 3", ": 5", &["Analyzing g"]),
            (
                ": 2",
                ": 7",
                &["Evaluating h", "Analyzing f", "Analyzing h"],
            ),
        ] {
            assert_eq!(work(&TEXT.replace(old, new), &cache).1, expected, "{new}");
        }
    }

    #[test]
    fn swapping_two_names_changes_what_uses_them() {
        let cache = Arc::default();
        let text = TEXT.replace("f + f", "f - g");
        let swapped = text
            .replace("wa f", "wa x")
            .replace("wa g", "wa f")
            .replace("wa x", "wa g");
        let values = [text, swapped].map(|text| {
            let series = work(&text, &cache).0.meanings[2].series().unwrap();
            series
                .model
                .automaton
                .eval(&[0], &Budget::unlimited())
                .unwrap()
                .to_string()
        });
        assert_eq!(values, ["-1", "1"]);
    }

    #[test]
    fn the_edited_block_goes_first() {
        let (cache, blocks) = (Arc::default(), TEXT.replace("let h = f + f", ""));
        let _unanalyzed = File::new(&blocks, None, &cache);
        assert_eq!(
            work(&blocks.replace(": 3", ": 5"), &cache).1,
            ["Analyzing g", "Analyzing f"]
        );
    }

    #[test]
    fn a_task_stays_wanted_until_its_series_changes() {
        let cache = Arc::default();
        let blocks = TEXT.replace("let h = f + f", "");
        let task = File::new(&blocks, None, &cache)
            .tasks(Effort::Glance, Duration::MAX)
            .next()
            .unwrap();
        let wanted = |old, new| {
            File::new(&blocks.replace(old, new), None, &cache)
                .interests()
                .include(&task)
        };
        assert!(wanted(": 3", ": 5") && wanted("p", "renamed"));
        assert!(!wanted(": 2", ": 7"));
    }
}
