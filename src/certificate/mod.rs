//! Certificates: what a checker needs to confirm a result. `docs/certificates.md` has the format.
