//! Plain signs for those that arrive by pasting from a paper or a word processor.

/// The ASCII spelling of a pasted sign or space. That of an invisible character is empty.
pub fn plain_sign(character: char) -> Option<&'static str> {
    Some(match character {
        '−' | '–' | '‐' | '‑' | '﹣' | '－' => "-",
        '→' | '⟶' => "->",
        '·' | '⋅' | '×' | '∗' => "*",
        '⁄' | '∕' | '÷' => "/",
        '≔' => ":=",
        '⊙' => "&",
        '≠' => "!=",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '“' | '”' | '„' => "\"",
        '‘' | '’' => "'",
        '⟨' => "<",
        '⟩' => ">",
        // A stray byte-order mark, a zero-width space, a word joiner, DOS's end of file.
        '\u{FEFF}' | '\u{200B}' | '\u{2060}' | '\u{1A}' => "",
        _ if !character.is_ascii() && character.is_whitespace() => " ",
        _ => return None,
    })
}

/// `text` with each pasted sign in its ASCII spelling.
pub fn plain_signs(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in text.chars() {
        match plain_sign(character) {
            Some(sign) => plain.push_str(sign),
            None => plain.push(character),
        }
    }
    plain
}
