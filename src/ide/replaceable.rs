//! Whether a definition may be replaced by a block for its automaton. A block would lose two things
//! that an import has: the custom bases of its folder, and a digit order that a later `as` gives
//! it.

use super::cached_analysis::Model;
use super::file::File;
use crate::automata::{Numeration, Order};
use crate::budget::Budget;
use crate::meaning::{Standing, Step, namesake};
use crate::syntax::{Role, quote};

/// Fails, with the reason, if replacing the item could change another series or a claim.
pub(super) fn check(
    file: &File,
    item: usize,
    model: &Model,
    budget: &Budget,
) -> Result<(), String> {
    if file.document.items[item].is_block() {
        return Ok(());
    }
    let name = quote(&file.name(item));
    let mut systems = model.wa().signature.numeration.iter().flatten();
    if let Some(system) = systems.find(|system| !is_found_here(file, system, budget)) {
        return Err(format!(
            "{name} takes {system} from the folder of its import, and a block in this file would not. Give both files the same folder `Custom Bases`."
        ));
    }
    if has_lsd_user(file, item) && depends_on_order(file, item, model, budget) {
        return Err(format!(
            "Another line reads {name} `as` an lsd_ system, which pads its import at the other end. Put the `as` on the import first."
        ));
    }
    Ok(())
}

/// Whether the name of a system would mean the same in a block of this file.
fn is_found_here(file: &File, numeration: &Numeration, budget: &Budget) -> bool {
    let loader = file.cache.imports.loader(&file.home);
    namesake(numeration, &loader, budget).as_ref() == Ok(numeration)
}

/// Whether an item that states an `lsd_` system uses this one, directly or not.
fn has_lsd_user(file: &File, item: usize) -> bool {
    let document = &file.document;
    let mut reached = vec![false; document.items.len()];
    reached[item] = true;
    file.definitions.iter().any(|&user| {
        let is_user = document.uses(user).iter().any(|&used| reached[used]);
        reached[user] |= is_user;
        let mut systems = document.items[user].mentions_of(Role::Numeration);
        is_user && systems.any(|system| document.slice(system.span).starts_with("lsd_"))
    })
}

/// Whether the item only names an import, whose series changes when it is read as `lsd_`.
fn depends_on_order(file: &File, item: usize, model: &Model, budget: &Budget) -> bool {
    if file.document.items[item].nodes.len() > 1 || !model.wa().signature.numeration.is_empty() {
        return false;
    }
    let loader = file.cache.imports.loader(&file.home);
    let mut step = Step::new(&file.document, &loader);
    step.stated_order = Some((item, Order::Lsd));
    let operand = |used: usize| {
        file.cached[used]
            .standing()
            .map(|series| series.model.automaton)
    };
    let standing = step.take(item, operand, budget).standing;
    !matches!(standing, Standing::Series(automaton) if automaton == model.automaton)
}
