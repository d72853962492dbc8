//! Drives the real `wa` binary from the command line.

mod commands;
mod custom_bases;
mod docs;
mod files;
mod folder;
mod limits;
mod numerations;
mod sequences;
mod wildcards;
