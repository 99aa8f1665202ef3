//! The frame round a chart, a map or a colour bar. Plotters draws its ticks, labels and titles.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::prelude::*;

use super::ticks::Tick;
use crate::draw::backend::{self, pixels};
use crate::draw::page::{Page, Rect};
use crate::draw::text::{LEADING, SMALL_SIZE, TITLE_SIZE};

/// The length of a tick, and of the gap to its label. Ticks point outward, to cover no data.
pub const TICK: f64 = 2.5;
/// The room below a frame for ticks, their labels and a title.
pub const FOOT: f64 = 2.0 * TICK + LEADING * (SMALL_SIZE + TITLE_SIZE);

/// The room beside a frame for these ticks, their labels and a title.
pub fn margin(ticks: &[Tick]) -> f64 {
    3.0 * TICK + ticks.iter().map(Tick::label_width).fold(0.0, f64::max) + LEADING * TITLE_SIZE
}

/// What stands along one side of a frame. It is plotters' coordinate, counted in ticks.
#[derive(Clone, Default)]
pub struct Edge<'a> {
    pub ticks: Vec<Tick>,
    pub title: &'a str,
}

impl Edge<'_> {
    fn minor(&self, ends: (i32, i32)) -> impl Iterator<Item = i32> {
        let minor = self.range().filter(|&tick| self.ticks[tick].label.is_empty());
        minor.map(move |tick| Ranged::map(self, &tick, ends))
    }
}

impl Ranged for Edge<'_> {
    type FormatOption = DefaultFormatting;
    type ValueType = usize;

    fn map(&self, tick: &usize, (start, end): (i32, i32)) -> i32 {
        let fraction = self.ticks.get(*tick).map_or(1.0, |tick| tick.fraction.clamp(0.0, 1.0));
        start + (fraction * f64::from(end - start)) as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<usize> {
        self.range().filter(|&tick| !self.ticks[tick].label.is_empty()).collect()
    }

    fn range(&self) -> Range<usize> {
        0..self.ticks.len()
    }
}

/// Frames `area`. The vertical edge takes `margin` to the left, or if that is negative to the right.
pub fn draw(page: &mut Page, area: Rect, [foot, side]: [&Edge; 2], margin: f64) -> Result<()> {
    let (left, right) = (margin.max(0.0), (-margin).max(0.0));
    let (width, height) = (area.width + left + right, area.height + FOOT);
    let root = backend::area(page, Rect { left: area.left - left, width, height, ..area }, &[]);
    let (pen, font) = (BLACK.stroke_width(pixels(0.5)), |size| ("sans-serif", pixels(size)));
    ChartBuilder::on(&root)
        .x_label_area_size(pixels(FOOT))
        .y_label_area_size(pixels(left))
        .right_y_label_area_size(pixels(right))
        .build_cartesian_2d(foot.clone(), side.clone())?
        .configure_mesh()
        .disable_mesh()
        .axis_style(pen)
        .set_all_tick_mark_size(pixels(TICK))
        .label_style(font(SMALL_SIZE))
        .axis_desc_style(font(TITLE_SIZE))
        .x_label_formatter(&|tick| foot.ticks[*tick].label.clone())
        .y_label_formatter(&|tick| side.ticks[*tick].label.clone())
        .x_desc(foot.title)
        .y_desc(side.title)
        .draw()?;

    // That leaves the other two sides and the minor ticks.
    let [x0, x1, y1, tip] =
        [left, left + area.width, area.height, TICK / 2.0].map(|at| pixels(at) as i32);
    let (near, far, outward) = if margin < 0.0 { (x1, x0, tip) } else { (x0, x1, -tip) };
    let below = foot.minor((x0, x1)).map(|x| vec![(x, y1), (x, y1 + tip)]);
    let beside = side.minor((y1, 0)).map(|y| vec![(near, y), (near + outward, y)]);
    let mut paths = below.chain(beside).chain([vec![(near, 0), (far, 0), (far, y1)]]);
    Ok(paths.try_for_each(|path| root.draw(&PathElement::new(path, pen)))?)
}
