//! Letters that are tuples of digits.

use crate::automata::{Letter, plain_integer};

/// The integers that a letter is made of, if each is written in the usual way.
pub fn digits(letter: &Letter) -> Option<Vec<i64>> {
    letter
        .tracks()
        .iter()
        .map(|name| plain_integer(name))
        .collect()
}

/// Every way to take one item from each track, with the last track changing fastest.
pub fn tuples<T: Clone>(tracks: &[Vec<T>]) -> Vec<Vec<T>> {
    let mut tuples = vec![Vec::new()];
    for items in tracks {
        let longer = |tuple: &Vec<T>, item| [tuple, std::slice::from_ref(item)].concat();
        let all = tuples
            .iter()
            .flat_map(|tuple| items.iter().map(move |item| longer(tuple, item)));
        tuples = all.collect();
    }
    tuples
}
