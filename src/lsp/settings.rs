//! The `wa` section of the client's configuration.

use std::time::Duration;

use serde_json::Value;
use tower_lsp::lsp_types::{ConfigurationItem, MessageType};

use super::session::Session;
use crate::ide::{Effort, HintParts};

pub const SECTION: &str = "wa";
const GLANCE_BUDGET: Duration = Duration::from_millis(40);
const MAX_BUDGET_MS: f64 = 24.0 * 3600.0 * 1000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub analyze_on_typing: bool,
    pub typing_budget: Duration,
    pub save_budget: Duration,
    pub hints: HintParts,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            analyze_on_typing: true,
            typing_budget: Duration::from_secs(1),
            save_budget: Duration::from_secs(10),
            hints: [true; 3],
        }
    }
}

impl Settings {
    /// Takes the settings that `value` names, with or without the section around them, and
    /// returns a complaint for each that is invalid. All others keep their value.
    pub fn update(&mut self, value: &Value) -> Vec<String> {
        let mut reader = Reader {
            value,
            complaints: Vec::new(),
        };
        let on_typing = &mut self.analyze_on_typing;
        let triggers = r#""type" or "save""#;
        reader.read("analysis.trigger", triggers, on_typing, |value| {
            let trigger = value.as_str()?;
            matches!(trigger, "type" | "save").then_some(trigger == "type")
        });
        for (key, budget) in [
            ("analysis.typingBudgetMs", &mut self.typing_budget),
            ("analysis.saveBudgetMs", &mut self.save_budget),
        ] {
            reader.read(key, "a number of milliseconds", budget, |value| {
                Duration::try_from_secs_f64(value.as_f64()?.min(MAX_BUDGET_MS) / 1000.0).ok()
            });
        }
        let keys = ["hints.minimal", "hints.registers", "hints.hull"];
        for (key, shown) in keys.into_iter().zip(&mut self.hints) {
            reader.read(key, "true or false", shown, Value::as_bool);
        }
        reader.complaints
    }

    /// The time that one item may take.
    pub fn allowance(&self, effort: Effort) -> Duration {
        match effort {
            Effort::Glance => GLANCE_BUDGET.min(self.typing_budget),
            Effort::Typing => self.typing_budget,
            Effort::Save => self.save_budget,
        }
    }
}

/// Whether a change of configuration carries settings of ours. Many clients only signal that there was one.
pub fn are_in(value: &Value) -> bool {
    let is_ours =
        |key: &String| matches!(key.split('.').next(), Some(SECTION | "analysis" | "hints"));
    value
        .as_object()
        .is_some_and(|sent| sent.keys().any(is_ours))
}

/// Puts settings into effect at once, also for work that is under way.
pub fn apply(session: &Session, value: &Value) {
    let before = session.settings();
    let complaints = session.state().settings.update(value);
    if !complaints.is_empty() {
        let client = session.client.clone();
        tokio::spawn(async move {
            client
                .show_message(MessageType::WARNING, complaints.join(" "))
                .await
        });
    }
    let after = session.settings();
    if after == before {
        return;
    }
    session.state().running.retain(|&effort, (_, budget)| {
        let too_long = after.allowance(effort) < before.allowance(effort);
        if too_long {
            budget.cancel();
        }
        !too_long
    });
    session.changed();
    session.hints_outdated.notify_one();
}

pub async fn pull(session: &Session) {
    if !session.state().support.configuration {
        return;
    }
    let item = ConfigurationItem {
        scope_uri: None,
        section: Some(SECTION.into()),
    };
    let answer = session.client.configuration(vec![item]).await;
    for value in answer.unwrap_or_default() {
        apply(session, &value);
    }
}

struct Reader<'a> {
    value: &'a Value,
    complaints: Vec<String>,
}

impl Reader<'_> {
    fn read<T>(&mut self, key: &str, kind: &str, slot: &mut T, parse: fn(&Value) -> Option<T>) {
        let path = format!("{SECTION}.{key}");
        let Some(value) = find(self.value, &path).or_else(|| find(self.value, key)) else {
            return;
        };
        match parse(value) {
            Some(parsed) => *slot = parsed,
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

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn reads_nested_and_dotted_keys_with_or_without_the_section() {
        for value in [
            json!({"wa": {"hints": {"hull": false}}}),
            json!({"hints": {"hull": false}}),
            json!({"wa": {"hints.hull": false}}),
            json!({"wa.hints.hull": false}),
        ] {
            let mut settings = Settings::default();
            assert!(settings.update(&value).is_empty());
            assert_eq!(settings.hints, [true, true, false], "{value}");
        }
    }

    #[test]
    fn an_invalid_setting_is_named_and_spares_the_others() {
        let mut settings = Settings::default();
        let analysis = json!({"typingBudgetMs": -1, "saveBudgetMs": 1e300, "trigger": "save"});
        let complaints = settings.update(&json!({ "analysis": analysis }));
        assert_eq!(
            complaints,
            ["The setting wa.analysis.typingBudgetMs must be a number of milliseconds, not -1."]
        );
        assert_eq!(settings.typing_budget, Duration::from_secs(1));
        assert_eq!(settings.save_budget, Duration::from_secs(86_400));
        assert!(!settings.analyze_on_typing);
    }
}
