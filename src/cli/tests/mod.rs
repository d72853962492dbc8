mod arguments;
mod indices;
mod values;
