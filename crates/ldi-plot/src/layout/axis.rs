//! An axis: its range, its title, and ticks whose labels fit.

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

use super::numbers::{extent, fixed, power_of_ten, trimmed};
use super::{SMALL_SIZE, line_height};
use crate::draw::text::{Text, math};

/// A logarithmic axis shows no more decades than this, counted down from the largest value.
const MAX_DECADES: f64 = 9.0;

/// A logarithmic axis is a linear one in log10, which also suits cgs densities.
#[derive(Clone, Debug)]
pub struct Axis {
    pub title: Text,
    log: bool,
    /// The ends, as values. One that is left open follows the data.
    ends: [Option<f64>; 2],
}

/// An axis with both ends known, as coordinates.
#[derive(Clone, Debug)]
pub struct Ruler {
    pub title: Text,
    log: bool,
    pub low: f64,
    pub high: f64,
}

pub struct Tick {
    /// From 0 at the low end to 1 at the high end.
    pub fraction: f64,
    /// Minor ticks have none.
    pub label: Option<Text>,
}

impl Axis {
    pub fn linear(title: &str) -> Self {
        Self { title: math(title), log: false, ends: [None; 2] }
    }

    pub fn log(title: &str) -> Self {
        Self { log: true, ..Self::linear(title) }
    }

    pub fn from(self, low: f64) -> Self {
        Self { ends: [Some(low), self.ends[1]], ..self }
    }

    pub fn between(self, (low, high): (f64, f64)) -> Self {
        Self { ends: [Some(low), Some(high)], ..self }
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
        let size = low.abs().max(high.abs());
        let narrowest = if self.log { 0.6 } else { (1e-4 * size).max(1e-9) };
        if high - low < narrowest {
            let width = if self.log {
                narrowest
            } else if size < 1e-6 {
                1.0
            } else {
                0.1 * size
            };
            low = if ends[0].is_some() { low } else { (low + high - width) / 2.0 };
            high = low + width;
        }
        Ruler { title: self.title.clone(), log: self.log, low, high }
    }
}

impl Ruler {
    pub fn linear(title: &str, range: (f64, f64)) -> Self {
        Axis::linear(title).between(range).fit(std::iter::empty(), 0.0)
    }

    /// Where a value lies, from 0 to 1 along the axis. Not finite if the axis cannot show it.
    pub fn fraction(&self, value: f64) -> f64 {
        ((if self.log { value.log10() } else { value }) - self.low) / (self.high - self.low)
    }

    /// As many ticks as leave room between their labels, on an axis `length` points long.
    pub fn ticks(&self, length: f64, vertical: bool) -> Vec<Tick> {
        let room = |label: &Text| match vertical {
            true => line_height(SMALL_SIZE) + 5.0,
            false => label.width(SMALL_SIZE) + 6.0,
        };
        // Cell edges lie half a cell off the round radii, and the tick there should stay.
        let slack = 0.75 / length;
        let mut ticks = Vec::new();
        for most in (1..=9).rev() {
            let marks = if self.log { self.log_marks(most) } else { self.linear_marks(most) };
            let coarser: Vec<Tick> = (marks.into_iter())
                .map(|(value, label)| Tick { fraction: self.fraction(value), label })
                .filter(|tick| (-slack..=1.0 + slack).contains(&tick.fraction))
                .collect();
            let labelled: Vec<(f64, f64)> = (coarser.iter())
                .filter_map(|tick| Some((tick.fraction * length, room(tick.label.as_ref()?))))
                .collect();
            if labelled.is_empty() {
                continue;
            }
            ticks = coarser;
            if labelled
                .windows(2)
                .all(|pair| pair[1].0 - pair[0].0 >= (pair[0].1 + pair[1].1) / 2.0)
            {
                return ticks;
            }
        }
        ticks.iter_mut().filter(|tick| tick.label.is_some()).skip(1).for_each(|t| t.label = None);
        ticks
    }

    fn linear_marks(&self, most: usize) -> Vec<(f64, Option<Text>)> {
        // Counting from zero gives the step even where the range holds a single round number.
        let points = RangedCoordf64::from(0.0..1.001 * (self.high - self.low)).key_points(most + 1);
        let [first, second, ..] = points[..] else { return Vec::new() };
        let step = second - first;
        let exponent = (step * 1.001).log10().floor();
        let parts = if (step / 10f64.powf(exponent)).round() == 2.0 { 4 } else { 5 };
        let minor = step / parts as f64;
        ((self.low / minor).floor() as i64..=(self.high / minor).ceil() as i64)
            .map(|index| {
                let value = index as f64 * minor;
                let decimals = if index == 0 { 0.0 } else { (-exponent).max(0.0) };
                let label = || math(&fixed(value, decimals as usize));
                (value, (index % parts == 0).then(label))
            })
            .collect()
    }

    fn log_marks(&self, most: usize) -> Vec<(f64, Option<Text>)> {
        let decades = self.high - self.low;
        let stride = (decades / most as f64).ceil() as i32;
        let short = decades < 1.7 && most > 5;
        let plain = self.low > -4.0 && self.high < 4.0;
        let mut marks = Vec::new();
        for exponent in self.low.floor() as i32..=self.high.ceil() as i32 {
            for digit in 1..if decades > 7.0 { 2 } else { 10 } {
                let value = f64::from(digit) * 10f64.powi(exponent);
                let label = match digit {
                    1 if exponent % stride != 0 => None,
                    1 if plain => Some(trimmed(value, 4)),
                    2 | 5 if short && plain => Some(trimmed(value, 4)),
                    1 => Some(power_of_ten(exponent)),
                    2 | 5 if short => Some(format!("{digit}×{}", power_of_ten(exponent))),
                    _ => None,
                };
                marks.push((value, label.as_deref().map(math)));
            }
        }
        marks
    }
}

/// The width of the widest label.
pub fn widest(ticks: &[Tick]) -> f64 {
    let labels = ticks.iter().filter_map(|tick| tick.label.as_ref());
    labels.map(|label| label.width(SMALL_SIZE)).fold(0.0, f64::max)
}
