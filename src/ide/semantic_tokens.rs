//! The colour of each token, which for a name depends on its role.

use crate::syntax::lexer::{self, Kind};
use crate::syntax::tree::Mention;
use crate::syntax::{Document, Item, KeywordContext, Role, Span, keyword};

/// It serializes to what follows `token-` in the classes of `editors/web/static/editor.css`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum TokenKind {
    Keyword,
    Function,
    Series,
    State,
    Letter,
    Register,
    /// The generator of a field, or a variable.
    Parameter,
    Numeration,
    Number,
    String,
    Operator,
    Comment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coloured {
    pub span: Span,
    pub kind: TokenKind,
    /// Whether it declares a name.
    pub declares: bool,
}

/// Each token in order. None covers a line break.
pub fn tokens(document: &Document) -> impl Iterator<Item = Coloured> {
    let items = document.items.iter();
    let mentions = items.flat_map(|item| item.mentions.iter().map(move |mention| (item, mention)));
    let mut mentions = mentions.peekable();
    let colour = move |lexer::Token { kind, span }| {
        let is_past = |(_, mention): &(_, &Mention)| mention.span.end() <= span.start();
        while mentions.next_if(is_past).is_some() {}
        let next = mentions.peek().copied();
        let around = next.filter(|(_, mention)| mention.span.start() <= span.start());
        let (kind, declares) = match (kind, around) {
            (Kind::Comment | Kind::Newline | Kind::Unknown, _) | (_, None) => {
                (of_token(kind)?, false)
            }
            (_, Some((item, mention))) => (of_mention(document, item, mention), mention.declares),
        };
        Some(Coloured {
            span,
            kind,
            declares,
        })
    };
    document
        .tokens(Span::new(0, document.text.len()))
        .filter_map(colour)
}

fn of_mention(document: &Document, item: &Item, mention: &Mention) -> TokenKind {
    match mention.role {
        Role::Keyword if !item.is_block() && is_function(document.slice(mention.span)) => {
            TokenKind::Function
        }
        Role::Keyword => TokenKind::Keyword,
        Role::Series | Role::Imported => TokenKind::Series,
        Role::State => TokenKind::State,
        Role::Letter => TokenKind::Letter,
        Role::Register => TokenKind::Register,
        Role::Numeration => TokenKind::Numeration,
        Role::Generator | Role::Variable => TokenKind::Parameter,
        Role::Track => TokenKind::Number,
        Role::Path => TokenKind::String,
    }
}

/// Punctuation has no colour, nor has a name without a known role.
fn of_token(kind: Kind) -> Option<TokenKind> {
    match kind {
        Kind::Comment => Some(TokenKind::Comment),
        Kind::Integer | Kind::Decimal => Some(TokenKind::Number),
        Kind::Tick => Some(TokenKind::Letter),
        Kind::Newline | Kind::Unknown | Kind::Identifier | Kind::String => None,
        Kind::Comma | Kind::Colon | Kind::OpenBrace | Kind::CloseBrace => None,
        Kind::OpenBracket | Kind::CloseBracket | Kind::OpenParen | Kind::CloseParen => None,
        _ => Some(TokenKind::Operator),
    }
}

fn is_function(word: &str) -> bool {
    word != "import"
        && keyword(word).is_some_and(|keyword| {
            matches!(
                keyword.context,
                KeywordContext::Series | KeywordContext::Claim | KeywordContext::Cra
            )
        })
}
