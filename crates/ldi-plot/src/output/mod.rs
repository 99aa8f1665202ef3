//! Turns pages into the bytes of files.

pub mod format;
pub mod gif;
pub mod web_font;
