//! The figures by name. To add one, write its `draw` in a file of its own and list it here.

mod axes;
mod clumps;
mod compare;
mod correlation;
mod cut;
mod dynamic_spectrum;
mod emission;
mod field;
mod frames;
mod hr_diagram;
mod labels;
mod laws;
mod lengths;
pub mod line_axis;
mod movie;
pub mod needs;
mod observables;
mod overlay;
pub mod portrait;
mod rays;
mod sequences;
mod shells;
mod spacetime;
mod spectrum;
mod statistics;
mod times;
mod volume;

use anyhow::Result;
use clap::ValueEnum;

use crate::draw::page::Page;
use crate::input::Inputs;
use crate::options::FigureOptions;
use needs::{Need, Obstacle};

/// The comment on each is its line in `--help` and its caption in the report. The report shows
/// them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum FigureName {
    /// Every figure that applies to the run
    All,
    /// Density over that of the mean or the smooth wind, in a sequence of snapshots
    Density,
    /// A close-up of the density, in closely spaced snapshots
    Zoom,
    /// Radial velocity, in a sequence of snapshots
    Velocity,
    /// Temperature of hot gas, in a sequence of snapshots
    Temperature,
    /// Density and radial velocity along one radial line, over their means
    Cut,
    /// Clumping factor, mass-loss rate, density correlations and velocity dispersions
    Statistics,
    /// The share of the structure that is in shells, and the widths of the rest in cells
    Shells,
    /// The lateral power spectrum of the density
    Spectrum,
    /// Density, radial velocity and lateral velocity of a rotating wind
    Rotation,
    /// The grid, and the rays through one node
    Rays,
    /// Distributions of density and of the clumps' size, mass and shape
    Clumps,
    /// Density and radial velocity against radius and time
    Spacetime,
    /// Correlation lengths, porosity lengths, clump masses and mean speeds against radius
    Lengths,
    /// The autocorrelation of density in the r–y plane
    Correlation,
    /// Density in planes through a 3D box
    Slices,
    /// Column density of a 3D box, from the side and from above
    Column,
    /// The clumping laws of atmosphere codes and the β law, over the measured curves
    Laws,
    /// The emission measure and the shocks against temperature, and where the X-rays come from
    Emission,
    /// The UV resonance line of the structured, the smooth and the micro-clumped wind
    Uv,
    /// The Hα line of the three winds
    Halpha,
    /// An X-ray line of the three winds and a porous one
    Xray,
    /// Column density and inflow at an orbiting neutron star
    Orbit,
    /// The broadened line profiles over an observed spectrum, and the residuals
    Overlay,
    /// The dynamic spectrum: how the line profiles vary with time
    Series,
    /// Profiles, correlations and power spectra of several runs on the same axes
    Compare,
    /// The clumping factors of several stars across the HR diagram
    Hr,
    /// The density, as an animated GIF
    Movie,
    /// One HTML page with the wind's picture, its health, its main numbers, and all the rest folded away
    Report,
}

/// What a name stands for, and the function that makes it.
pub enum Product {
    Still(fn(&Inputs, &FigureOptions) -> Result<Page>),
    Movie(fn(&Inputs, &FigureOptions) -> Result<Vec<u8>>),
    Report,
    Everything,
}

impl FigureName {
    /// What makes a figure, and what it needs. The needs are tried in order.
    fn maker_and_needs(self) -> (Product, &'static [Need]) {
        use Product::Still;
        use needs::{lateral_cells, obs, one_run, several_snapshots, snapshots, stats, three_axes};
        match self {
            Self::All => (Product::Everything, &[]),
            Self::Density => (Still(sequences::density), &[snapshots]),
            Self::Zoom => (Still(sequences::zoom), &[snapshots, sequences::worth_a_zoom]),
            Self::Velocity => (Still(sequences::velocity), &[snapshots]),
            Self::Temperature => (Still(sequences::temperature), &[needs::hot_gas, snapshots]),
            Self::Cut => (Still(cut::draw), &[snapshots]),
            Self::Statistics => (Still(statistics::draw), &[stats]),
            Self::Shells => (Still(shells::draw), &[stats, lateral_cells, shells::measured]),
            Self::Spectrum => (Still(spectrum::draw), &[stats, lateral_cells, spectrum::measured]),
            Self::Rotation => (Still(sequences::rotation), &[snapshots, sequences::rotates]),
            Self::Rays => (Still(rays::draw), &[one_run]),
            Self::Clumps => (Still(clumps::draw), &[stats]),
            Self::Spacetime => (Still(spacetime::draw), &[snapshots, several_snapshots]),
            Self::Lengths => (Still(lengths::draw), &[stats]),
            Self::Correlation => {
                (Still(correlation::draw), &[stats, lateral_cells, correlation::exists])
            }
            Self::Slices => (Still(volume::slices), &[snapshots, three_axes]),
            Self::Column => (Still(volume::column), &[snapshots, three_axes]),
            Self::Laws => (Still(laws::draw), &[stats, laws::fitted]),
            Self::Emission => (Still(emission::draw), &[needs::hot_gas, stats, emission::shines]),
            Self::Uv => (Still(observables::uv), &[obs, |i| needs::observed(i, "uv")]),
            Self::Halpha => (Still(observables::halpha), &[obs, |i| needs::observed(i, "halpha")]),
            Self::Xray => (Still(observables::xray), &[obs, |i| needs::observed(i, "xray")]),
            Self::Orbit => (Still(observables::orbit), &[obs, |i| needs::observed(i, "column")]),
            Self::Overlay => (Still(overlay::draw), &[obs, overlay::compared]),
            Self::Series => (Still(dynamic_spectrum::draw), &[obs, dynamic_spectrum::followed]),
            Self::Compare => (Still(compare::draw), &[needs::several_stats]),
            Self::Hr => {
                (Still(hr_diagram::draw), &[needs::several_stats, hr_diagram::several_stars])
            }
            Self::Movie => (Product::Movie(movie::encode), &[snapshots, several_snapshots]),
            Self::Report => (Product::Report, &[one_run]),
        }
    }

    pub fn each() -> impl Iterator<Item = Self> {
        Self::value_variants().iter().copied().filter(|figure| *figure != Self::All)
    }

    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }

    pub fn caption(self) -> String {
        self.to_possible_value().and_then(|v| Some(v.get_help()?.to_string())).unwrap_or_default()
    }

    pub fn product(self) -> Product {
        self.maker_and_needs().0
    }

    pub fn obstacle(self, inputs: &Inputs) -> Option<Obstacle> {
        self.maker_and_needs().1.iter().find_map(|need| need(inputs))
    }
}
