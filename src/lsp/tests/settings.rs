use std::time::Duration;

use serde_json::json;

use crate::lsp::settings::Settings;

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
        assert!(settings.hints.minimal && !settings.hints.hull, "{value}");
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
    assert_eq!(settings.policy.typing_time, Duration::from_secs(1));
    assert_eq!(settings.policy.save_time, Duration::from_secs(86_400));
    assert!(!settings.policy.on_typing);
}

#[test]
fn no_megabytes_mean_the_default_limits() {
    let mut settings = Settings::default();
    for (megabytes, bytes) in [(512, Some(512 << 20)), (-1, Some(512 << 20)), (0, None)] {
        settings.update(&json!({"analysis": {"memoryMb": megabytes}}));
        assert_eq!(settings.policy.memory, bytes);
    }
}
