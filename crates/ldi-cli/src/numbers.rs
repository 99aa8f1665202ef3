//! How every tool prints a number, with or without its standard error.

/// A value never shows more digits than this.
const MOST_DIGITS: i32 = 4;

/// Where a number is to be read. The digits are the same in all three.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `1.281e-6 ± 0.023e-6`. A script can parse either part as a number.
    Terminal,
    /// `(1.281 ± 0.023) × 10^{−6}`, in the markup of the figures' labels.
    Markup,
    /// `(1.281 \pm 0.023) \times 10^{-6}`, for LaTeX's math mode.
    Latex,
}

/// Formats `value` to `digits` significant digits. Large and small numbers get a power of ten.
pub fn significant(value: f64, digits: usize, notation: Notation) -> String {
    // The exponent is that of the rounded number, so that 9.996 becomes 10.0.
    let rounded = format!("{value:.*e}", digits - 1);
    let parts = rounded.split_once('e').and_then(|(m, e)| Some((m, e.parse::<i32>().ok()?)));
    match parts {
        Some((_, first)) if power_for(first) == 0 => {
            notation.write(&decimal(value, digits as i32 - 1 - first), None, 0)
        }
        Some((mantissa, first)) => notation.write(mantissa, None, first),
        None => rounded,
    }
}

/// Formats a value with its error. The error keeps two digits if it begins with 1 or 2, and else one,
/// and the value ends at the same decimal place. A value shows at most four digits, and an error too
/// small to affect them is left out.
pub fn with_error(value: f64, error: Option<f64>, notation: Notation) -> String {
    let alone = || significant(value, MOST_DIGITS as usize, notation);
    let Some(error) = error.filter(|error| *error > 0.0 && (value + error).is_finite()) else {
        return alone();
    };
    // The powers of ten of the first and the last digit.
    let first = value.abs().max(error).log10().floor() as i32;
    let last = ((error / 2.95).log10().floor() as i32).max(first + 1 - MOST_DIGITS);
    if error < 0.5 * 10f64.powi(last) {
        return alone();
    }
    let power = power_for(first);
    let [value, error] = [value, error].map(|number| {
        decimal((number / 10f64.powi(last)).round() * 10f64.powi(last - power), power - last)
    });
    notation.write(&value, Some(&error), power)
}

/// The power of ten to factor out of a number whose first digit has the power `first`.
fn power_for(first: i32) -> i32 {
    if (-3..=4).contains(&first) { 0 } else { first }
}

/// Formats with a fixed number of decimals, and never as a negative zero.
fn decimal(value: f64, decimals: i32) -> String {
    let digits = format!("{:.*}", decimals.max(0) as usize, value.abs());
    let is_zero = digits.chars().all(|digit| matches!(digit, '0' | '.'));
    if value < 0.0 && !is_zero { format!("-{digits}") } else { digits }
}

impl Notation {
    fn write(self, value: &str, error: Option<&str>, power: i32) -> String {
        let (plus_minus, times) =
            if self == Self::Latex { (r"\pm", r"\times") } else { ("±", "×") };
        let text = match (self, error, power) {
            (_, None, 0) => value.into(),
            (_, Some(error), 0) => format!("{value} {plus_minus} {error}"),
            (Self::Terminal, None, _) => format!("{value}e{power}"),
            (Self::Terminal, Some(error), _) => format!("{value}e{power} ± {error}e{power}"),
            (_, None, _) => format!("{value} {times} 10^{{{power}}}"),
            (_, Some(error), _) => format!("({value} {plus_minus} {error}) {times} 10^{{{power}}}"),
        };
        if self == Self::Markup { text.replace('-', "−") } else { text }
    }
}

#[cfg(test)]
mod tests {
    use super::Notation::{Latex, Markup, Terminal};
    use super::*;

    #[test]
    fn a_value_is_rounded_like_its_error() {
        for (value, error, notation, expected) in [
            (1.2812e-6, 2.34e-8, Markup, "(1.281 ± 0.023) × 10^{−6}"),
            (1.2812e-6, 2.34e-8, Terminal, "1.281e-6 ± 0.023e-6"),
            (2.19462e22, 3.14e20, Latex, r"(2.19 \pm 0.03) \times 10^{22}"),
            (-812.3456, 1.234, Latex, r"-812.3 \pm 1.2"),
            (-812.3456, 1.234, Markup, "−812.3 ± 1.2"),
            (0.011_23, 0.001_5, Markup, "0.0112 ± 0.0015"),
            (1364.2, 44.0, Terminal, "1360 ± 40"),
            (1.2622, 0.000_66, Markup, "1.262 ± 0.001"),
            (-1e-9, 0.02, Terminal, "0.000 ± 0.020"),
            (1.000_023_8, 4.8e-6, Markup, "1.000"),
            (3.4, f64::NAN, Terminal, "3.400"),
        ] {
            assert_eq!(with_error(value, Some(error), notation), expected);
        }
    }

    #[test]
    fn significant_digits_follow_the_rounded_number() {
        assert_eq!(significant(0.010_96, 2, Markup), "0.011");
        assert_eq!(significant(9.996e-7, 3, Markup), "1.00 × 10^{−6}");
        assert_eq!(significant(-9.996e-7, 3, Terminal), "-1.00e-6");
        assert_eq!(significant(1171.2, 3, Latex), "1171");
        assert_eq!(significant(0.0, 2, Markup), "0.0");
    }
}
