//! PNG files, with indexed colour.

use anyhow::Result;
use png::{BitDepth, ColorType, Compression, Encoder, Filter, PixelDimensions, Unit};

use super::palette::Palette;
use super::raster;
use crate::draw::color::Rgb;
use crate::draw::{Bitmap, POINTS_PER_MM, Scene};

/// A whole figure, with `scale` pixels to the point. The file records its size on paper.
pub fn page(scene: &Scene, scale: f64) -> Result<Vec<u8>> {
    let picture = raster::paint(scene, scale)?;
    let palette = Palette::of(scene, &picture.pixels);
    let per_metre = (scale * POINTS_PER_MM * 1000.0).round() as u32;
    let density = PixelDimensions { xppu: per_metre, yppu: per_metre, unit: Unit::Meter };
    let indices = palette.indices(&picture.pixels);
    encode([picture.width, picture.height], &palette.colors, &indices, Some(density))
}

/// One pixel for each cell.
pub fn cells(bitmap: &Bitmap) -> Result<Vec<u8>> {
    let size = [bitmap.width as u32, bitmap.height as u32];
    encode(size, &bitmap.colormap.palette(), &bitmap.levels, None)
}

fn encode(
    [width, height]: [u32; 2],
    palette: &[Rgb],
    indices: &[u8],
    density: Option<PixelDimensions>,
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, width, height);
    encoder.set_color(ColorType::Indexed);
    encoder.set_depth(BitDepth::Eight);
    encoder.set_palette(palette.as_flattened());
    encoder.set_compression(Compression::Balanced);
    // Neighbouring indices are neighbouring levels, so differences are small.
    encoder.set_filter(Filter::Adaptive);
    encoder.set_pixel_dims(density);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(indices)?;
    writer.finish()?;
    Ok(bytes)
}
