//! The text, its files and its schedule, and which request goes where.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};

use super::exchange;
use super::messages::{JsonAnswer, Reply, Request};
use super::questions::Version;
use crate::api::Input;
use crate::budget::Budget;
use crate::formats::MemoryFiles;
use crate::ide::certificate::certify;
use crate::ide::evaluation::evaluate;
use crate::ide::preview::preview;
use crate::ide::schedule::{Event, Instruction, Schedule};
use crate::ide::{Cache, File, Home, LIVE_TIME, Pass, Policy};

/// Where the text stands among the stored files, so that it imports them by their bare names.
const PATH: &str = "playground.wa";
/// The first passes report this often, so that a long text fills in gradually.
const TURN_TIME: Duration = Duration::from_millis(20);

pub struct Engine {
    files: Arc<MemoryFiles>,
    cache: Arc<Cache>,
    schedule: Schedule<()>,
    version: Version,
}

impl Engine {
    pub fn new() -> Self {
        let files = Arc::new(MemoryFiles::default());
        let cache = Cache::new(files.clone());
        Self {
            version: Version::new(File::new("", Home::Untitled, &cache, &Budget::unlimited())),
            schedule: Schedule::default(),
            files,
            cache,
        }
    }

    /// Cancelling `whole` ends the request early. What it has proved is kept, and the rest stays
    /// due.
    pub fn answer(&mut self, request: &[u8], whole: &Budget) -> Vec<u8> {
        let (line, attachment) = match memchr::memchr(b'\n', request) {
            Some(end) => (&request[..end], &request[end + 1..]),
            None => (request, &[][..]),
        };
        let request = serde_json::from_slice(line).map_err(|error| error.to_string());
        let is_change = matches!(request, Ok(Request::Change { .. }));
        let answer = request.and_then(|request| self.dispatch(request, attachment, whole));
        let has_news = !self.schedule.take_news().is_empty();
        let reply = Reply {
            answer,
            marks: (is_change || has_news).then(|| self.version.marks()),
            busy: self.schedule.next_pass().is_some(),
        };
        serde_json::to_vec(&reply).expect("a reply has only string keys")
    }

    fn dispatch(&mut self, request: Request, attachment: &[u8], whole: &Budget) -> JsonAnswer {
        let live = || whole.at_most(LIVE_TIME);
        let clicked = || whole.at_most(Policy::default().save_time);
        if !matches!(
            request,
            Request::Change { .. } | Request::Work | Request::Store { .. } | Request::Open { .. }
        ) {
            self.run_first_passes(LIVE_TIME, whole);
        }
        let file = self.version.file.clone();
        match request {
            Request::Change { text } => {
                self.change(&text, whole);
                // So that a hint passes from one value to the next without a gap.
                self.run_first_passes(TURN_TIME, whole);
                Ok(self.version.colours())
            }
            Request::Work => {
                match self.schedule.next_pass() {
                    Some(Pass::First) => self.run_first_passes(TURN_TIME, whole),
                    _ => self.run_next(whole),
                }
                Ok(Value::Null)
            }
            Request::Store { name } => {
                self.files.insert(name, attachment);
                if file.imports_changed() {
                    self.change(&file.document.text, whole);
                }
                Ok(Value::Null)
            }
            Request::Open { name } => exchange::open(self.files.clone(), &name, &clicked()),
            Request::Export { pick, to } => {
                let item = self.version.choose(&pick)?;
                let (text, budget) = (file.document.text.to_string(), clicked());
                let input =
                    Input::from_text(text).with_files(self.files.clone(), Some(PATH.as_ref()));
                exchange::write(input.name(&file.name(item)).series(&budget), &to, &budget)
            }
            Request::Certify { pick } => {
                let item = self.version.choose(&pick)?;
                Ok(json!(certify(&file, item, &clicked())?))
            }
            Request::Hover { at } => Ok(self.version.hover(at, &live())),
            Request::Complete { at } => Ok(self.version.complete(at)),
            Request::Format => self.version.format(),
            Request::Actions { pick } => Ok(self.version.actions(&pick, &live())),
            Request::Apply { index, title } => self.version.apply(index, &title, &clicked()),
            Request::Preview { pick } => {
                let item = self.version.choose(&pick)?;
                let locate = |span| self.version.offsets.extent(span);
                Ok(json!(preview(&file, item, locate, &live())?))
            }
            Request::Evaluate { pick, question } => {
                let item = self.version.choose(&pick)?;
                Ok(json!(evaluate(&file, item, &question, &live())?))
            }
        }
    }

    /// A page has no saving, so each version counts as saved.
    fn change(&mut self, text: &str, whole: &Budget) {
        let (home, budget) = (
            Home::Path(Path::new(PATH).into()),
            whole.at_most(File::LOWERING_TIME),
        );
        let file = File::new(text, home, &self.cache, &budget);
        file.mark_saved();
        self.schedule.handle(Event::Changed((), file.clone()));
        self.version = Version::new(file);
    }

    /// Gives the items their first pass, and starts none after `time`.
    fn run_first_passes(&mut self, time: Duration, whole: &Budget) {
        let turn = whole.at_most(time);
        while turn.check().is_ok() && self.schedule.next_pass() == Some(Pass::First) {
            self.run_next(whole);
        }
    }

    fn run_next(&mut self, whole: &Budget) {
        if let Some(Instruction::Start(task)) = self.schedule.next_instruction() {
            task.run(whole);
            // Even if it was cancelled: `Event::Cancelled` would pause the text until the next
            // edit.
            self.schedule.handle(Event::Finished(task.pass));
        }
    }
}
