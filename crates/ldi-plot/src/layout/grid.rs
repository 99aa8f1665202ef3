//! Charts in rows and columns, with their frames aligned.

use anyhow::Result;

use super::chart::{Chart, FOOT, Fitted};
use super::legend::Legend;
use super::series::Series;
use crate::draw::{Rect, Scene};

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

/// Adds charts below what the scene holds.
pub fn charts(
    scene: &mut Scene,
    charts: Vec<Chart>,
    columns: usize,
    proportions: Proportions,
) -> Result<()> {
    let charts: Vec<Fitted> = charts.into_iter().map(Chart::fitted).collect();
    let page = scene.width - Scene::MARGIN;
    let columns = columns.min((page / NARROWEST) as usize).max(1);
    let pitch = page / columns as f64;
    let margin_at =
        |height: f64| charts.iter().map(|chart| chart.left_margin(height)).fold(0.0, f64::max);
    let (margin, height) = match proportions {
        Proportions::Wide(ratio) => {
            let height = (ratio * pitch).max(LOWEST);
            (margin_at(height), height)
        }
        Proportions::Square => (margin_at(pitch), pitch - margin_at(pitch) - OVERHANG),
    };
    let width = pitch - margin - OVERHANG;
    for row in charts.chunks(columns) {
        let legends: Vec<_> = row
            .iter()
            .map(|chart| Legend::new(chart.series.iter(), width + OVERHANG / 2.0))
            .collect();
        let top = scene.height + legends.iter().map(|l| l.height).fold(2.0, f64::max) + 3.0;
        for (column, (chart, legend)) in row.iter().zip(&legends).enumerate() {
            let left = Scene::MARGIN + column as f64 * pitch + margin;
            legend.draw(scene, (left, top - legend.height - 3.0));
            chart.draw(scene, Rect { left, top, width, height }, margin)?;
        }
        scene.height = top + height + FOOT + 5.0;
    }
    Ok(())
}

/// Adds one legend across the page.
pub fn shared_legend(scene: &mut Scene, series: &[Series]) {
    let legend = Legend::new(series.iter(), scene.width - 2.0 * Scene::MARGIN);
    legend.draw(scene, (Scene::MARGIN, scene.height));
    scene.height += legend.height + 3.0;
}
