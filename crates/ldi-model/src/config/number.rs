//! Formats and rounds numbers for configuration files and messages.

/// The shortest text that reads back as the same number.
pub(super) fn number_text(x: f64) -> String {
    if x == 0.0 || (1e-4..1e5).contains(&x.abs()) { x.to_string() } else { format!("{x:e}") }
}

/// Rounds `x` to `digits` significant digits.
pub(super) fn rounded(x: f64, digits: usize) -> f64 {
    format!("{x:.*e}", digits - 1).parse().unwrap_or(x)
}

/// Three significant digits, for a message.
pub(super) fn brief(x: f64) -> String {
    number_text(rounded(x, 3))
}
