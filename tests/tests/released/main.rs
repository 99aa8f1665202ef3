//! A script that was written against release 0.1.0, 0.2.0 or 0.3.0 must keep working.
//!
//! The lists beside this file were taken from those releases' tools. Later releases may add to what
//! the lists name, but never remove or change any of it.

mod commands;
mod configuration;
mod contents;
