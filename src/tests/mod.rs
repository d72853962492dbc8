mod budget;
#[cfg(all(feature = "cli", feature = "lsp"))]
mod limit;
