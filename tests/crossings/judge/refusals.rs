//! The refusals that the manual allows. Any other is a fault.

use crate::program::Program;

/// Whether a definition or a claim may get this error.
pub fn is_documented(program: &Program, message: &str) -> bool {
    let system = program.system;
    let allowed = [
        (!system.has_order(), "needs numerals in the order"),
        (!system.has_addition(), "needs addition"),
        (
            program.field.is_some(),
            "only rational numbers have an order",
        ),
    ];
    (allowed.iter()).any(|(applies, words)| *applies && message.contains(words))
}
