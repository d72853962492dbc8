mod custom_base;
pub mod read;
mod write;
