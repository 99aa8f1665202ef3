//! One framed chart of curves.

use anyhow::Result;

use super::axis::{Axis, Ruler};
use super::colorbar::ColorScale;
use super::frame::{self, Edge};
use super::series::{Series, is_finite};
use super::ticks::ticks;
use crate::draw::page::{Page, PanelFrame, Point, Rect};
use crate::draw::text::{LEADING, SMALL_SIZE, Text};

#[derive(Clone, Debug)]
pub struct Chart {
    x: Axis,
    y: Axis,
    pub series: Vec<Series>,
    /// Words to stand beside points.
    pub names: Vec<(Point, Text)>,
    /// What the colours of the points mean.
    pub scale: Option<ColorScale>,
    /// What to say in place of curves, if there are none.
    excuse: String,
}

impl Chart {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self {
            x,
            y,
            series: Vec::new(),
            names: Vec::new(),
            scale: None,
            excuse: "no values".into(),
        }
    }

    pub fn with(mut self, series: Series) -> Self {
        self.series.push(series);
        self
    }

    pub fn or_say(self, excuse: impl Into<String>) -> Self {
        Self { excuse: excuse.into(), ..self }
    }

    /// Fits the axes to the curves, and converts the curves' points to fractions of the axes' lengths.
    /// Curves that have nothing to show are dropped.
    pub fn fit(&mut self) -> [Ruler; 2] {
        let points = self.series.iter().flat_map(|series| &series.points);
        let x = self.x.fit(points.filter(|point| is_finite(point)).map(|point| point.0), 0.0);
        // A band that reaches zero must not stretch a logarithmic axis downward.
        let heights = self.series.iter().flat_map(|series| {
            &series.points[..series.points.len() / if series.is_area() { 2 } else { 1 }]
        });
        let shown = heights.filter(|point| (-1e-9..=1.0 + 1e-9).contains(&x.fraction(point.0)));
        let y = self.y.fit(shown.map(|point| point.1), 0.05);
        for point in self.series.iter_mut().flat_map(|series| &mut series.points) {
            *point = (x.fraction(point.0), y.fraction(point.1));
        }
        self.series.retain(|series| series.points.iter().any(is_finite));
        self.series.sort_by_key(|series| !series.is_area());
        [x, y]
    }

    /// Draws the fitted chart at `area`, with `margin` for the axis to its left.
    pub fn draw(
        &self,
        page: &mut Page,
        rulers: &[Ruler; 2],
        mut area: Rect,
        margin: f64,
    ) -> Result<()> {
        if let Some(scale) = &self.scale {
            area.width -= scale.breadth();
            scale.draw(
                page,
                (area.left + area.width, area.top),
                area.height,
                std::iter::empty(),
            )?;
        }
        page.panels.push(PanelFrame::Chart(area));
        self.write_names(page, rulers, area);
        self.series.iter().try_for_each(|series| series.draw(page, area, &series.points))?;
        let [mut foot, mut side] =
            [(&rulers[0], area.width, false), (&rulers[1], area.height, true)].map(
                |(ruler, length, up)| Edge { ticks: ticks(ruler, length, up), title: &ruler.title },
            );
        foot.ticks
            .retain(|t| area.left + t.fraction * area.width + t.label_width() / 2.0 < page.width);
        if self.series.is_empty() {
            (foot.ticks, side.ticks) = (Vec::new(), Vec::new());
            let lines = Text::plain(&self.excuse).wrapped(SMALL_SIZE, area.width - 16.0);
            for (row, line) in lines.iter().enumerate() {
                let drop = (row as f64 + 0.75 - lines.len() as f64 / 2.0) * LEADING * SMALL_SIZE;
                let at: Point = (area.left + area.width / 2.0, area.top + area.height / 2.0 + drop);
                page.write(line, SMALL_SIZE, at, 0.5);
            }
        }
        frame::draw(page, area, [&foot, &side], margin)
    }

    /// Labels the named points, each on its first free side. A label with no free side is left out.
    fn write_names(&self, page: &mut Page, [x, y]: &[Ruler; 2], area: Rect) {
        let place =
            |at: Point| (x.fraction(at.0) * area.width, (1.0 - y.fraction(at.1)) * area.height);
        // The centres of the points and of the names so far, with half their widths.
        let mut taken: Vec<(Point, f64)> =
            self.names.iter().map(|(at, _)| (place(*at), 5.0)).collect();
        for (at, name) in &self.names {
            let ((x, y), half) = (place(*at), name.width(SMALL_SIZE) / 2.0 + 1.0);
            let free = |&(x, y): &Point| {
                let clear = |(at, other): &(Point, f64)| {
                    (at.0 - x).abs() > half + other || (at.1 - y).abs() > 9.0
                };
                (half..area.width - half).contains(&x)
                    && (5.0..area.height - 5.0).contains(&y)
                    && taken.iter().all(clear)
            };
            let sides = [(x + half + 6.0, y), (x - half - 6.0, y), (x, y - 10.0), (x, y + 10.0)];
            if let Some((x, y)) = sides.into_iter().find(free) {
                page.write(
                    name,
                    SMALL_SIZE,
                    (area.left + x, area.top + y + 0.36 * SMALL_SIZE),
                    0.5,
                );
                taken.push(((x, y), half));
            }
        }
    }
}
