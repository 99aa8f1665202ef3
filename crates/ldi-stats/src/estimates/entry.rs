//! A statistic before it has an error.

use crate::value::{Value, finite};

pub(crate) struct Entry {
    pub key: &'static str,
    pub units: &'static str,
    pub description: &'static str,
    pub value: Value,
}

pub(super) fn entry(
    key: &'static str,
    units: &'static str,
    description: &'static str,
    value: Value,
) -> Entry {
    Entry { key, units, description, value: value.and_then(finite) }
}
