use crate::cli::values::bytes;

#[test]
fn a_size_needs_its_unit() {
    assert_eq!(
        [bytes("512m"), bytes("0.5GiB"), bytes("512 MB")],
        [Ok(512 << 20); 3]
    );
    assert!(
        ["8", "0G", "-1G", "G", "NaNG"]
            .iter()
            .all(|text| bytes(text).is_err())
    );
}
