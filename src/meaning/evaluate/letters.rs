//! The warnings for letters that are unlikely to be meant, as in `f & '10'`.

use rustc_hash::FxHashSet;

use crate::automata::Letter;
use crate::syntax::tree::{Function, Item, ItemKind, Mention, Op, Run, SeriesOp};
use crate::syntax::{
    Code, Diagnostic, Document, is_epsilon, quote, read_letter, show_letter, show_string,
};

/// `known` holds the letters of the series that the item names or imports.
pub(super) fn absent_letters(
    document: &Document,
    item: &Item,
    known: &FxHashSet<Letter>,
) -> Vec<Diagnostic> {
    let words = item.nodes.iter().filter_map(|node| match node.op {
        Op::Series(SeriesOp::Word(letters)) => Some(&item.mentions[letters.range()]),
        _ => None,
    });
    let read = |mention: &Mention| (mention.span, read_letter(document.slice(mention.span)));
    let quoted: Vec<_> = words.flatten().map(read).collect();
    let all: FxHashSet<&Letter> = quoted
        .iter()
        .map(|(_, letter)| letter)
        .chain(known)
        .collect();
    // A sum or a product may well add a letter. But in a claim or a Hadamard product, a letter that
    // the other operands lack only gives zeros.
    let filters = item.kind == ItemKind::Assert
        || item.nodes.iter().any(|node| {
            matches!(
                node.op,
                Op::Series(SeriesOp::Hadamard | SeriesOp::Call(Function::Hadamard, _))
            )
        });
    let mut warnings = Vec::new();
    for (span, letter) in &quoted {
        let written = document.slice(*span);
        if known.contains(letter) || written.starts_with('"') {
            continue;
        }
        let shown = quote(&format!("'{written}'"));
        if let Some(letters) = spelt_out(letter, &all) {
            let meant = quote(&format!("'{letters}'"));
            let message = format!(
                "{shown} is one letter, which the other operands lack; the word is written {meant}"
            );
            warnings.push(Diagnostic::new(Code::AbsentLetter, *span, message).replacing(letters));
        } else if is_epsilon(written) {
            let message = "`'ε'` is a letter; the empty word is written `''`";
            warnings.push(Diagnostic::new(Code::EpsilonLetter, *span, message).replacing(""));
        } else if filters && !known.is_empty() {
            let message = format!(
                "the other operands lack the letter {shown}, so they are 0 on every word with it"
            );
            warnings.push(Diagnostic::new(Code::AbsentLetter, *span, message));
        }
    }
    warnings
}

/// `rename(f, b -> ε)` looks as if it erased a letter. `pairs` has each old letter and then its new one.
pub(super) fn renamed_to_epsilon(document: &Document, item: &Item, pairs: Run) -> Vec<Diagnostic> {
    let new_letters = item.mentions[pairs.range()].iter().skip(1).step_by(2);
    let warning = |mention: &Mention| {
        let written = document.slice(mention.span);
        let message = "`rename` erases nothing: this `ε` is an ordinary letter, and not the empty word. In quotes it gets no warning";
        let warning = Diagnostic::new(Code::EpsilonLetter, mention.span, message);
        is_epsilon(written).then(|| warning.replacing(show_string(written)))
    };
    new_letters.filter_map(warning).collect()
}

/// The word `1 0` that the letter `10` was probably meant as, if each character is a letter. `None`
/// if the alphabet has the digits up to it, as in a base above 10.
fn spelt_out(letter: &Letter, letters: &FxHashSet<&Letter>) -> Option<String> {
    let Letter::Name(name) = letter else {
        return None;
    };
    let is_letter = |name: String| letters.contains(&Letter::Name(name));
    let before = name
        .parse::<u32>()
        .ok()
        .filter(|digit| *digit >= 10)
        .map(|digit| digit - 1);
    let counts_up =
        before.is_some_and(|before| is_letter(before.to_string()) && is_letter("9".into()));
    let splits = name.chars().count() > 1 && name.chars().all(|c| is_letter(c.into()));
    let shown = name.chars().map(|c| show_letter(&Letter::Name(c.into())));
    (splits && !counts_up).then(|| shown.collect::<Vec<_>>().join(" "))
}
