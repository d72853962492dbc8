use crate::ide::memo::{Keep, MAX_IDLE_SCALARS, Memo};

fn kept(keep: Keep, scalars: usize) -> Vec<usize> {
    let memo = Memo::default();
    let _held = memo.share(0, (), |_| true);
    for key in 1..=100 {
        memo.share(key, (), |_| true);
        memo.sweep(keep, |_, _| scalars);
    }
    (0..=100).filter(|key| memo.get(key).is_some()).collect()
}

#[test]
fn keeps_what_is_in_use_and_the_latest_of_the_rest() {
    assert_eq!(kept(Keep::Latest, 1), [0, 93, 94, 95, 96, 97, 98, 99, 100]);
    assert_eq!(kept(Keep::Latest, MAX_IDLE_SCALARS * 2), [0, 100]);
    assert_eq!(kept(Keep::Small, MAX_IDLE_SCALARS / 2), [0, 99, 100]);
    assert_eq!(kept(Keep::Small, MAX_IDLE_SCALARS * 2), [0]);
    assert_eq!(kept(Keep::Nothing, 1), [0]);
}
