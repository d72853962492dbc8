use crate::api::Error;
use crate::api::error::IntoError;
use crate::budget::Stop;
use crate::invariants::Refusal;

#[test]
fn a_failed_check_is_no_limit() {
    let error = Refusal::from(Stop::Internal("the CRA differs".into())).into_error();
    assert!(
        matches!(&error, Error::Internal(text) if text.contains("report")),
        "{error:?}"
    );
}
