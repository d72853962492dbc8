//! Editor features, one in each file, on byte offsets and plain structs.

pub(crate) mod completion;
pub(crate) mod edit;
pub(crate) mod folding;
pub(crate) mod navigation;
pub(crate) mod quick_fixes;
pub(crate) mod rename;
pub(crate) mod selection;
pub(crate) mod semantic_tokens;
pub(crate) mod symbols;
