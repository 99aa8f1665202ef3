//! The command line.

use std::path::PathBuf;

use clap::Parser;
use ldi_cli::{parse_band, parse_model_time};
use ldi_stats::Options;

const EXAMPLES: &str = "\
Examples:
  ldi-analyze run -o stats
  ldi-analyze run -o stats --from 250ks --to 400ks --band 1.9:2.0
  ldi-analyze run -o stats --twin finer-run
  ldi-analyze run -o stats --strict
  ldi-analyze run --status";

/// Compute the statistics of a simulated wind from its snapshots
#[derive(Debug, Parser)]
#[command(name = "ldi-analyze", after_help = EXAMPLES)]
pub struct Args {
    /// The output folder of ldi-evolve; it may be still running, read-only or thinned out
    #[arg(value_name = "RUN")]
    pub run: PathBuf,

    /// The folder for the Parquet tables and summary.json
    #[arg(short, long, value_name = "STATS", required_unless_present = "status")]
    pub output: Option<PathBuf>,

    /// The same model run with twice the grid.refinement; gives each statistic's change with the grid
    #[arg(long, value_name = "FINER_RUN")]
    pub twin: Option<PathBuf>,

    /// Exit with code 1 if the run is not healthy; the results are written all the same
    #[arg(long)]
    pub strict: bool,

    /// Only show the run's progress, time left and health so far
    #[arg(long, conflicts_with_all = ["output", "twin", "from", "to", "band", "base_band", "law_band", "zone_width", "contrast"])]
    pub status: bool,

    /// Start of the time window, such as 250ks [default: 1/4 of its end for `wind` or a settled start, else 5/8]
    #[arg(long, value_name = "TIME", value_parser = parse_model_time)]
    from: Option<f64>,

    /// End of the time window [default: the last snapshot]
    #[arg(long, value_name = "TIME", value_parser = parse_model_time)]
    to: Option<f64>,

    /// The band of radii for the summary, in R* [default: the outer 0.1 R*; with hot gas, at most 1.9:2]
    #[arg(long, value_name = "INNER:OUTER", value_parser = parse_band)]
    band: Option<(f64, f64)>,

    /// Radii for the summary's streak measures, in R* [default: 1.0:1.1, or the 0.1 R* above a stirred layer]
    #[arg(long, value_name = "INNER:OUTER", value_parser = parse_band)]
    base_band: Option<(f64, f64)>,

    /// Radii over which the clumping laws are fitted, in R* [default: all, or all above a stirred layer]
    #[arg(long, value_name = "INNER:OUTER", value_parser = parse_band)]
    law_band: Option<(f64, f64)>,

    /// Width of the zones in the tables by radius, in R*, counted from the outer edge
    #[arg(long, value_name = "WIDTH", default_value_t = Options::default().zone_width_rstar)]
    zone_width: f64,

    /// A clump is where the density exceeds this multiple of its mean
    #[arg(long, value_name = "FACTOR", default_value_t = Options::default().contrast)]
    contrast: f64,
}

impl Args {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.from_s = self.from;
        options.to_s = self.to;
        options.band_rstar = self.band.map(Into::into);
        options.base_band_rstar = self.base_band.map(Into::into);
        options.law_band_rstar = self.law_band.map(Into::into);
        options.zone_width_rstar = self.zone_width;
        options.contrast = self.contrast;
        options
    }
}
