//! Semantic tokens, in the protocol's relative positions.

use tower_lsp::lsp_types::*;

use super::snapshot::Snapshot;
use crate::budget::Budget;
use crate::ide::semantic_tokens::{self, TokenKind};
use crate::syntax::line_start;

const TYPES: [(TokenKind, SemanticTokenType); 12] = [
    (TokenKind::Keyword, SemanticTokenType::KEYWORD),
    (TokenKind::Function, SemanticTokenType::FUNCTION),
    (TokenKind::Series, SemanticTokenType::CLASS),
    (TokenKind::State, SemanticTokenType::TYPE),
    (TokenKind::Letter, SemanticTokenType::ENUM_MEMBER),
    (TokenKind::Register, SemanticTokenType::VARIABLE),
    (TokenKind::Parameter, SemanticTokenType::PARAMETER),
    (TokenKind::Number, SemanticTokenType::NUMBER),
    (TokenKind::String, SemanticTokenType::STRING),
    (TokenKind::Operator, SemanticTokenType::OPERATOR),
    (TokenKind::Comment, SemanticTokenType::COMMENT),
    (TokenKind::Numeration, SemanticTokenType::ENUM),
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|(_, name)| name).into(),
        token_modifiers: vec![SemanticTokenModifier::DECLARATION],
    }
}

/// One walk through the text, which ends early if the request is cancelled.
pub fn all(snapshot: &Snapshot, budget: &Budget) -> Option<SemanticTokensResult> {
    let (document, unit) = (snapshot.document(), snapshot.support.unit);
    let (mut data, mut previous) = (Vec::new(), 0);
    for token in semantic_tokens::tokens(document) {
        budget.check().ok()?;
        let gap = &document.text[previous..token.span.start()];
        previous = token.span.start();
        data.push(SemanticToken {
            delta_line: line_breaks(gap),
            delta_start: unit.width(&gap[line_start(gap, gap.len())..]),
            length: unit.width(document.slice(token.span)),
            token_type: TYPES.iter().position(|(kind, _)| *kind == token.kind)? as u32,
            token_modifiers_bitset: token.declares.into(),
        });
    }
    let result_id = None;
    Some(SemanticTokens { result_id, data }.into())
}

fn line_breaks(text: &str) -> u32 {
    let ends = memchr::memchr2_iter(b'\r', b'\n', text.as_bytes());
    ends.filter(|&at| !text[at..].starts_with("\r\n")).count() as u32
}
