//! Running time integrals of each row's moments, from which exact time averages follow.

use crate::HeatIntegrals;

/// A quantity whose lateral mean the solver integrates over time, in every row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Moment {
    /// ρ.
    Density,
    /// ρ².
    DensitySquared,
    /// ρv_r.
    MassFlux,
    /// v_r.
    RadialVelocity,
    /// v_r².
    RadialVelocitySquared,
    /// v_y.
    VelocityY,
    /// v_y².
    VelocityYSquared,
    /// v_z, which is zero below 3D.
    VelocityZ,
    /// v_z².
    VelocityZSquared,
    /// 1 in a cell that is at the density floor, and 0 elsewhere.
    Floored,
}

impl Moment {
    /// Every moment.
    pub const ALL: &[Self] = &[
        Self::Density,
        Self::DensitySquared,
        Self::MassFlux,
        Self::RadialVelocity,
        Self::RadialVelocitySquared,
        Self::VelocityY,
        Self::VelocityYSquared,
        Self::VelocityZ,
        Self::VelocityZSquared,
        Self::Floored,
    ];

    /// The name of its integral in a file.
    pub fn name(self) -> &'static str {
        self.words()[0]
    }

    /// The units of its integral, as UDUNITS spells them.
    pub fn units(self) -> &'static str {
        self.words()[1]
    }

    /// A description of its integral.
    pub fn long_name(self) -> &'static str {
        self.words()[2]
    }

    fn words(self) -> [&'static str; 3] {
        macro_rules! words {
            ($name:literal, $units:literal, $what:literal) => {
                [concat!("integral_", $name), $units, concat!("time integral of the ", $what)]
            };
        }
        match self {
            Self::Density => words!("rho", "g cm-3 s", "row's mean density"),
            Self::DensitySquared => words!("rho2", "g2 cm-6 s", "row's mean squared density"),
            Self::MassFlux => words!("rho_v_r", "g cm-2", "row's mean radial mass flux"),
            Self::RadialVelocity => words!("v_r", "cm", "row's mean v_r"),
            Self::RadialVelocitySquared => words!("v_r2", "cm2 s-1", "row's mean squared v_r"),
            Self::VelocityY => words!("v_y", "cm", "row's mean v_y"),
            Self::VelocityYSquared => words!("v_y2", "cm2 s-1", "row's mean squared v_y"),
            Self::VelocityZ => words!("v_z", "cm", "row's mean v_z"),
            Self::VelocityZSquared => words!("v_z2", "cm2 s-1", "row's mean squared v_z"),
            Self::Floored => words!("floored", "s", "share of the row at the density floor"),
        }
    }
}

/// For each [`Moment`] and row, the integral over time of its lateral mean, in cgs.
///
/// Take two of these with the same `since_s`. Their difference, divided by the time between them, is
/// the exact mean over that interval.
#[derive(Clone, Debug, PartialEq)]
pub struct TimeIntegrals {
    /// The model time at which all were zero, in s.
    pub since_s: f64,
    /// The integrals of the energy, in a run with `gas.energy`.
    #[doc(hidden)]
    pub heat: Option<HeatIntegrals>,
    /// On (moment, row).
    values: Vec<f64>,
}

impl TimeIntegrals {
    /// Integrals that begin at `since_s`.
    pub fn zeros(rows: usize, since_s: f64) -> Self {
        Self { since_s, heat: None, values: vec![0.0; Moment::ALL.len() * rows] }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.values.len() / Moment::ALL.len()
    }

    /// One moment's integral in each row.
    pub fn of(&self, moment: Moment) -> &[f64] {
        &self.values[moment as usize * self.rows()..][..self.rows()]
    }

    /// The same, to fill in.
    pub fn of_mut(&mut self, moment: Moment) -> &mut [f64] {
        let rows = self.rows();
        &mut self.values[moment as usize * rows..][..rows]
    }
}
