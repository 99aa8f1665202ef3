//! Ticks along the edges of maps. They point outward, so that they cover no cell.

use super::SMALL_SIZE;
use super::axis::{Ruler, Tick};
use super::chart::LABEL_GAP;
use super::numbers::{significant, trimmed};
use crate::draw::text::{ASCENT, Text, math};
use crate::draw::{Pen, Rect, Scene};

pub const TICK: f64 = 2.5;

/// Ticks on the left (`outward` = −1) or the right (+1) of a frame.
pub fn ticks_beside(scene: &mut Scene, ticks: &[Tick], area: Rect, outward: f64) {
    let (edge, align) = if outward < 0.0 { (area.left, 1.0) } else { (area.right(), 0.0) };
    for tick in ticks {
        let y = area.bottom() - tick.fraction * area.height;
        let length = if tick.label.is_some() { TICK } else { TICK / 2.0 };
        scene.line(vec![(edge, y), (edge + outward * length, y)], Pen::FRAME);
        if let Some(label) = &tick.label {
            let at = (edge + outward * (TICK + LABEL_GAP), y + 0.36 * SMALL_SIZE);
            scene.write(label, SMALL_SIZE, at, align);
        }
    }
}

/// The horizontal axis of panels that stand side by side.
#[derive(Default)]
pub struct Foot {
    pub title: Text,
    ticks: Vec<Tick>,
}

impl Foot {
    /// Keeps the labels that stay clear of the next panel's, `pitch` further on. One label gives no
    /// scale, so where two do not fit, the title gives the panels' width instead.
    pub fn new(ruler: &Ruler, width: f64, pitch: f64) -> Self {
        let mut ticks = ruler.ticks(width, false);
        let mut start = None;
        ticks.retain(|tick| {
            let Some(label) = &tick.label else { return false };
            let (x, half) = (tick.fraction * width, label.width(SMALL_SIZE) / 2.0);
            x + half + 4.0 < *start.get_or_insert(x - half) + pitch
        });
        if ticks.len() > 1 {
            return Self { title: ruler.title.clone(), ticks };
        }
        let span = ruler.high - ruler.low;
        let span = if span < 1e-3 { significant(span, 3) } else { trimmed(span, 5) };
        Self {
            title: ruler.title.clone() + math(&format!(" ({span} per frame)")),
            ticks: Vec::new(),
        }
    }

    pub fn draw(&self, scene: &mut Scene, area: Rect, labelled: bool) {
        let baseline = area.bottom() + TICK + LABEL_GAP / 2.0 + ASCENT * SMALL_SIZE;
        for tick in &self.ticks {
            let x = area.left + tick.fraction * area.width;
            scene.line(vec![(x, area.bottom()), (x, area.bottom() + TICK)], Pen::FRAME);
            if let Some(label) = tick.label.as_ref().filter(|_| labelled) {
                scene.write(label, SMALL_SIZE, (x, baseline), 0.5);
            }
        }
    }
}
