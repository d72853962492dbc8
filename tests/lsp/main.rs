//! Tests that drive `wa lsp` over the protocol.

mod actions;
mod analysis;
mod client;
mod commands;
mod layout;
mod lifecycle;
mod random;
mod samples;
mod series;
mod text;
mod uris;
mod wiring;
