//! The certificate of an automaton's figures, for the editor to save.

use serde::Serialize;

use super::file::File;
use super::limits;
use crate::budget::Budget;
use crate::invariants::Goal;

#[derive(Serialize)]
pub struct NamedCertificate {
    pub name: String,
    /// The whole file.
    pub json: String,
    /// What is proved but left out of it, with the reason.
    pub uncertified: Vec<String>,
}

/// The analysis gets half of the budget, and what it leaves open is certified as bounds.
pub fn certify(file: &File, item: usize, budget: &Budget) -> Result<NamedCertificate, String> {
    let series = file.series(item, budget)?;
    let (cached, half) = (&series.analysis, budget.share(2));
    let mut proved = cached.start(&half).map_err(|_| cached.obstacle())?;
    cached.narrow(&mut proved, Goal::Report, &half);
    let analysis = file.named(item, &series, budget).resume(proved);
    let certificate = analysis.certificate(false, budget).map_err(|error| {
        format!("There is no certificate: {error}. `wa analyze --certificate` can take more time.")
    })?;
    if certificate.json.len() > limits::CERTIFICATE_BYTES {
        let limit = limits::CERTIFICATE_BYTES;
        return Err(format!(
            "The certificate is too large: the editor saves at most {limit}. `wa analyze --certificate` writes it to a file."
        ));
    }
    Ok(NamedCertificate {
        name: file.name(item),
        json: certificate.json,
        uncertified: certificate.uncertified,
    })
}
