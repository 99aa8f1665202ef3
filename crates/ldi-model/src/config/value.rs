//! Values as they were typed, and their conversion to the type of each key.

use std::fmt;

use super::errors::{did_you_mean, excerpt};
use super::number::number_text;

/// A value as it was typed. Scalars stay text until their key is known, so that `1e3`, `"1000"` and
/// `1000.0` can all be read as the same integer.
#[derive(Clone, Debug)]
pub(super) enum Value {
    Text(String),
    List(Vec<Value>),
    Table(Vec<Entry>),
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub name: String,
    pub line: usize,
    pub value: Value,
}

/// The numbers that a key allows.
#[derive(Clone, Copy, Debug)]
pub enum Allowed {
    /// Any finite number.
    Any,
    /// Above 0.
    Positive,
    /// From 0 on.
    NotNegative,
    /// Both ends included.
    Within(f64, f64),
    /// Above the first, up to and including the second.
    Above(f64, f64),
    /// From the first, up to but excluding the second.
    Below(f64, f64),
    /// Both ends excluded.
    Between(f64, f64),
}

impl Allowed {
    fn contains(self, x: f64) -> bool {
        match self {
            Self::Any => true,
            Self::Positive => x > 0.0,
            Self::NotNegative => x >= 0.0,
            Self::Within(low, high) => low <= x && x <= high,
            Self::Above(low, high) => low < x && x <= high,
            Self::Below(low, high) => low <= x && x < high,
            Self::Between(low, high) => low < x && x < high,
        }
    }
}

impl fmt::Display for Allowed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (from, low, to, high) = match *self {
            Self::Any => return write!(f, "any number"),
            Self::Positive => return write!(f, "above 0"),
            Self::NotNegative => return write!(f, "at least 0"),
            Self::Within(low, high) => ("from", low, "to", high),
            Self::Above(low, high) => ("above", low, "and at most", high),
            Self::Below(low, high) => ("at least", low, "and below", high),
            Self::Between(low, high) => ("above", low, "and below", high),
        };
        write!(f, "{from} {} {to} {}", number_text(low), number_text(high))
    }
}

/// Each error completes a sentence that begins with the key's name.
impl Value {
    fn text(&self, wanted: &str) -> Result<&str, String> {
        match self {
            Self::Text(text) if text.trim().is_empty() => {
                Err(format!("has no value; give {wanted}"))
            }
            Self::Text(text) => Ok(text.trim()),
            Self::List(_) => Err(format!("must be {wanted}, not a list")),
            Self::Table(_) => Err(format!("must be {wanted}, not a table")),
        }
    }

    pub fn number(&self, allowed: Allowed) -> Result<f64, String> {
        let text = self.text("a number")?;
        let shown = excerpt(text);
        // Fortran writes exponents with d.
        match text.replace(['d', 'D'], "e").parse::<f64>() {
            Ok(x) if !x.is_finite() => Err(format!("must be a finite number, not {shown}")),
            // Adding zero turns −0 into 0.
            Ok(x) if allowed.contains(x) => Ok(x + 0.0),
            Ok(_) => Err(format!("must be {allowed}, not {shown}")),
            Err(_) => Err(format!("must be a number, not `{shown}`{}", number_cure(text))),
        }
    }

    pub fn whole(&self, least: u64, most: u64) -> Result<u64, String> {
        const LARGEST_EXACT: f64 = (1u64 << 53) as f64;
        let text = self.text("a whole number")?;
        let shown = excerpt(text);
        if let Some(thousands @ 1..=999) = text.strip_suffix(".000").and_then(|t| t.parse().ok()) {
            let thousands: u32 = thousands;
            return Err(format!("= {shown} is ambiguous; write {thousands} or {thousands}000"));
        }
        let whole = match text.parse::<u64>() {
            Ok(whole) => Some(whole),
            Err(_) => Some(self.number(Allowed::Any)?)
                .filter(|x| x.fract() == 0.0 && (0.0..LARGEST_EXACT).contains(x))
                .map(|x| x as u64),
        };
        whole
            .filter(|whole| (least..=most).contains(whole))
            .ok_or_else(|| format!("must be a whole number from {least} to {most}, not {shown}"))
    }

    /// The position of this word among `names`, in any letter case.
    pub fn choice(&self, names: &[&str]) -> Result<usize, String> {
        let wanted = names.join(" or ");
        let text = self.text(&wanted)?;
        // A name with a space needs quotes in a shell, so other spellings are taken too.
        let is_meant = |name: &&str| {
            [" ", "", "_", "-"].iter().any(|gap| name.replace(' ', gap).eq_ignore_ascii_case(text))
        };
        names.iter().position(is_meant).ok_or_else(|| {
            format!("must be {wanted}, not `{}`{}", excerpt(text), did_you_mean(text, names))
        })
    }
}

fn number_cure(text: &str) -> &'static str {
    if text.contains([';', '!']) || text.contains("//") {
        "; comments begin with #, and a line holds one key"
    } else if text.ends_with(',') {
        "; remove the comma"
    } else if text.contains(',') {
        "; write a decimal point, not a comma, and no thousands separators: 0.65, 2000"
    } else if text.contains(['*', '^', '×', '/', '%']) {
        "; write the result, such as 8e5 or 0.3333"
    } else if text.starts_with(|c: char| c.is_ascii_digit()) {
        "; write it without spaces or a unit: the key's name gives the unit"
    } else {
        ""
    }
}
