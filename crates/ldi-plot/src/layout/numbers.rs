//! Numbers as they are printed in figures, and round ones for their ranges.

use ldi_cli::Notation;

/// With a fixed number of decimals, a true minus sign and no negative zero.
pub fn fixed(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let zero = digits.chars().all(|digit| matches!(digit, '0' | '.'));
    if value < 0.0 && !zero { format!("−{digits}") } else { digits }
}

/// With at most so many decimals, and no zeros at the end.
pub fn trimmed(value: f64, decimals: usize) -> String {
    let text = fixed(value, decimals);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// Such as "1.9–2.0": both ends with the decimals that either needs, up to so many.
pub fn interval(from: f64, to: f64, decimals: usize) -> String {
    let needed = |value| trimmed(value, decimals).split_once('.').map_or(0, |parts| parts.1.len());
    let [from, to] = [from, to].map(|value| fixed(value, needed(from).max(needed(to))));
    if from == to { to } else { format!("{from}–{to}") }
}

/// To so many significant digits, as markup: large and small numbers get a power of ten.
pub fn significant(value: f64, digits: usize) -> String {
    ldi_cli::significant(value, digits, Notation::Markup)
}

/// Markup for a value and its error. Without an error, the value keeps `digits`.
pub fn with_error(value: f64, error: Option<f64>, digits: usize) -> String {
    match error.filter(|error| *error > 0.0) {
        Some(_) => ldi_cli::with_error(value, error, Notation::Markup),
        None => significant(value, digits),
    }
}

pub fn power_of_ten(exponent: i32) -> String {
    format!("10^{{{}}}", fixed(exponent.into(), 0))
}

/// The smallest of 1, 2, 3, 5, 10, 20, … that is at least a positive value.
pub fn round_up(value: f64) -> f64 {
    let decade = 10f64.powf(value.log10().floor());
    let mut steps = [1.0, 2.0, 3.0, 5.0].into_iter().map(|step| step * decade);
    steps.find(|step| *step >= value * (1.0 - 1e-9)).unwrap_or(10.0 * decade)
}

/// The least and greatest of the finite values, if there are any.
pub fn extent(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_in_print() {
        assert_eq!(fixed(-0.004, 2), "0.00");
        assert_eq!(fixed(-0.5, 1), "−0.5");
        assert_eq!(trimmed(390.5, 3), "390.5");
        assert_eq!(trimmed(400.0, 3), "400");
        assert_eq!(interval(1.9, 2.0, 4), "1.9–2.0");
    }
}
