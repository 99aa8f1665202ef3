//! The command line.

use std::path::PathBuf;

use clap::Parser;

use crate::figures::FigureName;
use crate::options::FigureOptions;
use crate::output::format::Format;

const EXAMPLES: &str = "\
Examples:
  ldi-plot all --run run --stats stats --obs obs -o figures
  ldi-plot density --run run -o figures --times 300ks:400ks:20ks --format pdf
  ldi-plot compare --stats a/stats --label 1D --stats b/stats --label 2D -o figures
  ldi-plot hr --stats o5/stats --stats b1/stats -o figures";

/// Draw the figures of a simulated wind.
#[derive(Debug, Parser)]
#[command(name = "ldi-plot", after_help = EXAMPLES)]
pub struct Args {
    /// The figures to draw
    #[arg(required = true, value_name = "FIGURE", ignore_case = true)]
    pub figures: Vec<FigureName>,
    /// The output folder of ldi-evolve, for the figures of snapshots
    #[arg(long)]
    pub run: Option<PathBuf>,
    /// The output folder of ldi-analyze; repeat it for `compare` and `hr`
    #[arg(long)]
    pub stats: Vec<PathBuf>,
    /// The output folder of ldi-observe, for the line profiles and the orbit
    #[arg(long, alias = "observables")]
    pub obs: Option<PathBuf>,
    /// The name of each run, in the order of --stats [default: from the folders]
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    pub label: Vec<String>,
    /// The folder to write to
    #[arg(short, long, value_name = "FIGURES")]
    pub output: PathBuf,
    /// The file format, or several with commas; the movie is always GIF and the report HTML
    #[arg(long, value_delimiter = ',', default_value = "png", ignore_case = true)]
    pub format: Vec<Format>,
    /// Leave out the lines of text above a figure, as for a paper that has its own caption
    #[arg(long)]
    pub no_heading: bool,
    /// Mark the panels (a), (b), and so on, row by row
    #[arg(long)]
    pub letters: bool,
    #[command(flatten)]
    pub options: FigureOptions,
}
