//! What the colours of a map mean, and the bar that says so.

use ndarray::{Array2, ArrayView2};

use super::axis::{Ruler, widest};
use super::chart::LABEL_GAP;
use super::edges::{TICK, ticks_beside};
use super::{TITLE_SIZE, line_height};
use crate::draw::color::Colormap;
use crate::draw::text::DESCENT;
use crate::draw::{Bitmap, Item, Point, Rect, Scene};

const GAP: f64 = 8.0;
const WIDTH: f64 = 6.0;

#[derive(Clone, Debug)]
pub struct ColorScale {
    pub ruler: Ruler,
    pub colormap: Colormap,
}

impl ColorScale {
    pub fn new(title: &str, range: (f64, f64), colormap: Colormap) -> Self {
        Self { ruler: Ruler::linear(title, range), colormap }
    }

    pub fn levels(&self, values: ArrayView2<f64>) -> Array2<u8> {
        values.mapv(|value| Colormap::level(self.ruler.fraction(value)))
    }

    /// The room that the bar and its text need, at any height.
    pub fn breadth(&self) -> f64 {
        let labels = widest(&self.ruler.ticks(1e3, true));
        GAP + WIDTH + TICK + 2.0 * LABEL_GAP + labels + line_height(TITLE_SIZE)
    }

    pub fn draw(&self, scene: &mut Scene, (left, top): Point, height: f64) {
        let bar = Rect { left: left + GAP, top, width: WIDTH, height };
        // The end levels cover half as much of the range as the others.
        let halves = 2 * (Colormap::LEVELS - 1);
        let levels = (1..=halves).rev().map(|half| half / 2).collect();
        let bitmap = Bitmap { width: 1, height: halves.into(), levels, colormap: self.colormap };
        scene.items.push(Item::Image(bar, bitmap));
        scene.frame(bar);
        let ticks = self.ruler.ticks(height, true);
        ticks_beside(scene, &ticks, bar, 1.0);
        let used = TICK + 2.0 * LABEL_GAP + widest(&ticks) + line_height(TITLE_SIZE);
        let baseline = bar.right() + used - DESCENT * TITLE_SIZE;
        scene.write_upward(&self.ruler.title, TITLE_SIZE, (baseline, bar.centre().1));
    }
}
