//! The `wa` section of the client's configuration.

use std::time::Duration;

use serde_json::Value;

use super::limits;
use crate::ide::{HintParts, Policy};
use crate::limit::MEGABYTE;

pub const SECTION: &str = "wa";
/// A command that the user waits for gets this, however short the save budget.
const LEAST_COMMAND_TIME: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Settings {
    pub policy: Policy,
    pub hints: HintParts,
}

impl Settings {
    /// The time for a conversion or a certificate.
    pub fn command_time(&self) -> Duration {
        self.policy.save_time.max(LEAST_COMMAND_TIME)
    }

    /// Takes the settings that `value` names, with or without the section around them, and
    /// returns a complaint for each that is invalid. All others keep their value.
    pub fn update(&mut self, value: &Value) -> Vec<String> {
        let mut sent = Sent {
            value,
            complaints: Vec::new(),
        };
        let on_typing = &mut self.policy.on_typing;
        let triggers = r#""type" or "save""#;
        sent.read("analysis.trigger", triggers, on_typing, |value| {
            let trigger = value.as_str()?;
            matches!(trigger, "type" | "save").then_some(trigger == "type")
        });
        for (key, budget) in [
            ("analysis.typingBudgetMs", &mut self.policy.typing_time),
            ("analysis.saveBudgetMs", &mut self.policy.save_time),
        ] {
            sent.read(key, "a number of milliseconds", budget, |value| {
                let milliseconds = value.as_f64()?.min(limits::BUDGET_MS.get() as f64);
                Duration::try_from_secs_f64(milliseconds / 1000.0).ok()
            });
        }
        let (memory, megabytes) = (&mut self.policy.memory, "a number of megabytes, or 0");
        sent.read("analysis.memoryMb", megabytes, memory, |value| {
            let megabytes = value.as_f64().filter(|megabytes| *megabytes >= 0.0)?;
            // The cast saturates.
            Some(Some((megabytes * MEGABYTE as f64) as usize).filter(|bytes| *bytes > 0))
        });
        for (key, shown) in [
            ("hints.minimal", &mut self.hints.minimal),
            ("hints.registers", &mut self.hints.registers),
            ("hints.hull", &mut self.hints.hull),
        ] {
            sent.read(key, "true or false", shown, Value::as_bool);
        }
        sent.complaints
    }
}

/// Whether a change of configuration carries settings of ours. Many clients only signal that there
/// was one.
pub fn are_in(value: &Value) -> bool {
    let is_ours =
        |key: &String| matches!(key.split('.').next(), Some(SECTION | "analysis" | "hints"));
    value
        .as_object()
        .is_some_and(|sent| sent.keys().any(is_ours))
}

struct Sent<'a> {
    value: &'a Value,
    complaints: Vec<String>,
}

impl Sent<'_> {
    fn read<T>(&mut self, key: &str, kind: &str, setting: &mut T, parse: fn(&Value) -> Option<T>) {
        let path = format!("{SECTION}.{key}");
        let Some(value) = find(self.value, &path).or_else(|| find(self.value, key)) else {
            return;
        };
        match parse(value) {
            Some(parsed) => *setting = parsed,
            None => self
                .complaints
                .push(format!("The setting {path} must be {kind}, not {value}.")),
        }
    }
}

/// Clients write `a.b` as nested objects or as one dotted key.
fn find<'a>(value: &'a Value, path: &str) -> Option<&'a Value> {
    let whole = value.get(path).filter(|found| !found.is_null());
    whole.or_else(|| {
        let (head, rest) = path.split_once('.')?;
        find(value.get(head)?, rest)
    })
}
