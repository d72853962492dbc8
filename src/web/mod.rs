//! The engine of the playground in `editors/web`: [`crate::ide`] for one text, on one thread.
//!
//! The page sends one [`messages::Request`] at a time and gets one [`messages::Reply`], both as
//! JSON. Only `host` knows of WebAssembly, so the rest is tested natively.

// Elsewhere nothing but the tests calls it.
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]

mod engine;
mod exchange;
#[cfg(target_arch = "wasm32")]
mod host;
pub(crate) mod limits;
mod messages;
mod offsets;
mod questions;
#[cfg(test)]
mod tests;
