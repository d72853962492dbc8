//! `wa._native`: the library's items, on plain Python values. The package around it adds the
//! operators, defaults and documentation, and `_native.pyi` lists the types.

mod analysis;
mod conversion;
mod input;
mod series;
mod values;
mod work;

use std::ffi::OsString;
use std::process::ExitCode;

use pyo3::prelude::*;

/// Runs the command `wa`, and returns its exit status.
#[pyfunction]
fn run(py: Python, arguments: Vec<OsString>) -> u8 {
    let status = py.detach(|| wa::run_with(arguments));
    // `ExitCode` has no way to read its number, so try each one.
    let mut codes = 0..=u8::MAX;
    codes
        .find(|&code| ExitCode::from(code) == status)
        .unwrap_or(1)
}

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::analysis::Hull;
    #[pymodule_export]
    use super::input::{Input, define, format, from_matrices, guess, prove, restore};
    #[pymodule_export]
    use super::run;
    #[pymodule_export]
    use super::series::Series;

    #[pymodule_init]
    fn init(module: &Bound<PyModule>) -> PyResult<()> {
        super::work::note_process();
        module.add("VERSION", env!("CARGO_PKG_VERSION"))
    }
}
