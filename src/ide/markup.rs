//! Text for a hover, as Markdown or plain. Names from the user's file stay text in both.

use super::limits;
use crate::report::shortened;

#[derive(Default)]
pub struct Markup(Vec<Passage>);

enum Passage {
    /// Written by us, so not escaped.
    Markdown(&'static str),
    Heading(String),
    Paragraph(String),
    Code(&'static str, Vec<String>),
}

impl Markup {
    pub(super) fn documentation(&mut self, markdown: &'static str) {
        self.0.push(Passage::Markdown(markdown));
    }

    pub(super) fn heading(&mut self, text: impl Into<String>) {
        self.0.push(Passage::Heading(shortened(
            &text.into(),
            limits::HOVER_LINE_CHARS.get(),
        )));
    }

    pub(super) fn paragraph(&mut self, text: impl Into<String>) {
        self.0.push(Passage::Paragraph(shortened(
            &text.into(),
            limits::HOVER_PARAGRAPH_CHARS.get(),
        )));
    }

    /// At most `limit` lines in a fixed font, and a mark if there are more.
    pub(super) fn code(
        &mut self,
        language: &'static str,
        lines: impl IntoIterator<Item = String>,
        limit: usize,
    ) {
        let mut lines: Vec<_> = lines
            .into_iter()
            .take(limit + 1)
            .map(|line| shortened(&line, limits::HOVER_LINE_CHARS.get()))
            .collect();
        if let Some(extra) = lines.get_mut(limit) {
            *extra = "…".into();
        }
        if !lines.is_empty() {
            self.0.push(Passage::Code(language, lines));
        }
    }

    pub fn markdown(&self) -> String {
        let passages = self.0.iter().map(|passage| match passage {
            Passage::Markdown(text) => text.to_string(),
            Passage::Heading(text) => format!("**{}**", escaped(text)),
            Passage::Paragraph(text) => escaped(text),
            Passage::Code(language, lines) => {
                let text = lines.join("\n");
                let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
                let fence = "`".repeat(longest.max(2) + 1);
                format!("{fence}{language}\n{text}\n{fence}")
            }
        });
        passages.collect::<Vec<_>>().join("\n\n")
    }

    #[cfg(feature = "lsp")]
    pub fn plain(&self) -> String {
        let passages = self.0.iter().map(|passage| match passage {
            Passage::Markdown(text) => text.to_string(),
            Passage::Heading(text) | Passage::Paragraph(text) => text.clone(),
            Passage::Code(_, lines) => format!("  {}", lines.join("\n  ")),
        });
        passages.collect::<Vec<_>>().join("\n\n")
    }
}

/// A clause in the style of a diagnostic, as a sentence.
pub(super) fn sentence(clause: &str) -> String {
    let mut characters = clause.chars();
    let first = characters.next().into_iter().flat_map(char::to_uppercase);
    let stop = (!clause.ends_with(['.', '…'])).then_some('.');
    first.chain(characters).chain(stop).collect()
}

/// Escapes only what could start markup, since some editors show the backslashes. Each passage
/// starts with our own words and has no line break, so list and heading marks are harmless.
fn escaped(text: &str) -> String {
    let mut result = String::new();
    for (at, character) in text.char_indices() {
        let rest = &text[at..];
        let starts_link = rest.starts_with("://")
            || rest.starts_with('@')
            || (character == '.' && text[..at].ends_with("www"));
        let inside_word = text[..at].ends_with(char::is_alphanumeric)
            && rest.chars().nth(1).is_some_and(char::is_alphanumeric);
        if starts_link || (character == '_' && !inside_word) || r"\`*[]<&~|$".contains(character) {
            result.push('\\');
        }
        result.push(if character.is_control() {
            ' '
        } else {
            character
        });
    }
    result
}
