//! Legends. They stand above their charts, where they can hide no data.

use super::series::{Series, Shape};
use super::{SMALL_SIZE, line_height};
use crate::draw::recorder::circle;
use crate::draw::text::{ASCENT, Text};
use crate::draw::{Item, Point, Scene};

const SAMPLE: f64 = 14.0;
const INDENT: f64 = SAMPLE + 3.0;
const LINE: f64 = line_height(SMALL_SIZE);

pub struct Legend<'a> {
    /// Each entry's place within the legend, its curve and the lines of its name.
    entries: Vec<(Point, &'a Series, Vec<Text>)>,
    pub height: f64,
}

impl<'a> Legend<'a> {
    /// Lets the named curves flow into rows of at most `width`.
    pub fn new(series: impl Iterator<Item = &'a Series>, width: f64) -> Self {
        let mut legend = Self { entries: Vec::new(), height: 0.0 };
        let (mut x, mut y) = (0.0, 0.0);
        for series in series.filter(|series| !series.name.is_empty()) {
            let lines = series.name.wrapped(SMALL_SIZE, width - INDENT);
            let needed = INDENT + series.name.width(SMALL_SIZE);
            if x + needed > width {
                (x, y) = (0.0, legend.height);
            }
            legend.height = legend.height.max(y + LINE * lines.len() as f64);
            legend.entries.push(((x, y), series, lines));
            x += needed + 8.0;
        }
        legend
    }

    pub fn draw(&self, scene: &mut Scene, (left, top): Point) {
        for ((x, y), series, lines) in &self.entries {
            let (start, baseline) = (left + x, top + y + ASCENT * SMALL_SIZE);
            let (end, middle) = (start + SAMPLE, baseline - 0.33 * SMALL_SIZE);
            let (upper, lower, color) = (middle - 2.5, middle + 2.5, series.pen.color);
            scene.items.push(match series.shape {
                Shape::Line => Item::Line(vec![(start, middle), (end, middle)], series.pen),
                Shape::Dots(radius) => Item::Fill(circle((end - 4.0, middle), radius), color),
                Shape::Band => Item::Fill(
                    vec![(start, upper), (end, upper), (end, lower), (start, lower)],
                    color,
                ),
            });
            for (row, line) in lines.iter().enumerate() {
                scene.write(line, SMALL_SIZE, (start + INDENT, baseline + LINE * row as f64), 0.0);
            }
        }
    }
}
