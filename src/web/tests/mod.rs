mod engine;
mod offsets;
