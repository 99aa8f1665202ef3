//! Keys and `--set`, for a model and for any tool that has settings of its own.

use super::errors::{best, excerpt, likeness};
use super::slot::Slot;
use super::value::Value;
use super::{syntax, text};

/// The endings that give a key's unit.
const UNITS: [&str; 12] = [
    "_msun_yr", "_per_day", "_kms", "_rstar", "_rsun", "_msun", "_lsun", "_gcm3", "_min", "_ks",
    "_k", "_s",
];
/// A name is suggested only if more than this share of its letters is right.
const NEAR_SPELLING: f64 = 0.6;

/// One field of a `T`.
pub struct Key<T> {
    /// The table that holds it.
    pub table: &'static str,
    /// Its name in that table.
    pub field: &'static str,
    /// `table.field`.
    pub name: &'static str,
    /// Empty for a pure number or a word.
    pub unit: &'static str,
    /// What it means.
    pub about: &'static str,
    /// Returns the key's field in a `T`, with the values that the field allows.
    pub slot: fn(&mut T) -> Slot<'_>,
    /// Whether two `T`s have the same value for this key.
    pub is_same: fn(&T, &T) -> bool,
    /// Copies its value from the first `T` to the second.
    pub copy: fn(&T, &mut T),
}

/// Builds a list of keys. Each key's name is taken from its field, so that the two cannot differ.
#[doc(hidden)]
#[macro_export]
macro_rules! keys {
    ($($table:ident.$field:ident, $unit:literal, $kind:ident($($limit:expr),*), $about:literal;)+) => {
        &[$($crate::config::Key {
            table: stringify!($table),
            field: stringify!($field),
            name: concat!(stringify!($table), ".", stringify!($field)),
            unit: $unit,
            about: $about,
            slot: |all| $kind(&mut all.$table.$field, $($limit),*),
            is_same: |one, other| one.$table.$field == other.$table.$field,
            copy: |from, to| to.$table.$field.clone_from(&from.$table.$field),
        }),+]
    };
}

/// Applies each `table.key=value` in turn, and returns a whole message for each fault. `listing` is
/// the command that lists the keys.
pub fn apply_sets<T>(to: &mut T, keys: &[Key<T>], sets: &[String], listing: &str) -> Vec<String> {
    let mut faults = Vec::new();
    for set in sets {
        let read = split(set)
            .and_then(|(name, value)| Ok((find(&name, keys, listing)?, value)))
            .map_err(|fault| vec![fault])
            .and_then(|(key, value)| key.assign(to, value.as_ref()));
        let quoted = |fault| format!("--set {}: {fault}", excerpt(set));
        faults.extend(read.err().into_iter().flatten().map(quoted));
    }
    faults
}

impl<T> Key<T> {
    /// Sets this key's value. Each error is a sentence that begins with the key's name.
    pub(super) fn assign(
        &self,
        to: &mut T,
        value: Result<&Value, &String>,
    ) -> Result<(), Vec<String>> {
        value
            .map_err(|error| vec![format!("is not valid TOML: {error}")])
            .and_then(|value| (self.slot)(to).read(value))
            .map_err(|faults| self.named(&faults))
    }

    /// Checks the value that `of` holds for this key, with the same errors as `assign`.
    pub(super) fn check(&self, of: &mut T) -> Result<(), Vec<String>> {
        (self.slot)(of).check().map_err(|faults| self.named(&faults))
    }

    fn named(&self, faults: &[String]) -> Vec<String> {
        faults.iter().map(|fault| format!("{} {fault}", self.name)).collect()
    }
}

/// The name in a `table.key=value`, and its value or what is wrong with the value.
pub(super) fn split(set: &str) -> Result<(String, Result<Value, String>), String> {
    let set = text::plain(set);
    let (name, value) = set.split_once('=').ok_or("write it as table.key=value")?;
    Ok((name.trim().to_owned(), syntax::parse_value(value.trim())))
}

/// The key of this name, in any letter case.
pub(super) fn find<'a, T>(
    name: &str,
    keys: &'a [Key<T>],
    listing: &str,
) -> Result<&'a Key<T>, String> {
    keys.iter().find(|key| key.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let cure = match nearest(name, keys) {
            Some(guess) => format!(" (did you mean {guess}?)"),
            None => format!("; `{listing}` lists the keys"),
        };
        format!("unknown key {}{cure}", excerpt(name))
    })
}

/// The key that `name` is probably a misspelling of. A matching unit suffix or table does not count as
/// similarity, and only breaks ties.
fn nearest<T>(name: &str, keys: &[Key<T>]) -> Option<&'static str> {
    let name = excerpt(name).to_lowercase();
    let (table, field) = name.rsplit_once('.').unwrap_or(("", &name));
    let score = |key: &Key<T>| {
        let spelling = likeness(without_unit(field), without_unit(key.field));
        let context = likeness(table, key.table) + likeness(field, key.field);
        (spelling > NEAR_SPELLING).then_some((spelling + 0.1 * context, key.name))
    };
    best(keys.iter().filter_map(score))
}

/// A field's name without the unit that it ends in.
pub(super) fn without_unit(field: &str) -> &str {
    UNITS.iter().find_map(|unit| field.strip_suffix(unit)).unwrap_or(field)
}
