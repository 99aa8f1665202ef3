//! From a TOML file and its `--set` flags to a request.

use std::collections::HashSet;

use super::errors::{Fault, Origin, Via, did_you_mean, excerpt};
use super::foreign_keys::explain_foreign_key;
use super::forms::Request;
use super::keys::{KEYS, Key, tables};
use super::value::{Allowed, Entry, Value};
use super::{MAX_CONFIG_BYTES, setting, syntax, text};

/// The command that lists the keys.
const LISTING: &str = "ldi-init --print-config";

impl Request {
    /// Reads the TOML in `bytes`, and then each `table.key=value` of `sets` in turn. `name` stands
    /// for the file in messages. Faults are kept for [`resolve`](Self::resolve) to report.
    pub fn parse(name: &str, bytes: &[u8], sets: &[String]) -> Self {
        let mut request = Self { name: name.to_owned(), ..Self::default() };
        match decode(bytes) {
            Ok(text) => request.read_file(&text),
            Err(message) => {
                request.fault(Origin::File, message);
                // Nothing is known of the model, so nothing else can be judged.
                request.refused.extend(KEYS.iter().map(|key| key.name));
                return request;
            }
        }
        for set in sets {
            let origin = request.next_override(Via::Flag(set.clone()));
            match setting::split(set).and_then(|(name, value)| Ok((find(&name)?, value))) {
                Ok((key, value)) => request.assign(key, value.as_ref(), origin),
                Err(message) => request.fault(origin, message),
            }
        }
        request
    }

    fn fault(&mut self, origin: Origin, message: String) {
        self.faults.push(Fault::in_text(origin, message));
    }

    fn read_file(&mut self, text: &str) {
        let (entries, faults) = syntax::parse_file(text);
        let unreadable: HashSet<Origin> = faults.iter().map(|fault| fault.origin.clone()).collect();
        self.faults = faults;
        let tables = tables();
        for entry in &entries {
            let is_table = tables.iter().any(|table| table.eq_ignore_ascii_case(&entry.name));
            let (origin, name) = (Origin::Line(entry.line), excerpt(&entry.name));
            match &entry.value {
                Value::Table(inner) if is_table => {
                    for entry in inner {
                        self.read_entry(&format!("{name}.{}", entry.name), entry, &unreadable);
                    }
                }
                _ if unreadable.contains(&origin) => {}
                Value::Table(_) => {
                    let (guess, all) = (did_you_mean(&name, &tables), tables.join(", "));
                    self.fault(
                        origin,
                        format!("unknown table [{name}]{guess}; the tables are {all}"),
                    );
                }
                _ if is_table => self.fault(origin, format!("{name} is a table: write [{name}]")),
                _ => self.read_entry(&name, entry, &unreadable),
            }
        }
    }

    /// Reads one entry of the file. The lines in `unreadable` have already been reported as faults.
    fn read_entry(&mut self, name: &str, entry: &Entry, unreadable: &HashSet<Origin>) {
        let origin = Origin::Line(entry.line);
        match find(name) {
            key if unreadable.contains(&origin) => self.refused.extend(key.map(|key| key.name)),
            Ok(key) if self.origins.contains_key(key.name) => {
                self.fault(origin, format!("{} is given twice; keep one", key.name));
            }
            Ok(key) => self.assign(key, Ok(&entry.value), origin),
            Err(message) => self.fault(origin, message),
        }
    }

    fn assign(&mut self, key: &Key, value: Result<&Value, &String>, origin: Origin) {
        let outcome = key.assign(&mut self.values, value);
        let number = value.ok().and_then(|value| value.number(Allowed::Any).ok());
        self.record(key, origin, outcome, number);
    }
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.len() > MAX_CONFIG_BYTES {
        let limit = MAX_CONFIG_BYTES >> 20;
        return Err(format!("too large for a configuration: the limit is {limit} MiB"));
    }
    text::decode(bytes).map_err(str::to_owned)
}

fn find(name: &str) -> Result<&'static Key, String> {
    setting::find(name, KEYS, LISTING).map_err(|guess| explain_foreign_key(name).unwrap_or(guess))
}
