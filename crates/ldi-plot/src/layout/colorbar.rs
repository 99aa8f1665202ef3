//! What the colours of a map mean, and the bar that says so.

use anyhow::Result;
use ndarray::{Array2, ArrayView2};

use super::axis::Ruler;
use super::frame::{self, Edge};
use super::series::{Series, Shape};
use super::ticks::ticks;
use crate::draw::color::{BLACK, Colormap, Rgb};
use crate::draw::page::{Page, Point, Rect};

const GAP: f64 = 8.0;
/// The width of the bar, and the length of the arrows at its ends.
pub const BAR: f64 = 6.0;
/// Levels 1 to 101 span the range. Finer steps cannot be seen, and make files larger.
const BELOW: u8 = 0;
const ABOVE: u8 = 102;

#[derive(Clone, Debug)]
pub struct ColorScale {
    pub ruler: Ruler,
    pub colormap: Colormap,
    /// Whether its images are only painted and never stored, so that compressing them is a waste.
    pub is_transient: bool,
}

impl ColorScale {
    pub fn new(title: &str, range: (f64, f64), colormap: Colormap) -> Self {
        Self { ruler: Ruler::linear(title, range), colormap, is_transient: false }
    }

    pub fn level(&self, value: f64) -> u8 {
        ((100.0 * self.ruler.fraction(value) + 1.0).round() as u8).min(ABOVE)
    }

    pub fn levels(&self, values: ArrayView2<f64>) -> Array2<u8> {
        values.mapv(|value| self.level(value))
    }

    pub fn color(&self, level: u8) -> Rgb {
        self.colormap.at((f64::from(level) - 1.0) / 100.0)
    }

    /// Fills `area` with levels, which are given row by row from the top.
    pub fn paint(&self, page: &mut Page, area: Rect, levels: &[u8], columns: usize) -> Result<()> {
        let mut bytes = Vec::new();
        let mut png =
            png::Encoder::new(&mut bytes, columns as u32, (levels.len() / columns) as u32);
        png.set_color(png::ColorType::Indexed);
        png.set_palette((BELOW..=ABOVE).flat_map(|level| self.color(level)).collect::<Vec<u8>>());
        if self.is_transient {
            png.set_compression(png::Compression::Fast);
            png.set_filter(png::FilterType::Up);
        } else {
            png.set_compression(png::Compression::Default);
            png.set_adaptive_filter(png::AdaptiveFilterType::Adaptive);
        }
        png.write_header()?.write_image_data(levels)?;
        page.image(area, &bytes);
        Ok(())
    }

    /// The room that the bar and its text need, at any height.
    pub fn breadth(&self) -> f64 {
        GAP + BAR + frame::margin(&ticks(&self.ruler, 1e3, true))
    }

    /// The bar ends in an arrow wherever one of the levels `shown` lies beyond its range.
    pub fn draw(
        &self,
        page: &mut Page,
        (left, top): Point,
        height: f64,
        shown: impl Iterator<Item = u8> + Clone,
    ) -> Result<()> {
        let bar = Rect { left: left + GAP, top, width: BAR, height };
        // The end levels cover half as much of the range as the others.
        self.paint(page, bar, &(1..=200).rev().map(|half| 1 + half / 2).collect::<Vec<_>>(), 1)?;
        for (level, top, base) in [(ABOVE, top - BAR, 0.0), (BELOW, top + height, 1.0)] {
            if shown.clone().any(|shown| shown == level) {
                let corners = [(0.0, base), (0.5, 1.0 - base), (1.0, base)];
                let area = Rect { top, height: BAR, ..bar };
                let fill = Series::through(Vec::new(), self.color(level)).shaped(Shape::Area(1.0));
                fill.draw(page, area, &corners)?;
                Series::through(Vec::new(), BLACK).sized(0.5).draw(page, area, &corners)?;
            }
        }
        let side = Edge { ticks: ticks(&self.ruler, height, true), title: &self.ruler.title };
        frame::draw(page, bar, [&Edge::default(), &side], -frame::margin(&side.ticks))
    }
}
