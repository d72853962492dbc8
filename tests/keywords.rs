//! The editors colour keywords from lists of their own, which must agree with the language's.

use std::collections::BTreeSet;

use serde_json::Value;

fn language_keywords() -> BTreeSet<&'static str> {
    let keywords: BTreeSet<_> = include_str!("../src/syntax/keywords.rs")
        .split("word: \"")
        .skip(1)
        .filter_map(|rest| rest.split_once('"'))
        // Any name before a round bracket is coloured as a function.
        .filter(|(word, rest)| !rest.contains(&format!("snippet: \"{word}(")))
        .map(|(word, _)| word)
        .collect();
    assert!(keywords.contains("wa"), "the keyword table has moved");
    keywords
}

/// The words that a regular expression spells out. An escape such as `\b` is not part of one.
fn literal_words(pattern: &str) -> impl Iterator<Item = &str> {
    pattern
        .split('\\')
        .enumerate()
        .flat_map(|(index, piece)| {
            let escaped = if index == 0 { 0 } else { 1 };
            let text = piece.get(escaped..).unwrap_or(piece);
            text.split(|c: char| !c.is_ascii_lowercase() && c != '_')
        })
        .filter(|word| word.len() > 1 && !matches!(*word, "ml" | "sd_" | "none"))
}

fn grammar_patterns(rule: &Value) -> Vec<&str> {
    match rule {
        Value::Array(rules) => rules.iter().flat_map(grammar_patterns).collect(),
        Value::Object(fields) => fields
            .iter()
            .flat_map(|(key, value)| match (key.as_str(), value.as_str()) {
                ("match" | "begin", Some(pattern)) => vec![pattern],
                _ => grammar_patterns(value),
            })
            .collect(),
        _ => Vec::new(),
    }
}

#[test]
fn the_textmate_grammar_has_the_keywords_of_the_language() {
    let grammar = serde_json::from_str(include_str!("../syntaxes/wa.tmLanguage.json")).unwrap();
    let patterns = grammar_patterns(&grammar);
    let words: BTreeSet<_> = patterns.into_iter().flat_map(literal_words).collect();
    assert_eq!(words, language_keywords());
}

#[test]
fn the_vim_syntax_has_the_keywords_of_the_language() {
    let words: BTreeSet<_> = include_str!("../editors/nvim/syntax/wa.vim")
        .lines()
        .filter(|line| line.starts_with("syntax match"))
        .filter_map(|line| Some(&line[line.find('/')?..line.rfind('/')?]))
        .flat_map(|pattern| pattern.split("\\zs"))
        .flat_map(literal_words)
        .collect();
    assert_eq!(words, language_keywords());
}
