//! The colour of each token, which for a name depends on its place.

use crate::syntax::lexer::{self, Kind};
use crate::syntax::{Document, Place, Role, Span, keyword};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Keyword,
    Function,
    Series,
    State,
    Letter,
    Register,
    Generator,
    Number,
    String,
    Operator,
    Comment,
}

/// Each token in order, with whether it declares a name. None covers a line break.
pub fn tokens(document: &Document) -> Vec<(Span, TokenKind, bool)> {
    let mut mentions = document
        .items
        .iter()
        .flat_map(|item| item.mentions.iter().map(move |mention| (item, mention)))
        .peekable();
    let classify = |lexer::Token { kind, span }| {
        while mentions
            .next_if(|(_, mention)| mention.span.end() <= span.start())
            .is_some()
        {}
        let mention = mentions
            .peek()
            .filter(|(_, mention)| mention.span.start() <= span.start());
        let kind = match (kind, mention) {
            (Kind::Comment, _) => return Some((span, TokenKind::Comment, false)),
            (Kind::Newline | Kind::Unknown, _) => return None,
            (_, Some((item, mention))) => match mention.role {
                Role::Keyword if !item.is_block() && is_function(document.slice(span)) => {
                    TokenKind::Function
                }
                Role::Keyword => TokenKind::Keyword,
                Role::Series | Role::Imported => TokenKind::Series,
                Role::State => TokenKind::State,
                Role::Letter => TokenKind::Letter,
                Role::Register => TokenKind::Register,
                Role::Generator => TokenKind::Generator,
                Role::Track => TokenKind::Number,
                Role::Path => TokenKind::String,
            },
            (Kind::Integer | Kind::Decimal, _) => TokenKind::Number,
            (Kind::Tick, _) => TokenKind::Letter,
            (Kind::Identifier | Kind::String | Kind::Comma | Kind::Colon, _) => return None,
            (
                Kind::OpenBrace
                | Kind::CloseBrace
                | Kind::OpenBracket
                | Kind::CloseBracket
                | Kind::OpenParen
                | Kind::CloseParen,
                _,
            ) => return None,
            _ => TokenKind::Operator,
        };
        Some((
            span,
            kind,
            mention.is_some_and(|(_, mention)| mention.declares),
        ))
    };
    lexer::tokens(&document.text, Span::new(0, document.text.len()))
        .filter_map(classify)
        .collect()
}

fn is_function(word: &str) -> bool {
    word != "import"
        && keyword(word).is_some_and(|keyword| {
            matches!(keyword.place, Place::Series | Place::Claim | Place::Cra)
        })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::parse;

    #[test]
    fn one_word_gets_the_colour_of_each_of_its_places() {
        let document =
            parse("cra on { registers on\n on -> on on on, 1 : on := 1 # on\nlet g = mirror(on)");
        let show = |(span, kind, declares): (Span, _, _)| {
            format!(
                "{}:{kind:?}{}",
                document.slice(span),
                if declares { "!" } else { "" }
            )
        };
        assert_eq!(
            tokens(&document)
                .into_iter()
                .map(show)
                .collect::<Vec<_>>()
                .join(" "),
            "cra:Keyword on:Series! registers:Keyword on:Register! on:State ->:Operator on:State on:Keyword on:Letter \
             1:Letter on:Register :=:Operator 1:Number # on:Comment let:Keyword g:Series! =:Operator mirror:Function on:Series"
        );
    }
}
