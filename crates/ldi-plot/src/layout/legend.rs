//! Legends. They stand above their charts: plotters' own would lie within, and hide data.

use anyhow::Result;

use super::series::{Series, Shape};
use crate::draw::page::{Page, Point, Rect};
use crate::draw::text::{ASCENT, LEADING, SMALL_SIZE};

const SAMPLE: f64 = 14.0;
const INDENT: f64 = SAMPLE + 3.0;
const LINE: f64 = LEADING * SMALL_SIZE;

/// Draws the legend of the named series, wrapped into rows of at most `width`, and returns its height.
pub fn draw(page: &mut Page, series: &[Series], (left, top): Point, width: f64) -> Result<f64> {
    let (mut x, mut y, mut height) = (0.0, 0.0, 0.0f64);
    for series in series.iter().filter(|series| !series.name.0.is_empty()) {
        let needed = INDENT + series.name.width(SMALL_SIZE);
        if x + needed > width {
            (x, y) = (0.0, height);
        }
        let sample: &[Point] = match series.shape {
            Shape::Line | Shape::Dashed | Shape::Dotted => &[(0.0, 0.5), (1.0, 0.5)],
            Shape::Dots | Shape::Rings => &[(0.7, 0.5)],
            Shape::Area(_) => &[(0.0, 0.2), (1.0, 0.2), (1.0, 0.8), (0.0, 0.8)],
        };
        let area = Rect { left: left + x, top: top + y, width: SAMPLE, height: LINE };
        series.draw(page, area, sample)?;
        for (row, line) in series.name.wrapped(SMALL_SIZE, width - INDENT).iter().enumerate() {
            let baseline = area.top + LINE * row as f64 + ASCENT * SMALL_SIZE;
            page.write(line, SMALL_SIZE, (area.left + INDENT, baseline), 0.0);
            height = height.max(y + LINE * (row + 1) as f64);
        }
        x += needed + 8.0;
    }
    Ok(height)
}
