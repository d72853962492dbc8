//! The playground's engine: `ide` behind a message interface, for WebAssembly.
