//! Parses TOML into values with line numbers. It continues after a syntax error, to report all of them.

use std::collections::BTreeMap;

use toml::de::{DeTable, DeValue};

use super::errors::{Fault, Origin, excerpt};
use super::value::{Entry, Value};

/// The top-level entries of a file, and its lines that are not TOML.
pub(super) fn parse_file(text: &str) -> (Vec<Entry>, Vec<Fault>) {
    let mut lines: Vec<String> = text.split('\n').map(str::to_owned).collect();
    let mut errors = BTreeMap::new();
    for (number, error) in parse(text).1 {
        let line = &mut lines[number - 1];
        if let Some(quoted) = quote_value(line) {
            // Quote a value that is not valid TOML, so that its key can accept it or explain the fault.
            *line = quoted;
        } else if !without_comment(line).contains(['=', '[', ']', '{', '}']) {
            // Stray words would make the parser drop the table that follows them.
            line.clear();
            errors.insert(number, error);
        }
    }
    let (entries, mut remaining) = parse(&lines.join("\n"));
    errors.append(&mut remaining);
    let typed: Vec<&str> = text.split('\n').collect();
    let faults = errors.into_iter().map(|(line, error)| {
        let text = typed[line - 1];
        let message = format!("cannot read `{}`: {}", excerpt(text), explain(text, &error));
        Fault::in_text(Origin::Line(line), message)
    });
    (entries, faults.collect())
}

/// The value of a `--set`: TOML, or else a string.
pub(super) fn parse_value(text: &str) -> Result<Value, String> {
    match DeValue::parse(text) {
        Ok(value) => Ok(convert(value.get_ref(), &|_| 1)),
        Err(error) if text.starts_with(['[', '{']) => Err(explain_value(text, error.message())),
        Err(_) => Ok(Value::Text(text.to_owned())),
    }
}

/// The entries that could be read, and the first error on each line.
fn parse(text: &str) -> (Vec<Entry>, BTreeMap<usize, String>) {
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
    let line_of = |offset: usize| 1 + line_ends.partition_point(|&end| end < offset);
    let (table, errors) = DeTable::parse_recoverable(text);
    let mut by_line = BTreeMap::new();
    for error in errors {
        let line = line_of(error.span().map_or(0, |span| span.start));
        by_line.entry(line).or_insert_with(|| error.message().to_owned());
    }
    (entries(table.get_ref(), &line_of), by_line)
}

fn entries(table: &DeTable, line_of: &dyn Fn(usize) -> usize) -> Vec<Entry> {
    let mut entries: Vec<Entry> = table
        .iter()
        .map(|(key, value)| Entry {
            name: key.get_ref().to_string(),
            line: line_of(key.span().start),
            value: convert(value.get_ref(), line_of),
        })
        .collect();
    entries.sort_by_key(|entry| entry.line);
    entries
}

fn convert(value: &DeValue, line_of: &dyn Fn(usize) -> usize) -> Value {
    match value {
        DeValue::String(text) => Value::Text(text.to_string()),
        DeValue::Integer(integer) => Value::Text(
            i128::from_str_radix(integer.as_str(), integer.radix())
                .map_or_else(|_| integer.to_string(), |integer| integer.to_string()),
        ),
        DeValue::Float(float) => Value::Text(float.as_str().to_owned()),
        DeValue::Boolean(flag) => Value::Text(flag.to_string()),
        DeValue::Datetime(date) => Value::Text(date.to_string()),
        DeValue::Array(items) => {
            Value::List(items.iter().map(|item| convert(item.get_ref(), line_of)).collect())
        }
        DeValue::Table(table) => Value::Table(entries(table, line_of)),
    }
}

/// Strips a line's comment. Splitting at the first # is safe, because no key or value of ldi holds one.
fn without_comment(line: &str) -> &str {
    line.split_once('#').map_or(line, |(code, _)| code)
}

/// `key = 'value'` for a line of the form `key = value  # comment`.
fn quote_value(line: &str) -> Option<String> {
    let (key, value) = without_comment(line).split_once('=')?;
    let is_key = key.trim().chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c));
    let is_bare = !value.contains(['[', ']', '{', '}', '"', '\'']);
    (is_key && is_bare).then(|| format!("{key}= '{}'", value.trim()))
}

fn explain(line: &str, error: &str) -> String {
    let code = without_comment(line).trim();
    if error.contains("duplicate") {
        "it is given twice; keep one".to_owned()
    } else if code.starts_with([';', '!', '%', '/']) {
        "comments begin with #".to_owned()
    } else if let Some((_, value)) = code.split_once('=') {
        explain_value(value, error)
    } else if code.starts_with(['[', ']', '{', '}']) || code.is_empty() {
        error.to_owned()
    } else {
        "write `key = value`, or begin a comment with #".to_owned()
    }
}

fn explain_value(value: &str, error: &str) -> String {
    let mut windows = value.as_bytes().windows(3);
    let cure = windows.find_map(|window| match window {
        [b'0'..=b'9', b',', b'0'..=b'9'] => Some("write a decimal point, not a comma: 0.5"),
        [b'0'..=b'9' | b'.', b'd' | b'D', b'0'..=b'9' | b'+' | b'-'] => {
            Some("write the exponent with e, not d: 8e5")
        }
        [b' ' | b'=' | b'[' | b'-', b'.', b'0'..=b'9'] => Some("write a leading zero: 0.5"),
        [b'0'..=b'9', b'.', b' ' | b',' | b']' | b'}'] => Some("write 5 or 5.0, not 5."),
        _ => None,
    });
    cure.map_or_else(|| error.to_owned(), |cure| format!("{error}; {cure}"))
}
