use crate::invariants::lines::*;

#[test]
fn multiples_get_one_number_and_large_entries_none() {
    let (mut set, mut bytes) = (LineSet::new(), Vec::new());
    let largest = LARGEST_ENTRY as i64;
    for factor in [1, -1, 6] {
        for index in 0..300 {
            let line = [(0, 1), (200 * index + 1, -largest), (70_000, 64)];
            pack(&line.map(|(column, x)| (column, x * factor)), &mut bytes).unwrap();
            assert_eq!(set.find(&bytes), (factor != 1).then_some(index as u32));
            assert_eq!(set.insert(&bytes), index as u32);
            assert!(unpack(set.lines.get(index)).eq(line));
        }
    }
    assert_eq!(pack(&[(0, 1), (1, largest + 1)], &mut bytes), None);
}
