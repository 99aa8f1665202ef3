//! An axis: its title, its scale and its range.

use super::numbers::extent;

/// A logarithmic axis shows no more decades than this, counted down from the largest value.
const MAX_DECADES: f64 = 9.0;

/// An axis whose ends may still follow the data. Its title is markup.
#[derive(Clone, Debug)]
pub struct Axis {
    title: String,
    log: bool,
    ends: [Option<f64>; 2],
}

/// An axis with both ends known. A logarithmic axis is stored as a linear one in log10, ends included,
/// because the log axis of the plotters crate loses its ticks at cgs densities.
#[derive(Clone, Debug)]
pub struct Ruler {
    pub title: String,
    pub log: bool,
    pub low: f64,
    pub high: f64,
}

impl Axis {
    pub fn linear(title: &str) -> Self {
        Self { title: title.into(), log: false, ends: [None; 2] }
    }

    pub fn log(title: &str) -> Self {
        Self { log: true, ..Self::linear(title) }
    }

    pub fn from(self, low: f64) -> Self {
        Self { ends: [Some(low), self.ends[1]], ..self }
    }

    /// The axis runs backward if the first end is the higher one.
    pub fn between(self, (first, last): (f64, f64)) -> Self {
        Self { ends: [Some(first), Some(last)], ..self }
    }

    /// Fixes the open ends round `values`, with the fraction `padding` to spare. The range is
    /// always finite and never empty, since plotters hangs on any other.
    pub fn fit(&self, values: impl Iterator<Item = f64>, padding: f64) -> Ruler {
        let coordinate = |value: f64| if self.log { value.log10() } else { value };
        let ends = self.ends.map(|end| end.map(coordinate).filter(|end| end.is_finite()));
        let (least, most) =
            extent(values.map(coordinate).chain(ends.into_iter().flatten())).unwrap_or((0.0, 1.0));
        let least = if self.log { least.max(most - MAX_DECADES) } else { least };
        let spare = padding * (most - least);
        let (mut low, mut high) =
            (ends[0].unwrap_or(least - spare), ends[1].unwrap_or(most + spare));
        let size = Some(low.abs().max(high.abs())).filter(|size| *size > 1e-6).unwrap_or(10.0);
        let (narrowest, width) = if self.log { (0.6, 0.6) } else { (1e-4 * size, 0.1 * size) };
        if (high - low).abs() < narrowest {
            low = if ends[0].is_some() { low } else { (low + high - width) / 2.0 };
            high = low + width;
        }
        Ruler { title: self.title.clone(), log: self.log, low, high }
    }
}

impl Ruler {
    /// The range must be finite and not empty.
    pub fn linear(title: &str, (low, high): (f64, f64)) -> Self {
        Self { title: title.into(), log: false, low, high }
    }

    /// Where a value lies, from 0 to 1 along the axis. Not finite if the axis cannot show it.
    pub fn fraction(&self, value: f64) -> f64 {
        ((if self.log { value.log10() } else { value }) - self.low) / (self.high - self.low)
    }
}
