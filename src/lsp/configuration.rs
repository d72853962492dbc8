//! Getting the settings from the client, and putting them into effect.

use serde_json::{Value, json};
use tower_lsp::lsp_types::{ConfigurationItem, MessageType, Registration};

use super::session::Session;
use super::settings::SECTION;
use crate::ide::schedule::Event;

/// Asks to be told of changes.
pub fn subscribe(session: &Session) {
    if !session.shared().support.configuration_registration {
        return;
    }
    let registration = Registration {
        id: "configuration".into(),
        method: "workspace/didChangeConfiguration".into(),
        register_options: Some(json!({ "section": SECTION })),
    };
    let client = session.client.clone();
    tokio::spawn(async move { client.register_capability(vec![registration]).await });
}

/// Puts settings into effect at once, also for work that is under way.
pub fn apply(session: &Session, value: &Value) {
    let before = session.settings();
    let complaints = session.shared().settings.update(value);
    if !complaints.is_empty() {
        let (client, message) = (session.client.clone(), complaints.join(" "));
        tokio::spawn(async move { client.show_message(MessageType::WARNING, message).await });
    }
    let after = session.settings();
    if after != before {
        session.tell(Event::Configured(after.policy));
        session.wake_requests();
        session.hints_outdated.notify_one();
    }
}

pub async fn pull(session: &Session) {
    if !session.shared().support.configuration {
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
