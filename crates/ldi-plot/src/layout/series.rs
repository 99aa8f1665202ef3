//! The curves, dots and bands of a chart, which plotters draws.

use anyhow::Result;
use plotters::prelude::*;

use crate::draw::backend::{self, pixels};
use crate::draw::color::Rgb;
use crate::draw::page::{Page, Point, Rect};
use crate::draw::text::{Text, math};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Line,
    Dashed,
    /// Reserved for fitted curves, so that a fit is never mistaken for data.
    Dotted,
    Dots,
    Rings,
    /// The area between the first half of the points and the second, with this opacity.
    Area(f64),
}

/// Points that are not finite leave gaps.
#[derive(Clone, Debug)]
pub struct Series {
    pub points: Vec<Point>,
    pub color: Rgb,
    pub shape: Shape,
    /// The width of a line, or the radius of a dot.
    pub size: f64,
    /// Its entry in the legend, unless empty.
    pub name: Text,
}

impl Series {
    pub fn through(points: Vec<Point>, color: Rgb) -> Self {
        Self { points, color, shape: Shape::Line, size: 0.9, name: Text::default() }
    }

    pub fn line(x: &[f64], y: &[f64], color: Rgb) -> Self {
        Self::through(x.iter().copied().zip(y.iter().copied()).collect(), color)
    }

    /// The band y ± error. It is translucent, so that it hides no other, and it keeps the gaps.
    pub fn band(x: &[f64], y: &[f64], error: &[f64], color: Rgb) -> Self {
        let edge =
            |sign: f64| x.iter().zip(y).zip(error).map(move |((x, y), e)| (*x, y + sign * e));
        Self::through(edge(1.0).chain(edge(-1.0).rev()).collect(), color).shaped(Shape::Area(0.22))
    }

    pub fn is_area(&self) -> bool {
        matches!(self.shape, Shape::Area(_))
    }

    pub fn shaped(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    pub fn sized(self, size: f64) -> Self {
        Self { size, ..self }
    }

    pub fn named(self, markup: &str) -> Self {
        Self { name: math(markup), ..self }
    }

    /// Draws `points`, which are fractions of `area`, in the style of this series.
    pub fn draw(&self, page: &mut Page, area: Rect, points: &[Point]) -> Result<()> {
        let color = RGBColor(self.color[0], self.color[1], self.color[2]);
        let dashes: &[f64] = match self.shape {
            Shape::Dashed => &[3.5, 2.0],
            Shape::Dotted => &[self.size, 1.4 * self.size],
            Shape::Line | Shape::Dots | Shape::Rings | Shape::Area(_) => &[],
        };
        let root = backend::area(page, area, dashes);
        let mut chart = ChartBuilder::on(&root).build_cartesian_2d(0.0..1.0, 0.0..1.0)?;
        let (size, pen) = (pixels(self.size), |width| color.stroke_width(width));
        match self.shape {
            Shape::Line | Shape::Dashed | Shape::Dotted => {
                chart.draw_series(
                    clip(points).into_iter().map(|p| PathElement::new(p, pen(size))),
                )?;
                // A value between two gaps has no line to show it.
                let stretches = points.split(|point| !is_finite(point));
                let lone = stretches.filter(|stretch| stretch.len() == 1 && inside(&stretch[0]));
                let style = ShapeStyle { filled: self.shape == Shape::Line, ..pen(size / 2) };
                chart.draw_series(lone.map(|p| Circle::new(p[0], 3 * size / 2, style)))?
            }
            Shape::Dots | Shape::Rings => {
                let style = ShapeStyle { filled: self.shape == Shape::Dots, ..pen(pixels(0.7)) };
                let shown = points.iter().filter(|point| inside(point));
                chart.draw_series(shown.map(|at| Circle::new(*at, size, style)))?
            }
            Shape::Area(opacity) => {
                // On a logarithmic axis, a negative lower edge runs along the bottom.
                let within = |n: f64| if n.is_nan() { 0.0 } else { n.clamp(0.0, 1.0) };
                let pairs: Vec<_> =
                    points.iter().zip(points.iter().rev()).take(points.len().div_ceil(2)).collect();
                let stretches = pairs.split(|(upper, _)| !is_finite(upper)).filter(|s| s.len() > 1);
                chart.draw_series(stretches.map(|pairs| {
                    let outline = pairs.iter().map(|p| p.0).chain(pairs.iter().rev().map(|p| p.1));
                    Polygon::new(
                        outline.map(|p| (within(p.0), within(p.1))).collect::<Vec<_>>(),
                        color.mix(opacity),
                    )
                }))?
            }
        };
        Ok(())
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
