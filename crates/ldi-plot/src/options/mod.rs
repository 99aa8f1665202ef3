//! The options of the command line that say what the figures show.

mod values;

use clap::{ValueEnum, value_parser};

use crate::draw::color::Colormap;
use crate::draw::page::POINTS_PER_MM;
use crate::output::format::Resolution;
use values::{Times, number_within, parse_range, parse_times};

/// What maps divide the density by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum DensityReference {
    /// The run's own mean density at each radius
    Mean,
    /// The smooth Sobolev (CAK) wind, as in the paper
    Smooth,
}

/// What line profiles are drawn against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum ProfileAxis {
    Velocity,
    Wavelength,
}

/// What the figures show, and how large. An option that is left out follows the paper's captions.
#[derive(Clone, Debug, clap::Args)]
#[command(about = None, long_about = None, next_help_heading = "Content and size")]
pub struct FigureOptions {
    /// Times, as FROM:TO:STEP or a list, such as 0:100ks:10ks or 250ks,400ks; repeat it for more rows
    #[arg(long, value_parser = parse_times)]
    pub times: Vec<Times>,
    /// The radii to show, in R*, such as 1.9:2.0
    #[arg(long, value_name = "FROM:TO", value_parser = ldi_cli::parse_band)]
    pub radii: Option<(f64, f64)>,
    /// What maps divide the density by [default: mean for a stirred or settled run, otherwise smooth]
    #[arg(long, value_name = "WIND", ignore_case = true)]
    pub density_reference: Option<DensityReference>,
    /// The colour range of log10 of that ratio [default: -1:1]
    #[arg(long, value_name = "LOW:HIGH", value_parser = parse_range, allow_hyphen_values = true)]
    pub density_range: Option<(f64, f64)>,
    /// The colour range of v_r, in km/s [default: 0:2000, scaled to the star]
    #[arg(long, value_name = "LOW:HIGH", value_parser = parse_range, allow_hyphen_values = true)]
    pub velocity_range: Option<(f64, f64)>,
    /// The colour range of v_y, in km/s [default: from the rotation speed]
    #[arg(long, value_name = "LOW:HIGH", value_parser = parse_range, allow_hyphen_values = true)]
    pub lateral_range: Option<(f64, f64)>,
    /// The colours of all maps [default: blue-red, and viridis for speeds]
    #[arg(long, ignore_case = true)]
    pub colormap: Option<Colormap>,
    /// How many box widths a map shows [default: 2 in sequences, more of a narrow box]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=100))]
    pub boxes: Option<u8>,
    /// Where to cut along y, in R* [default: the middle of the box]
    #[arg(long)]
    pub y: Option<f64>,
    /// Where to slice a 3D box along z, in R* [default: the middle of the box]
    #[arg(long)]
    pub z: Option<f64>,
    /// The abscissa of line profiles that have a wavelength [default: wavelength in overlay, otherwise velocity]
    #[arg(long, value_name = "AXIS", ignore_case = true)]
    pub profile_axis: Option<ProfileAxis>,
    /// The width on paper; the type stays 7 to 8 pt, and the panels rearrange
    #[arg(long, value_name = "MM", default_value_t = 180.0, value_parser = number_within(70.0, 1000.0))]
    width_mm: f64,
    /// The resolution of PNG and GIF files [default: at least 300 for PNG, whole pixels per cell]
    #[arg(long, value_parser = number_within(30.0, 2400.0))]
    dpi: Option<f64>,
    /// The width of PNG and GIF files in pixels, instead of --dpi
    #[arg(long, value_name = "N", conflicts_with = "dpi", value_parser = value_parser!(u32).range(100..=20_000))]
    pixels: Option<u32>,
    /// The most frames in the movie
    #[arg(long, value_name = "N", default_value_t = 51, value_parser = value_parser!(u16).range(1..=10_000))]
    pub frames: u16,
    /// The movie's frames per second
    #[arg(long, default_value_t = 6.0, value_parser = number_within(0.1, 50.0))]
    pub fps: f64,
}

impl FigureOptions {
    /// In points.
    pub fn width(&self) -> f64 {
        self.width_mm * POINTS_PER_MM
    }

    pub fn at_width(&self, width_mm: f64) -> Self {
        Self { width_mm, ..self.clone() }
    }

    pub fn resolution(&self) -> Resolution {
        let asked = self.pixels.map(Resolution::Pixels).or(self.dpi.map(Resolution::Dpi));
        asked.unwrap_or(Resolution::Automatic)
    }
}
