//! Arranges charts and cell maps on a page, with measured text so that nothing collides.

pub mod axis;
pub mod chart;
pub mod colorbar;
mod edges;
pub mod grid;
mod legend;
pub mod maps;
pub mod numbers;
pub mod panel;
pub mod series;

use crate::draw::Scene;
use crate::draw::text::{ASCENT, DESCENT, Text};

/// Type sizes in points, the same at any page width.
pub const TITLE_SIZE: f64 = 8.0;
pub const SMALL_SIZE: f64 = 7.0;

/// The distance between the baselines of text of a size.
pub const fn line_height(size: f64) -> f64 {
    size * (ASCENT + DESCENT)
}

/// Adds a paragraph across the page.
pub fn heading(scene: &mut Scene, text: &Text) {
    for line in text.wrapped(TITLE_SIZE, scene.width - 2.0 * Scene::MARGIN) {
        scene.write(
            &line,
            TITLE_SIZE,
            (scene.width / 2.0, scene.height + ASCENT * TITLE_SIZE),
            0.5,
        );
        scene.height += line_height(TITLE_SIZE);
    }
    scene.height += 2.0;
}
