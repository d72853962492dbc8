use crate::api::{Error, Series, Target};
use crate::budget::Budget;

#[test]
fn a_result_that_would_not_read_back_is_not_written() {
    let limit = Budget::unlimited();
    let series = Series::define("let f = 10^30000 * 'a'", &[], &limit).unwrap();
    let refusal = series.write(Target::new("wa", None).unwrap(), &limit);
    assert!(matches!(refusal, Err(Error::Unsettled(cause)) if cause.contains("read it back")));
}
