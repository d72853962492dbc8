//! Every kind of item stops when its budget does, and says nothing false on the way.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::budget::Budget;
use crate::formats::MemoryFiles;
use crate::ide::cached_item::Standing;
use crate::ide::tests::support::{DIGITS, EVEN_POWERS, STERN, WITHOUT_TWO_ONES};
use crate::ide::{Cache, File, Home};

/// One item of each kind, after the blocks of the fixture. All claims hold.
const ITEMS: &str = "\
wa turn { field Q(i) where i^2 = -1\n initial [1]\n final [2^70]\n matrix a [[1/i]] }
wa own { numeration msd_own\n initial p\n final p\n p -> p on 0, 1 }
sequence total { field Q(r) where r^2 = 2\n numeration msd_fib\n total[0] = r\n total[n + 1] = total[n] + 1 }
let words = mirror(even_powers)^2 & ('a' + 'b')^*
let imported = count(import \"less.txt\", 1)
let indexed[n] = sum(j < n, stern[j]) + own[3]
assert even_powers == (4 * 'a a')^*
assert even_powers(a^10) == 1024
assert stern[4*n] == stern[n]
assert stern[2*n + 1] - stern[n] - stern[n + 1] < 1
assert stern(1 0^k 1) == (1 + sqrt(2)) * (sqrt(2) - 1) * (k + 2)
assert stern is not bounded
assert rank(stern) == 2
assert registers(even_powers) == 1
assert even_powers is sequential
";
const LESS: &str = "msd_2 msd_2\n0 0\n0 0 -> 0\n1 1 -> 0\n0 1 -> 1\n1 1\n* * -> 1\n";

/// Work that is told to stop may look at the clock so many more times, on its way out.
const LAST_LOOKS: u64 = 40;

/// A budget whose clock moves by a nanosecond each time that it is read, and the count of those
/// times.
fn counting(nanoseconds: u64) -> (Budget, Arc<AtomicU64>) {
    let looks = Arc::new(AtomicU64::new(0));
    let clock = looks.clone();
    let whole =
        Budget::with_clock(move || Duration::from_nanos(clock.fetch_add(1, Ordering::Relaxed)));
    (whole.at_most(Duration::from_nanos(nanoseconds)), looks)
}

/// A new file of which nothing is computed, apart from what `item` uses.
fn ready_for(item: usize) -> Arc<File> {
    let files = MemoryFiles::default();
    files.insert("less.txt", LESS);
    files.insert("Custom Bases/msd_own.txt", WITHOUT_TWO_ONES);
    let (text, cache) = (
        [EVEN_POWERS, DIGITS, STERN, ITEMS].concat(),
        Cache::new(Arc::new(files)),
    );
    let file = File::new(&text, Home::Untitled, &cache, &counting(0).0);
    if item < file.cached.len() {
        let needed = file.document.dependencies(item);
        for &used in &needed[..needed.len() - 1] {
            file.evaluate(used, &Budget::unlimited());
        }
    }
    file
}

fn is_done(file: &File, item: usize) -> bool {
    matches!(
        file.cached[item].standing(),
        Standing::Series(_) | Standing::Holds
    )
}

#[test]
fn every_kind_of_item_ends_with_its_budget() {
    for item in 0..ready_for(usize::MAX).cached.len() {
        let file = ready_for(item);
        let text = file.document.slice(file.document.items[item].span);
        let cancelled = Budget::unlimited();
        cancelled.cancel();
        file.evaluate(item, &cancelled);
        assert!(
            matches!(file.cached[item].standing(), Standing::Pending),
            "{text}"
        );

        let (ample, needed) = counting(u64::MAX / 2);
        file.evaluate(item, &ample);
        assert!(is_done(&file, item), "{text}");

        let needed = needed.load(Ordering::Relaxed);
        for allowed in [0, 1, 2, 3, 5, 7].map(|eighths| needed * eighths / 8) {
            let (file, (budget, looks)) = (ready_for(item), counting(allowed));
            file.evaluate(item, &budget);
            let looks = looks.load(Ordering::Relaxed);
            assert!(
                looks <= allowed + LAST_LOOKS,
                "{text}: {looks} for {allowed}"
            );
            let is_unsettled = matches!(file.cached[item].standing(), Standing::Unsettled);
            assert!(
                is_unsettled || allowed > 0 && is_done(&file, item),
                "{text}: {allowed}"
            );

            file.evaluate(item, &Budget::unlimited());
            assert!(is_done(&file, item), "{text}: after {allowed}");
        }
    }
}

#[test]
fn a_long_block_ends_in_its_middle() {
    let edges = (0..4000).map(|state| format!("{state} -> {} on a\n", state + 1));
    let entries = vec!["1"; 70].join(", ");
    let rows = vec![format!("[{entries}]"); 70].join(", ");
    for body in [
        edges.collect(),
        format!("matrix a [{rows}]"),
        "initial p : 3^100000".into(),
    ] {
        let (text, cache) = (
            format!("wa f {{\n{body}\n}}"),
            Cache::new(Arc::new(MemoryFiles::default())),
        );
        let file = File::new(&text, Home::Untitled, &cache, &counting(5).0);
        assert!(file.cached[0].is_open());
        assert_eq!(file.definitions, [0], "the schedule takes it over");
    }
}
