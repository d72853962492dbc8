mod evaluate;
mod lower;
