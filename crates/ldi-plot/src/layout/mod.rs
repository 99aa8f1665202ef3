//! Arranges charts and cell maps on a page, with measured text so that nothing collides.

pub mod axis;
pub mod chart;
pub mod colorbar;
mod frame;
pub mod grid;
mod legend;
pub mod maps;
pub mod numbers;
pub mod panel;
pub mod series;
mod ticks;
