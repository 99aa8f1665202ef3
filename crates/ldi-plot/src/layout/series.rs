//! The curves of a chart, which plotters draws.

use plotters::prelude::*;

use super::axis::Ruler;
use crate::draw::color::{Rgb, tint};
use crate::draw::recorder::{PIXELS_PER_POINT, Recorder};
use crate::draw::text::{Text, math};
use crate::draw::{Pen, Point, Rect, Scene};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Line,
    /// Dots of this radius.
    Dots(f64),
    /// The area within the outline.
    Band,
}

/// Points that are not finite leave gaps.
#[derive(Clone, Debug)]
pub struct Series {
    pub points: Vec<Point>,
    pub pen: Pen,
    pub shape: Shape,
    /// Its entry in the legend, unless empty.
    pub name: Text,
}

impl Series {
    pub fn line(x: &[f64], y: &[f64], pen: Pen) -> Self {
        Self::through(x.iter().copied().zip(y.iter().copied()).collect(), pen)
    }

    pub fn through(points: Vec<Point>, pen: Pen) -> Self {
        Self { points, pen, shape: Shape::Line, name: Text::default() }
    }

    pub fn dots(points: Vec<Point>, color: Rgb, radius: f64) -> Self {
        Self { shape: Shape::Dots(radius), ..Self::through(points, Pen::solid(color)) }
    }

    /// The band y ± error, in a pale version of the colour.
    pub fn band(x: &[f64], y: &[f64], error: &[f64], color: Rgb) -> Self {
        let known = x.iter().zip(y).zip(error).filter(|((_, y), error)| (*y + *error).is_finite());
        let upper = known.clone().map(|((&x, y), error)| (x, y + error));
        let lower = known.rev().map(|((&x, y), error)| (x, y - error));
        let outline = upper.chain(lower).collect();
        Self { shape: Shape::Band, ..Self::through(outline, Pen::solid(tint(color))) }
    }

    pub fn named(self, markup: &str) -> Self {
        Self { name: math(markup), ..self }
    }

    /// The points as fractions of the axes.
    pub fn fractions(&self, x: &Ruler, y: &Ruler) -> impl Iterator<Item = Point> {
        self.points.iter().map(|point| (x.fraction(point.0), y.fraction(point.1)))
    }

    pub fn draw(&self, scene: &mut Scene, area: Rect, x: &Ruler, y: &Ruler) -> anyhow::Result<()> {
        let [red, green, blue] = self.pen.color;
        let pixels = |length: f64| (length * PIXELS_PER_POINT).round() as u32;
        let style = RGBColor(red, green, blue).stroke_width(pixels(self.pen.width));
        let dot = |point: Point, radius: f64| Circle::new(point, pixels(radius), style.filled());
        let points: Vec<Point> = self.fractions(x, y).collect();

        let root = Recorder { scene, area, dashed: self.pen.dashed }.into_drawing_area();
        let mut chart = ChartBuilder::on(&root).build_cartesian_2d(0.0..1.0, 0.0..1.0)?;
        match self.shape {
            Shape::Line => {
                chart.draw_series(clip(&points).into_iter().map(|p| PathElement::new(p, style)))?;
                // A value between two gaps has no line to show it.
                let stretches = points.split(|point| !is_finite(point));
                let lone = stretches.filter(|stretch| stretch.len() == 1 && inside(&stretch[0]));
                chart.draw_series(lone.map(|stretch| dot(stretch[0], 1.5 * self.pen.width)))?;
            }
            Shape::Dots(radius) => {
                chart.draw_series(points.into_iter().filter(inside).map(|at| dot(at, radius)))?;
            }
            Shape::Band if points.is_empty() => {}
            Shape::Band => {
                // On a logarithmic axis, a negative lower edge runs along the bottom.
                let within = |n: f64| if n.is_nan() { 0.0 } else { n.clamp(0.0, 1.0) };
                let outline: Vec<_> = points.iter().map(|p| (within(p.0), within(p.1))).collect();
                chart.draw_series([Polygon::new(outline, style)])?;
            }
        }
        Ok(root.present()?)
    }
}

pub fn is_finite(point: &Point) -> bool {
    point.0.is_finite() && point.1.is_finite()
}

fn inside(point: &Point) -> bool {
    [point.0, point.1].iter().all(|fraction| (-1e-9..=1.0 + 1e-9).contains(fraction))
}

/// The parts of a line within the unit square. Plotters would bend the rest along the frame.
fn clip(points: &[Point]) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    let mut joined = false;
    for pair in points.windows(2) {
        let (a, b) = (pair[0], pair[1]);
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for (from, to) in [(a.0, b.0), (a.1, b.1)] {
            if from != to {
                let (low, high) = (-from / (to - from), (1.0 - from) / (to - from));
                (enter, leave) = (enter.max(low.min(high)), leave.min(low.max(high)));
            } else if !(0.0..=1.0).contains(&from) {
                leave = -1.0;
            }
        }
        let visible = is_finite(&a) && is_finite(&b) && enter < leave;
        if visible {
            let along = |part: f64| (a.0 + part * (b.0 - a.0), a.1 + part * (b.1 - a.1));
            match pieces.last_mut() {
                Some(piece) if joined => piece.push(along(leave)),
                _ => pieces.push(vec![along(enter), along(leave)]),
            }
        }
        joined = visible && leave == 1.0;
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::clip;

    #[test]
    fn lines_are_cut_at_the_frame_and_at_gaps() {
        let spike = [(0.0, 0.5), (0.5, 1.5), (1.0, 0.5)];
        assert_eq!(clip(&spike), [[(0.0, 0.5), (0.25, 1.0)], [(0.75, 1.0), (1.0, 0.5)]]);
        let gap = [(0.0, 0.5), (0.25, 0.5), (0.5, f64::NAN), (0.75, 0.5), (1.0, 0.5)];
        assert_eq!(clip(&gap), [[gap[0], gap[1]], [gap[3], gap[4]]]);
        assert!(clip(&[(0.0, 2.0), (1.0, 2.0)]).is_empty());
    }
}
