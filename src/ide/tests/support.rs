//! What the tests of the features share. In their texts, `|` marks the cursor.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use crate::budget::Budget;
use crate::formats::Disk;
use crate::ide::cache::Cache;
use crate::ide::file::File;
use crate::ide::imports::Home;
use crate::ide::pass::Policy;
use crate::ide::schedule::{Event, Instruction, Schedule};
use crate::syntax::Diagnostic;

pub const EVEN_POWERS: &str = "\
wa even_powers {
  initial p
  final p
  p -> q on a : 2
  q -> p on a : 2
}
";

/// The length of the word. An affine update saves a register.
pub const LENGTH: &str = "\
wa length {
  initial s
  final t
  s -> s on a
  s -> t on a
  t -> t on a
}
";

pub const WASTEFUL: &str = "\
cra wasteful {
  registers X, Y
  initial only : X := 1, Y := 1
  only -> only on a : X := 2*X, Y := X + Y
  output only : X + Y
}
";

pub const STERN: &str = "\
sequence stern {
  numeration msd_2
  stern[0] = 0
  stern[1] = 1
  stern[2*n] = stern[n]
  stern[2*n + 1] = stern[n] + stern[n + 1]
}
";

/// The length of the numeral, which leading zeros change.
pub const DIGITS: &str = "\
cra digits {
  numeration lsd_2
  registers X
  initial q
  q -> q on 0, 1 : X := X + 1
  output q : X
}
";

/// The numerals of a custom base, in Walnut's format.
pub const WITHOUT_TWO_ONES: &str = "{0, 1}\n\n0 1\n0 -> 0\n1 -> 1\n\n1 1\n0 -> 0\n";

/// One open document, in an editor with one thread.
pub struct Editor {
    pub cache: Arc<Cache>,
    pub schedule: Schedule<()>,
    pub home: Home,
}

impl Editor {
    /// Its budgets are so long that no result depends on the machine's speed.
    pub fn new(path: Option<&Path>) -> Self {
        let mut schedule = Schedule::default();
        schedule.handle(Event::Configured(Policy {
            typing_time: Duration::from_secs(600),
            save_time: Duration::from_secs(600),
            ..Policy::default()
        }));
        Self {
            cache: Cache::new(Arc::new(Disk)),
            home: path.map_or(Home::Untitled, |path| Home::Path(path.into())),
            schedule,
        }
    }

    pub fn write(&mut self, text: &str) -> Arc<File> {
        let file = File::new(text, self.home.clone(), &self.cache, &Budget::unlimited());
        self.schedule.handle(Event::Changed((), file.clone()));
        file
    }

    pub fn save(&mut self) -> Arc<File> {
        let file = self.schedule.file(&()).unwrap().clone();
        file.mark_saved();
        self.schedule.handle(Event::Changed((), file.clone()));
        file
    }

    /// Runs at most so many tasks, and returns their titles.
    pub fn work(&mut self, tasks: usize) -> Vec<String> {
        let mut titles = Vec::new();
        while titles.len() < tasks
            && let Some(Instruction::Start(task)) = self.schedule.next_instruction()
        {
            task.run(&Budget::unlimited());
            titles.push(task.title());
            self.schedule.handle(Event::Finished(task.pass));
        }
        titles
    }

    /// Writes and saves the text, and does all the work.
    pub fn settle(&mut self, text: &str) -> Arc<File> {
        self.write(text);
        let file = self.save();
        self.work(usize::MAX);
        file
    }
}

pub fn unanalyzed(text: &str) -> Arc<File> {
    Editor::new(None).write(text)
}

pub fn analyzed(text: &str) -> Arc<File> {
    Editor::new(None).settle(text)
}

pub fn at_cursor(source: &str) -> (Arc<File>, usize) {
    let offset = source.find('|').expect("a cursor mark");
    (analyzed(&source.replacen('|', "", 1)), offset)
}

/// Each value on a line.
pub fn lines<T: ToString>(values: impl IntoIterator<Item = T>) -> String {
    let lines = values.into_iter().map(|value| value.to_string() + "\n");
    lines.collect()
}

/// What `show` makes of each source, after the source on one line.
pub fn table(sources: &[&str], show: impl Fn(&str) -> String) -> String {
    let row = |source: &&str| {
        let shown = format!("{source}  ⇒  {}", show(source));
        shown.trim_end().replace('\n', "⏎")
    };
    lines(sources.iter().map(row))
}

pub fn described(file: &File, diagnostics: &[Diagnostic]) -> String {
    lines(diagnostics.iter().map(|found| {
        let text = file.document.slice(found.span);
        format!("{} at `{text}`: {}", found.code.as_str(), found.message)
    }))
}
