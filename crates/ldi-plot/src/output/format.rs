//! The three file formats. resvg makes the PNG from a page's SVG, and svg2pdf the PDF.

use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use clap::ValueEnum;
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{self, fontdb::Source};

use super::web_font::embedded_fonts;
use crate::draw::page::{POINTS_PER_MM, Page};
use crate::draw::text::font_file;

/// A picture of this many pixels takes about 1 GB to make.
const MAX_PIXELS: f64 = 1.2e8;
/// The png crate offers only a level that is slow, and one that triples the files.
const DEFLATE_LEVEL: u8 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Png,
    Svg,
    Pdf,
}

/// How many pixels a raster file gets.
#[derive(Clone, Copy, Debug)]
pub enum Resolution {
    /// At least 300 dpi, and a whole number of pixels for each grid cell.
    Automatic,
    Dpi(f64),
    /// This many pixels across.
    Pixels(u32),
}

impl Resolution {
    pub fn pixels_per_point(self, page: &Page) -> f64 {
        let print = 300.0 / 72.0;
        match self {
            Self::Automatic => page.cell.map_or(print, |cell| (print * cell).ceil() / cell),
            Self::Dpi(dpi) => dpi / 72.0,
            Self::Pixels(pixels) => f64::from(pixels) / page.width,
        }
    }
}

impl Format {
    /// The file's extension and its bytes.
    pub fn encode(
        self,
        page: &Page,
        title: &str,
        size: Resolution,
    ) -> Result<(&'static str, Vec<u8>)> {
        Ok(match self {
            Self::Png => ("png", png(page, size.pixels_per_point(page))?),
            Self::Svg => ("svg", page.svg(title, &embedded_fonts(&page.letters)?).into_bytes()),
            Self::Pdf => {
                let pdf = svg2pdf::to_pdf(&parse(page)?, Default::default(), Default::default());
                ("pdf", pdf.map_err(|cause| anyhow!("cannot make the PDF: {cause}"))?)
            }
        })
    }
}

/// Parses the page's SVG into a tree whose unit of length is the point.
fn parse(page: &Page) -> Result<usvg::Tree> {
    let mut options = usvg::Options { dpi: 72.0, ..Default::default() };
    for italic in [false, true] {
        options.fontdb_mut().load_font_source(Source::Binary(Arc::new(font_file(italic))));
    }
    Ok(usvg::Tree::from_str(&page.svg("", ""), &options)?)
}

/// Paints with `scale` pixels to the point.
pub fn paint(page: &Page, scale: f64) -> Result<Pixmap> {
    let [width, height] = page.size().map(|side| (side * scale).round().max(1.0));
    if width * height > MAX_PIXELS {
        return Err(ldi_cli::bad_input(format!(
            "a picture of {width} × {height} pixels is over the limit of {MAX_PIXELS}; \
             lower --pixels or --dpi, or show fewer times"
        )));
    }
    let mut picture = Pixmap::new(width as u32, height as u32).context("the picture is empty")?;
    picture.fill(Color::WHITE);
    let transform = Transform::from_scale(scale as f32, scale as f32);
    resvg::render(&parse(page)?, transform, &mut picture.as_mut());
    Ok(picture)
}

/// Unlike resvg's own encoder, this records the size on paper and leaves out the alpha channel.
fn png(page: &Page, scale: f64) -> Result<Vec<u8>> {
    let (picture, mut bytes) = (paint(page, scale)?, Vec::new());
    let mut png = png::Encoder::new(&mut bytes, picture.width(), picture.height());
    let (dots, unit) = ((scale * POINTS_PER_MM * 1000.0).round() as u32, png::Unit::Meter);
    png.set_pixel_dims(Some(png::PixelDimensions { xppu: dots, yppu: dots, unit }));
    png.set_color(png::ColorType::Rgb);
    // Each row starts with its filter, which is none: few colours recur often, and a filter would
    // turn them into many.
    let width = picture.width() as usize;
    let mut rows = vec![0; (1 + 3 * width) * picture.height() as usize];
    for (row, pixels) in rows.chunks_mut(1 + 3 * width).zip(picture.pixels().chunks(width)) {
        for (color, pixel) in row[1..].as_chunks_mut().0.iter_mut().zip(pixels) {
            *color = [pixel.red(), pixel.green(), pixel.blue()];
        }
    }
    let data = miniz_oxide::deflate::compress_to_vec_zlib(&rows, DEFLATE_LEVEL);
    png.write_header()?.write_chunk(png::chunk::IDAT, &data)?;
    Ok(bytes)
}
