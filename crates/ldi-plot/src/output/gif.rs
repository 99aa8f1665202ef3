//! Animated GIF files, whose frames are painted and compressed on several threads.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use gif::{Encoder, Frame, Repeat};
use rayon::prelude::*;

use super::format::{Resolution, paint};
use crate::draw::page::Page;

/// Pixels to the point on a screen.
const SCREEN: f64 = 2.0;

/// Encodes pages of one size as a loop. Without a resolution, a cell gets whole pixels.
pub fn animation(
    pages: impl IndexedParallelIterator<Item = Result<Page>>,
    size: Resolution,
    fps: f64,
) -> Result<Vec<u8>> {
    let frames: Vec<_> = pages.with_max_len(1).map(|page| compressed_frame(&page?, size)).collect();
    let frames = frames.into_iter().collect::<Result<Vec<_>>>()?;
    let &Frame { width, height, .. } = frames.first().context("the movie has no frames")?;
    let mut encoder = Encoder::new(Vec::new(), width, height, &[])?;
    encoder.set_repeat(Repeat::Infinite)?;
    for frame in frames {
        ensure!(
            (frame.width, frame.height) == (width, height),
            "the frames of the movie differ in size"
        );
        let delay = (100.0 / fps).round() as u16;
        encoder.write_lzw_pre_encoded_frame(&Frame { delay, ..frame })?;
    }
    Ok(encoder.into_inner()?)
}

fn compressed_frame(page: &Page, size: Resolution) -> Result<Frame<'static>> {
    let scale = match (size, page.cell.filter(|cell| cell * SCREEN > 0.6)) {
        (Resolution::Automatic, cell) => cell.map_or(SCREEN, |c| (c * SCREEN).round() / c),
        (Resolution::Dpi(_) | Resolution::Pixels(_), _) => size.pixels_per_point(page),
    };
    let picture = paint(page, scale)?;
    let side = |pixels| u16::try_from(pixels).context("the movie is too large for a GIF");
    let (width, height) = (side(picture.width())?, side(picture.height())?);
    let (palette, indices) = quantize(picture.data().as_chunks().0);
    let mut frame = Frame::from_palette_pixels(width, height, indices, palette, None);
    frame.make_lzw_pre_encoded();
    Ok(frame)
}

/// The 256 colours that fill the largest flat areas, and the nearest of them to each pixel.
/// Unlike the encoder's own method, this keeps the colours of the colour bar exact.
fn quantize(pixels: &[[u8; 4]]) -> (Vec<u8>, Vec<u8>) {
    let runs = || pixels.chunk_by(|a, b| a == b).map(|run| (u32::from_le_bytes(run[0]), run.len()));
    let mut places = BTreeMap::<u32, usize>::new();
    runs().for_each(|(color, length)| *places.entry(color).or_default() += length - 1);
    let mut palette: Vec<u32> = places.keys().copied().collect();
    palette.sort_by_key(|color| Reverse(places[color]));
    palette.truncate(256);
    for (color, place) in &mut places {
        let channels = |other: u32| color.to_le_bytes().into_iter().zip(other.to_le_bytes());
        let distance =
            |at: &usize| channels(palette[*at]).map(|(a, b)| u32::from(a.abs_diff(b))).sum::<u32>();
        *place = (0..palette.len()).min_by_key(distance).unwrap_or(0);
    }
    let indices =
        runs().flat_map(|(color, length)| std::iter::repeat_n(places[&color] as u8, length));
    (
        palette.iter().flat_map(|color| color.to_le_bytes().into_iter().take(3)).collect(),
        indices.collect(),
    )
}
