//! Turns a scene into the bytes of a file.

pub mod gif;
mod palette;
mod pdf;
mod png;
mod raster;
mod subset;
pub mod svg;

use anyhow::Result;
use clap::ValueEnum;

use crate::draw::{POINTS_PER_INCH, Scene};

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
    fn pixels_per_point(self, scene: &Scene) -> f64 {
        let print = 300.0 / POINTS_PER_INCH;
        match self {
            Self::Automatic => scene.cell.map_or(print, |cell| (print * cell).ceil() / cell),
            Self::Dpi(dpi) => dpi / POINTS_PER_INCH,
            Self::Pixels(pixels) => f64::from(pixels) / scene.width,
        }
    }
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
        }
    }

    pub fn encode(self, scene: &Scene, title: &str, resolution: Resolution) -> Result<Vec<u8>> {
        match self {
            Self::Png => png::page(scene, resolution.pixels_per_point(scene)),
            Self::Svg => Ok(svg::page(scene, title)?.into_bytes()),
            Self::Pdf => pdf::page(scene, title),
        }
    }
}
