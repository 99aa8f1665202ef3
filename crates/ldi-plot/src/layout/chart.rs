//! One framed chart of curves.

use anyhow::Result;

use super::axis::{Axis, Ruler, Tick, widest};
use super::series::{Series, Shape, is_finite};
use super::{SMALL_SIZE, TITLE_SIZE, line_height};
use crate::draw::text::{ASCENT, DESCENT, Text};
use crate::draw::{Pen, Rect, Scene};

/// Between a frame, or the tips of its ticks, and their labels.
pub const LABEL_GAP: f64 = 2.5;
/// The room below a frame for tick labels and the axis title.
pub const FOOT: f64 = LABEL_GAP + line_height(SMALL_SIZE) + line_height(TITLE_SIZE);

#[derive(Clone, Debug)]
pub struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// What to say in place of curves, if there are none.
    pub excuse: String,
}

impl Chart {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self { x, y, series: Vec::new(), excuse: "no values".into() }
    }

    pub fn with(mut self, series: Series) -> Self {
        self.series.push(series);
        self
    }

    pub fn or_say(self, excuse: impl Into<String>) -> Self {
        Self { excuse: excuse.into(), ..self }
    }

    /// Fits the axes to the curves, and drops the curves that have nothing to show.
    pub fn fitted(mut self) -> Fitted {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let x = self.x.fit(points().filter(|point| is_finite(point)).map(|point| point.0), 0.0);
        // A band that reaches zero must not stretch a logarithmic axis downward.
        let heights = self.series.iter().flat_map(|series| {
            let upper_edge = series.points.len() / if series.shape == Shape::Band { 2 } else { 1 };
            &series.points[..upper_edge]
        });
        let shown = heights.filter(|point| (-1e-9..=1.0 + 1e-9).contains(&x.fraction(point.0)));
        let y = self.y.fit(shown.map(|point| point.1), 0.05);
        self.series.retain(|series| series.fractions(&x, &y).any(|point| is_finite(&point)));
        self.series.sort_by_key(|series| series.shape != Shape::Band);
        Fitted { x, y, series: self.series, excuse: self.excuse }
    }
}

pub struct Fitted {
    x: Ruler,
    y: Ruler,
    pub series: Vec<Series>,
    excuse: String,
}

impl Fitted {
    /// The room that the vertical axis needs to the left of a frame of this height.
    pub fn left_margin(&self, height: f64) -> f64 {
        line_height(TITLE_SIZE) + 2.0 * LABEL_GAP + widest(&self.ticks(&self.y, height, true))
    }

    /// An empty chart has no range that would mean anything.
    fn ticks(&self, ruler: &Ruler, length: f64, vertical: bool) -> Vec<Tick> {
        if self.series.is_empty() { Vec::new() } else { ruler.ticks(length, vertical) }
    }

    /// Draws the frame at `area`, with `left_margin` for the axis to its left.
    pub fn draw(&self, scene: &mut Scene, area: Rect, left_margin: f64) -> Result<()> {
        for series in &self.series {
            series.draw(scene, area, &self.x, &self.y)?;
        }
        scene.frame(area);
        let length = |tick: &Tick| if tick.label.is_some() { 3.5 } else { 1.8 };
        let baseline = area.bottom() + LABEL_GAP + ASCENT * SMALL_SIZE;
        for tick in self.ticks(&self.x, area.width, false) {
            let x = area.left + tick.fraction * area.width;
            scene.line(vec![(x, area.bottom()), (x, area.bottom() - length(&tick))], Pen::FRAME);
            scene.line(vec![(x, area.top), (x, area.top + length(&tick))], Pen::FRAME);
            let fits = |label: &Text| x + label.width(SMALL_SIZE) / 2.0 < scene.width;
            if let Some(label) = tick.label.filter(fits) {
                scene.write(&label, SMALL_SIZE, (x, baseline), 0.5);
            }
        }
        for tick in self.ticks(&self.y, area.height, true) {
            let y = area.bottom() - tick.fraction * area.height;
            scene.line(vec![(area.left, y), (area.left + length(&tick), y)], Pen::FRAME);
            scene.line(vec![(area.right(), y), (area.right() - length(&tick), y)], Pen::FRAME);
            if let Some(label) = &tick.label {
                scene.write(label, SMALL_SIZE, (area.left - LABEL_GAP, y + 0.36 * SMALL_SIZE), 1.0);
            }
        }
        let (x, y) = area.centre();
        let foot = area.bottom() + FOOT - DESCENT * TITLE_SIZE;
        scene.write(&self.x.title, TITLE_SIZE, (x, foot), 0.5);
        let side = area.left - left_margin + ASCENT * TITLE_SIZE;
        scene.write_upward(&self.y.title, TITLE_SIZE, (side, y));
        if self.series.is_empty() {
            let lines = Text::plain(&self.excuse).wrapped(SMALL_SIZE, area.width - 16.0);
            for (row, line) in lines.iter().enumerate() {
                let drop = (row as f64 + 0.75 - lines.len() as f64 / 2.0) * line_height(SMALL_SIZE);
                scene.write(line, SMALL_SIZE, (x, y + drop), 0.5);
            }
        }
        Ok(())
    }
}
