pub mod sage;
pub mod statement;
pub mod value;
