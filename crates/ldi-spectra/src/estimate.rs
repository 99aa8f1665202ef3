//! A number with its error, or the reason why either does not exist.

/// A finite number, or the reason for a null.
pub type Value = Result<f64, Missing>;

/// The message is written for the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Missing {
    #[error("there is only one view: raise sphere.views")]
    OneView,
    #[error("one snapshot cannot show how the wind varies: use a longer window")]
    OneSnapshot,
    #[error("a part of the window has no outflow to continue: use a later or longer one")]
    Unsteady,
    #[error(
        "the orbit's rows are one view, not a mean: structured_scatter gives the spread of views"
    )]
    FirstViewOnly,
    #[error("no density from 0.01 to 100 times the true one gives the structured wind's measure")]
    OutOfRange,
    #[error("doubling the density moves the measure by under 0.5%, as in a saturated line")]
    Saturated,
    #[error("the companion is eclipsed in every row: raise orbit.samples")]
    Eclipsed,
    #[error("there is no light or absorption to measure")]
    NoSignal,
    #[error("the line has no wavelength: name it with --line, or set uv.rest_angstrom")]
    NoWavelength,
    #[error("the observed spectrum does not give an error for every pixel")]
    NoFluxErrors,
}

/// Turns a NaN or an infinity into `NoSignal`. Every measure is a sum or a ratio of sums, so it is not
/// finite only after a division by zero.
pub fn finite(number: f64) -> Value {
    if number.is_finite() { Ok(number) } else { Err(Missing::NoSignal) }
}

#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub value: Value,
    pub error: Value,
}

impl Estimate {
    pub fn missing(reason: Missing) -> Self {
        Self { value: Err(reason), error: Err(reason) }
    }
}

/// The rms of the views about their mean, with n − 1 in the denominator.
pub fn scatter(views: &[f64]) -> Value {
    if views.len() < 2 {
        return Err(Missing::OneView);
    }
    let count = views.len() as f64;
    let mean = views.iter().sum::<f64>() / count;
    finite((views.iter().map(|view| (view - mean).powi(2)).sum::<f64>() / (count - 1.0)).sqrt())
}
