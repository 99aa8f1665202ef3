//! Tables for papers, as CSV and LaTeX. A user's text stays text: it becomes neither a spreadsheet's
//! formula nor a LaTeX command.

mod latex;
mod latex_text;

use ldi_io::{Table, Values};

use crate::numbers::{Notation, significant};

pub use latex::{LatexRow, latex_table};

/// One number of a summary.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SummaryRow {
    pub key: String,
    pub units: String,
    pub value: Option<f64>,
    pub error: Option<f64>,
    pub description: String,
}

impl SummaryRow {
    pub fn new(key: &str, units: &str, value: Option<f64>, error: Option<f64>) -> Self {
        Self { key: key.into(), units: units.into(), value, error, description: String::new() }
    }

    /// Sets the row's description.
    pub fn described(self, description: &str) -> Self {
        Self { description: description.into(), ..self }
    }
}

/// Formats a table as CSV with a header line. Numbers keep all their digits, and a null is an empty
/// field.
pub fn csv(table: &Table) -> String {
    let field = |values: &Values, row: usize| match values {
        Values::Float(values) => values[row].map(|value| format!("{value:?}")),
        Values::Integer(values) => values[row].map(|value| value.to_string()),
        Values::Text(values) => values[row].as_deref().map(text_field),
        other => unreachable!("CSV has no form for {other:?}"),
    };
    let columns = table.columns();
    let line = |fields: Vec<String>| fields.join(",") + "\n";
    let row =
        |row| columns.iter().map(|column| field(&column.values, row).unwrap_or_default()).collect();
    let names = columns.iter().map(|column| text_field(&column.name)).collect();
    [names].into_iter().chain((0..table.rows()).map(row)).map(line).collect()
}

/// Formats a summary as CSV. The columns are run, key, value, error, units and description, so that
/// the summaries of several runs can be concatenated.
pub fn summary_csv(run_label: &str, rows: &[SummaryRow]) -> String {
    let texts = |pick: fn(&SummaryRow) -> &String| rows.iter().map(move |row| pick(row).clone());
    csv(&Table::new()
        .with_texts("run", "", rows.iter().map(|_| run_label.to_owned()))
        .with_texts("key", "", texts(|row| &row.key))
        .with_floats("value", "", "", rows.iter().map(|row| row.value))
        .with_floats("error", "", "", rows.iter().map(|row| row.error))
        .with_texts("units", "", texts(|row| &row.units))
        .with_texts("description", "", texts(|row| &row.description)))
}

/// To this many significant digits, with an exponent only where it helps.
pub fn rounded(number: f64, digits: usize) -> String {
    significant(number, digits, Notation::Terminal)
}

/// Escapes a CSV field. A spreadsheet runs a field that begins like a formula, even in quotes, unless
/// it starts with an apostrophe.
fn text_field(text: &str) -> String {
    // Where the decimal mark is a comma, it also starts a new cell after a semicolon.
    let guard = |cell: &str| match cell.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{cell}"),
        false => cell.to_owned(),
    };
    let text: String = text.split_inclusive([';', '\t', '\r', '\n']).map(guard).collect();
    match text.contains([',', '"', '\r', '\n']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_digits_and_sign_and_text_is_no_formula() {
        let texts = ["=1+1", " @SUM(A1)", "a, \"b\"\nc", "x;-2"].map(String::from);
        let table = Table::new()
            .with_floats("x", "", "", [Some(-0.1 - 0.2), None, Some(2.5e22), Some(1.0)])
            .with_texts("+name", "", texts);
        let expected = "x,'+name\n-0.30000000000000004,'=1+1\n,' @SUM(A1)\n\
                        2.5e22,\"a, \"\"b\"\"\nc\"\n1.0,x;'-2\n";
        assert_eq!(csv(&table), expected);
    }
}
