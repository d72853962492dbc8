//! The letter that a matrix's name stands for.

use std::collections::{BTreeMap, BTreeSet};

use super::script::Matrix;
use crate::automata::Letter;
use crate::formats::number;
use crate::formats::reading::Reading;

/// The family and the letter of `M_i_n_0_1`, `M0`, `M₀` or `M_a`.
pub fn split(name: &str) -> Option<(&str, Letter)> {
    let (mut family, mut digits) = (name, Vec::new());
    while let Some((before, last)) = family.rsplit_once('_')
        && let Some(digit) = number::integer(last)
    {
        digits.push(digit.to_string());
        family = before;
    }
    if !digits.is_empty() {
        digits.reverse();
        let family = family.strip_prefix("M_").unwrap_or(family);
        return Some((family, Letter::from_tracks(digits)));
    }
    if let Some((family, letter)) = name.split_once('_') {
        let is_word = !letter.is_empty() && !letter.contains('_');
        return is_word.then(|| (family, Letter::Name(letter.to_owned())));
    }
    let family = name.trim_end_matches(|c| digit(c).is_some());
    let letter: String = name[family.len()..].chars().filter_map(digit).collect();
    // `M01` is more likely the pair (0, 1) than the number 1.
    let plain = letter == "0" || letter.starts_with(|c| c != '0');
    (plain && !family.is_empty()).then_some((family, Letter::Name(letter)))
}

fn digit(character: char) -> Option<char> {
    match character {
        '0'..='9' => Some(character),
        '₀'..='₉' => char::from_digit(character as u32 - '₀' as u32, 10),
        _ => None,
    }
}

/// Moves integers from a matrix's letter back to the name of its variable: `M_n_1_0` may be the
/// letter 0 of the variable `n_1`.
///
/// Walnut writes one digit for each variable, and each variable starts a word of the family's
/// name. So a first integer belongs to the variable if there are more integers than words, unless
/// it ranges over digits as a track does. In a file with Walnut's loop, a constant one always does.
pub fn restore_variables(matrices: &mut [Matrix], has_loop: bool, reading: &mut Reading) {
    let mut families: BTreeMap<&str, Vec<&mut Matrix>> = BTreeMap::new();
    for matrix in matrices.iter_mut() {
        if matrix
            .name
            .strip_prefix("M_")
            .is_some_and(|rest| rest.starts_with(matrix.family))
        {
            families.entry(matrix.family).or_default().push(matrix);
        }
    }
    let mut warned = false;
    for (family, mut members) in families {
        let words = family
            .split('_')
            .filter(|part| number::integer(part).is_none())
            .count();
        loop {
            let widths = members.iter().map(|matrix| matrix.letter.tracks().len());
            let width = widths.min().unwrap_or(0);
            let firsts: BTreeSet<&str> = members
                .iter()
                .map(|matrix| &*matrix.letter.tracks()[0])
                .collect();
            let is_track =
                firsts.len() > 1 && firsts.iter().any(|first| first.starts_with(['0', '-']));
            if width > words && is_track && !std::mem::replace(&mut warned, true) {
                let message = format!(
                    "this name has more digits than variables, and is read as the letter {}",
                    members[0].letter
                );
                reading.warn(members[0].name, message);
            }
            if width < 2 || is_track || width <= words && !(has_loop && firsts.len() == 1) {
                break;
            }
            members
                .iter_mut()
                .for_each(|matrix| move_first_digit(matrix));
        }
    }
}

fn move_first_digit(matrix: &mut Matrix) {
    let variables = &matrix.name["M_".len()..];
    let digits = &variables[matrix.family.len() + 1..];
    let length = digits.find('_').unwrap_or(digits.len());
    matrix.family = &variables[..matrix.family.len() + 1 + length];
    matrix.letter = Letter::from_tracks(matrix.letter.tracks()[1..].to_vec());
}
