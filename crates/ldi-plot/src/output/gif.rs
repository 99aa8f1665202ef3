//! Animated GIF files, encoded one frame at a time.

use std::borrow::Cow;

use anyhow::{Context, Result, ensure};
use gif::{Encoder, Frame, Repeat};

use super::palette::Palette;
use super::{Resolution, raster};
use crate::draw::Scene;

/// Encodes scenes of one size as a loop. Without a resolution, a cell gets whole pixels.
pub fn animation(
    scenes: impl Iterator<Item = Result<Scene>>,
    resolution: Resolution,
    frames_per_second: f64,
) -> Result<Vec<u8>> {
    let delay = (100.0 / frames_per_second).round() as u16;
    let mut started: Option<(Encoder<Vec<u8>>, [u16; 2])> = None;
    for scene in scenes {
        let scene = scene?;
        let picture = raster::paint(&scene, pixels_per_point(resolution, &scene))?;
        let side = |pixels| u16::try_from(pixels).context("the movie is too large for a GIF");
        let size @ [width, height] = [side(picture.width)?, side(picture.height)?];
        let (encoder, first_size) = match &mut started {
            Some(started) => started,
            None => {
                let mut encoder = Encoder::new(Vec::new(), width, height, &[])?;
                encoder.set_repeat(Repeat::Infinite)?;
                started.insert((encoder, size))
            }
        };
        ensure!(size == *first_size, "the frames of the movie differ in size");
        let palette = Palette::of(&scene, &picture.pixels);
        encoder.write_frame(&Frame {
            width,
            height,
            delay,
            buffer: Cow::Owned(palette.indices(&picture.pixels)),
            palette: Some(palette.colors.into_flattened()),
            ..Frame::default()
        })?;
    }
    Ok(started.context("the movie has no frames")?.0.into_inner()?)
}

fn pixels_per_point(resolution: Resolution, scene: &Scene) -> f64 {
    const SCREEN: f64 = 2.0;
    match (resolution, scene.cell) {
        (Resolution::Automatic, Some(cell)) if cell * SCREEN > 0.6 => {
            (cell * SCREEN).round() / cell
        }
        (Resolution::Automatic, _) => SCREEN,
        _ => resolution.pixels_per_point(scene),
    }
}
