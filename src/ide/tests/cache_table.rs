use crate::ide::cache_table::{CacheTable, IDLE_SCALARS, Keep};

fn kept(keep: Keep, scalars: usize) -> Vec<usize> {
    let table = CacheTable::default();
    let _held = table.share(0, (), |_| true);
    for key in 1..=100 {
        table.share(key, (), |_| true);
        table.sweep(keep, |_, _| scalars);
    }
    (0..=100).filter(|key| table.get(key).is_some()).collect()
}

#[test]
fn keeps_what_is_in_use_and_the_latest_of_the_rest() {
    assert_eq!(kept(Keep::Latest, 1), [0, 93, 94, 95, 96, 97, 98, 99, 100]);
    assert_eq!(kept(Keep::Latest, IDLE_SCALARS * 2), [0, 100]);
    assert_eq!(kept(Keep::Small, IDLE_SCALARS / 2), [0, 99, 100]);
    assert_eq!(kept(Keep::Small, IDLE_SCALARS * 2), [0]);
    assert_eq!(kept(Keep::Nothing, 1), [0]);
}
