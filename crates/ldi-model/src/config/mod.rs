//! The configuration of a model. Field names are the TOML keys.
//!
//! A [`Request`] holds the keys that were given, and resolving it gives a [`Config`], in which every
//! key has a value and a [`Source`].
//!
//! | stage | modules |
//! |---|---|
//! | the keys, their ranges and their defaults | `forms`, `tables`, `keys`, `defaults` |
//! | from bytes to a request | `text`, `syntax`, `parse`, `request` |
//! | the keys that were left out | `resolve`, `catalogue`, `followers`, `targets`, `found` |
//! | faults of several keys together | `checks`, `impossible` |
//! | valid models that are probably not meant | `warnings`, `slips`, `stale` |

mod basis;
mod catalogue;
mod checks;
mod compare;
mod defaults;
mod draft;
mod errors;
mod followers;
mod foreign_keys;
mod forms;
mod found;
mod gas;
mod impossible;
mod keys;
mod lists;
mod load;
mod number;
mod parse;
mod request;
mod resolve;
mod setting;
mod slips;
mod slot;
mod source;
mod stale;
mod syntax;
mod tables;
mod targets;
mod text;
mod value;
mod warnings;
mod write;

pub use compare::{Difference, Purpose};
pub use errors::ConfigErrors;
pub use forms::{Config, Request};
pub use gas::Gas;
pub use source::Source;
pub use tables::*;
#[doc(hidden)]
pub use targets::Aim;
pub(crate) use targets::USUAL_SPEED_RATIO;
#[doc(hidden)]
pub use {
    setting::{Key, apply_sets},
    slot::{Choice, Slot},
    text::decode,
    value::Allowed,
};

/// The largest configuration that is read, in bytes.
pub const MAX_CONFIG_BYTES: usize = 1 << 20;
