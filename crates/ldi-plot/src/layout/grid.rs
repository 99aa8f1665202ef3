//! Charts in rows and columns, with their frames aligned.

use anyhow::Result;

use super::axis::Ruler;
use super::chart::Chart;
use super::frame::{self, FOOT};
use super::legend;
use super::series::Series;
use super::ticks::ticks;
use crate::draw::page::{MARGIN, Page, Rect};

/// A narrow page gets fewer columns, so that no chart is narrower than this.
const NARROWEST: f64 = 160.0;
/// A lower frame would be shorter than its axis title.
const LOWEST: f64 = 100.0;
/// To the right of a frame, for half of its last tick label.
const OVERHANG: f64 = 11.0;

pub enum Proportions {
    /// The height of a frame over the width of its column.
    Wide(f64),
    Square,
}

impl Page {
    /// Adds one legend across the page.
    pub fn with_legend(mut self, series: &[Series]) -> Result<Self> {
        let (corner, width) = ((MARGIN, self.height), self.width - 2.0 * MARGIN);
        self.height += legend::draw(&mut self, series, corner, width)? + 3.0;
        Ok(self)
    }

    /// Adds charts below what the page holds.
    pub fn with_charts(
        mut self,
        mut charts: Vec<Chart>,
        columns: usize,
        shape: Proportions,
    ) -> Result<Self> {
        let rulers: Vec<[Ruler; 2]> = charts.iter_mut().map(Chart::fit).collect();
        let columns = columns.min(((self.width - MARGIN) / NARROWEST) as usize).max(1);
        let pitch = (self.width - MARGIN) / columns as f64;
        let margin_at = |height| {
            rulers.iter().map(|[_, y]| frame::margin(&ticks(y, height, true))).fold(0.0, f64::max)
        };
        let (margin, height) = match shape {
            Proportions::Wide(ratio) => {
                (margin_at(LOWEST.max(ratio * pitch)), LOWEST.max(ratio * pitch))
            }
            Proportions::Square => (margin_at(pitch), pitch - margin_at(pitch) - OVERHANG),
        };
        let width = pitch - margin - OVERHANG;
        for (row, rulers) in charts.chunks(columns).zip(rulers.chunks(columns)) {
            let legend = |page: &mut Page, chart: &Chart, corner| {
                legend::draw(page, &chart.series, corner, width + OVERHANG / 2.0)
            };
            // Legends are measured on a page that is thrown away.
            let heights = row.iter().map(|chart| legend(&mut Page::default(), chart, (0.0, 0.0)));
            let heights = heights.collect::<Result<Vec<f64>>>()?;
            let top = self.height + heights.iter().copied().fold(2.0, f64::max) + 3.0;
            for (column, chart) in row.iter().enumerate() {
                let left = MARGIN + column as f64 * pitch + margin;
                legend(&mut self, chart, (left, top - heights[column] - 3.0))?;
                chart.draw(
                    &mut self,
                    &rulers[column],
                    Rect { left, top, width, height },
                    margin,
                )?;
            }
            self.height = top + height + FOOT + 5.0;
        }
        Ok(self)
    }
}
