//! The figures by name, and what each of them needs.

mod clumps;
mod compare;
mod correlation;
mod cut;
mod frames;
pub mod movie;
mod quantity;
mod rays;
mod sequences;
mod spacetime;
mod statistics;
mod times;
mod volume;

use anyhow::Result;
use clap::ValueEnum;

use crate::args::Style;
use crate::draw::Scene;
use crate::input::Inputs;

const RADIUS: &str = "$r$/$R$_{∗}";
const TIME: &str = "$t$ (ks)";

/// The comment on each is its line in `--help` and its caption in the report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Figure {
    /// Every figure that applies to the run
    All,
    /// Density over that of the smooth wind, in a sequence of snapshots
    Density,
    /// A close-up of the density, in closely spaced snapshots
    Zoom,
    /// Radial velocity, in a sequence of snapshots
    Velocity,
    /// Density and radial velocity along one radial line, over their means
    Cut,
    /// Clumping factor, mass-loss rate, density correlations and velocity dispersions
    Statistics,
    /// Density, radial velocity and lateral velocity of a rotating wind
    Rotation,
    /// The grid, and the rays through one node
    Rays,
    /// Distributions of density and of the clumps' size, mass and shape
    Clumps,
    /// Density and radial velocity against radius and time
    Spacetime,
    /// Correlation lengths, clump masses and mean speeds against radius
    Lengths,
    /// The autocorrelation of density in the r–y plane
    Correlation,
    /// Density in planes through a 3D box
    Slices,
    /// Column density of a 3D box, from the side and from above
    Column,
    /// Profiles and correlations of several runs on the same axes
    Compare,
    /// The density, as an animated GIF
    Movie,
    /// One HTML page with the configuration, provenance, results and figures
    Report,
}

/// Why `all` leaves a figure out.
pub enum Obstacle {
    /// It cannot be drawn.
    Impossible(&'static str),
    /// It would show little, and is drawn only if asked for by name.
    Pointless(&'static str),
}

impl Obstacle {
    pub fn reason(&self) -> &'static str {
        let (Self::Impossible(reason) | Self::Pointless(reason)) = self;
        reason
    }
}

impl Figure {
    pub fn each() -> impl Iterator<Item = Self> {
        Self::value_variants().iter().copied().filter(|figure| *figure != Self::All)
    }

    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }

    pub fn caption(self) -> String {
        self.to_possible_value().and_then(|v| Some(v.get_help()?.to_string())).unwrap_or_default()
    }

    /// Whether it is a single drawing.
    pub fn is_still(self) -> bool {
        !matches!(self, Self::All | Self::Movie | Self::Report)
    }

    pub fn needs_statistics(self) -> bool {
        matches!(self, Self::Statistics | Self::Clumps | Self::Lengths | Self::Correlation)
    }

    pub fn obstacle(self, inputs: &Inputs) -> Option<Obstacle> {
        use Obstacle::{Impossible, Pointless};
        let (stats, config) = (inputs.stats.len(), inputs.config());
        let snapshots = inputs.run.as_ref().map_or(0, |run| run.times_ks.len());
        let several = Impossible("it takes a single --stats; only `compare` takes several");
        Some(match self {
            Self::Compare if stats == 0 => Impossible("it needs a --stats for each run"),
            Self::Compare if stats == 1 => Pointless("it needs a --stats for each of several runs"),
            Self::Compare | Self::All => return None,
            Self::Rays | Self::Report if snapshots == 0 && stats > 1 => several,
            Self::Rays | Self::Report => return None,
            _ if self.needs_statistics() && stats == 0 => Impossible("it needs --stats"),
            _ if self.needs_statistics() && stats > 1 => several,
            _ if !self.needs_statistics() && snapshots == 0 => Impossible("it needs --run"),
            Self::Slices | Self::Column if config.grid.n_z == 1 => Impossible("the run is not 3D"),
            Self::Correlation if config.grid.n_y == 1 => Impossible("the box has one cell along y"),
            Self::Correlation if !correlation::exists(&inputs.stats[0]) => {
                Pointless("the wind is smooth in the band")
            }
            Self::Zoom if config.grid.n_y == 1 => Pointless("the box has one cell along y"),
            Self::Rotation if config.star.rotation_kms == 0.0 => {
                Pointless("the star does not rotate")
            }
            Self::Spacetime | Self::Movie if snapshots == 1 => {
                Pointless("the run has only one snapshot")
            }
            _ => return None,
        })
    }

    /// Draws a still figure.
    pub fn draw(self, inputs: &Inputs, style: &Style) -> Result<Scene> {
        match self {
            Self::Density => sequences::density(inputs.run()?, style),
            Self::Zoom => sequences::zoom(inputs.run()?, style),
            Self::Velocity => sequences::velocity(inputs.run()?, style),
            Self::Rotation => sequences::rotation(inputs.run()?, style),
            Self::Cut => cut::draw(inputs.run()?, inputs.only_stats().ok(), style),
            Self::Spacetime => spacetime::draw(inputs.run()?, style),
            Self::Slices => volume::slices(inputs.run()?, style),
            Self::Column => volume::column(inputs.run()?, style),
            Self::Rays => rays::draw(inputs.config(), style),
            Self::Statistics => statistics::draw(inputs.only_stats()?, style),
            Self::Clumps => clumps::draw(inputs.only_stats()?, style),
            Self::Lengths => correlation::lengths(inputs.only_stats()?, style),
            Self::Correlation => correlation::plane(inputs.only_stats()?, style),
            Self::Compare => compare::draw(&inputs.stats, style),
            Self::All | Self::Movie | Self::Report => {
                anyhow::bail!("`{}` is not a single drawing", self.name())
            }
        }
    }
}
