//! Round values along an axis, as many as leave room for their labels.

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

use super::axis::Ruler;
use super::numbers::{fixed, power_of_ten, trimmed};
use crate::draw::text::{LEADING, SMALL_SIZE, math};

#[derive(Clone)]
pub struct Tick {
    /// From 0 to 1 along the axis.
    pub fraction: f64,
    /// Markup, which is empty for a minor tick.
    pub label: String,
}

impl Tick {
    pub fn label_width(&self) -> f64 {
        math(&self.label).width(SMALL_SIZE)
    }
}

/// The ticks of an axis that is `length` points long.
pub fn ticks(ruler: &Ruler, length: f64, vertical: bool) -> Vec<Tick> {
    let room = |t: &Tick| if vertical { LEADING * SMALL_SIZE + 5.0 } else { t.label_width() + 6.0 };
    // Cell edges lie half a cell off the round radii, and the tick there should stay.
    let slack = 0.75 / length;
    let ends = (ruler.low.min(ruler.high), ruler.low.max(ruler.high));
    let mut ticks = Vec::new();
    for most in (1..=9).rev() {
        let marks = if ruler.log { log_marks(ends, most) } else { linear_marks(ends, most) };
        let coarser: Vec<Tick> = (marks.into_iter())
            .map(|(value, label)| Tick { fraction: ruler.fraction(value), label })
            .filter(|tick| (-slack..=1.0 + slack).contains(&tick.fraction))
            .collect();
        let labelled: Vec<&Tick> = coarser.iter().filter(|tick| !tick.label.is_empty()).collect();
        let apart = |pair: &[&Tick]| {
            2.0 * length * (pair[1].fraction - pair[0].fraction).abs()
                >= room(pair[0]) + room(pair[1])
        };
        match labelled[..] {
            [] => {}
            _ if labelled.windows(2).all(apart) => return coarser,
            _ => ticks = coarser,
        }
    }
    ticks.iter_mut().filter(|tick| !tick.label.is_empty()).skip(1).for_each(|t| t.label.clear());
    ticks
}

fn linear_marks((low, high): (f64, f64), most: usize) -> Vec<(f64, String)> {
    // Counting from zero gives the step even where the range holds a single round number.
    let points = RangedCoordf64::from(0.0..1.001 * (high - low)).key_points(most + 1);
    let [_, step, ..] = points[..] else { return Vec::new() };
    let exponent = (step * 1.001).log10().floor();
    let parts = if (step / 10f64.powf(exponent)).round() == 2.0 { 4 } else { 5 };
    let minor = step / parts as f64;
    let mark = |index: i64| {
        let (value, decimals) = (index as f64 * minor, if index == 0 { 0.0 } else { -exponent });
        (value, if index % parts == 0 { fixed(value, decimals as usize) } else { String::new() })
    };
    ((low / minor).floor() as i64..=(high / minor).ceil() as i64).map(mark).collect()
}

fn log_marks((low, high): (f64, f64), most: usize) -> Vec<(f64, String)> {
    let stride = ((high - low) / most as f64).ceil() as i32;
    let (short, plain) = (high - low < 1.7 && most > 5, low > -4.0 && high < 4.0);
    let mut marks = Vec::new();
    for exponent in low.floor() as i32..=high.ceil() as i32 {
        for digit in 1..if high - low > 7.0 { 2 } else { 10 } {
            let value = f64::from(digit) * 10f64.powi(exponent);
            let labelled = digit == 1 && exponent % stride == 0 || short && [2, 5].contains(&digit);
            let label = match digit {
                _ if !labelled => String::new(),
                _ if plain => trimmed(value, 4),
                1 => power_of_ten(exponent),
                _ => format!("{digit}×{}", power_of_ten(exponent)),
            };
            marks.push((value, label));
        }
    }
    marks
}
