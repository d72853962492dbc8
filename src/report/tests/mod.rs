mod components;
mod reasons;
