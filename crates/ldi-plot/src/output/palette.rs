//! Reduces a picture to one byte a pixel, which halves a PNG and is all that a GIF can hold.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use crate::draw::color::{Rgb, WHITE};
use crate::draw::{Item, Scene};

const SIZE: usize = 256;

pub struct Palette {
    pub colors: Vec<Rgb>,
}

impl Palette {
    /// The scene's colour maps and inks exactly, so that a cell's colour can be read off the bar.
    /// The places left go to the blends at anti-aliased edges, the commonest first.
    pub fn of(scene: &Scene, pixels: &[Rgb]) -> Self {
        let mut exact = vec![WHITE];
        for item in &scene.items {
            let colors = match item {
                Item::Image(_, bitmap) => bitmap.colormap.palette(),
                Item::Line(_, pen) => vec![pen.color],
                Item::Fill(_, color) => vec![*color],
                Item::Label(_) => vec![[0; 3]],
            };
            add_distinct(&mut exact, colors, 0);
        }
        exact.truncate(SIZE);
        let mut counts = BTreeMap::<Rgb, usize>::new();
        for run in pixels.chunk_by(|a, b| a == b) {
            *counts.entry(run[0]).or_default() += run.len();
        }
        let mut blends: Vec<Rgb> = counts.keys().copied().collect();
        blends.sort_by_key(|color| Reverse(counts[color]));
        let mut tolerance = 2;
        loop {
            let mut colors = exact.clone();
            add_distinct(&mut colors, blends.iter().copied(), tolerance * tolerance);
            if colors.len() <= SIZE {
                return Self { colors };
            }
            tolerance += tolerance / 2;
        }
    }

    /// The place of the nearest colour to each pixel.
    pub fn indices(&self, pixels: &[Rgb]) -> Vec<u8> {
        let mut known = HashMap::<Rgb, u8>::new();
        let mut indices = Vec::with_capacity(pixels.len());
        for run in pixels.chunk_by(|a, b| a == b) {
            let index = *known.entry(run[0]).or_insert_with(|| {
                let places = 0..self.colors.len();
                places.min_by_key(|&place| distance(self.colors[place], run[0])).unwrap_or(0) as u8
            });
            indices.resize(indices.len() + run.len(), index);
        }
        indices
    }
}

/// Stops once the palette has overflowed.
fn add_distinct(colors: &mut Vec<Rgb>, more: impl IntoIterator<Item = Rgb>, tolerance: u32) {
    for color in more {
        if colors.len() <= SIZE && colors.iter().all(|&old| distance(old, color) > tolerance) {
            colors.push(color);
        }
    }
}

/// The square of the distance between two colours.
fn distance(a: Rgb, b: Rgb) -> u32 {
    (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel])).pow(2)).sum()
}
