use std::panic::{RefUnwindSafe, UnwindSafe};

use super::{LIMIT, series};
use crate::api::{Error, Series};

#[test]
fn a_series_can_cross_threads_and_panics() {
    fn shareable<T: Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    shareable::<Series>();
    shareable::<Error>();
    assert_eq!(
        std::thread::spawn(|| series("let f = 2 * 'a'"))
            .join()
            .unwrap()
            .value("a", LIMIT)
            .unwrap(),
        "2"
    );
}

#[test]
fn matrices_of_the_wrong_shape_are_refused() {
    let mut matrices = series("let f = 'a b'").matrices().unwrap();
    matrices.letters[1].1[2].pop();
    assert!(
        Series::from_matrices(&matrices)
            .unwrap_err()
            .to_string()
            .contains("the matrix of b must be 3 by 3")
    );
}
