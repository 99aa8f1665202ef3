//! Running time integrals of the energy of a wind with `gas.energy`.

use std::ops::Range;

use crate::share;

/// One of the sums. All are scaled from the box to the whole sphere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeatSum {
    /// The kinetic, thermal and potential energy that is now on the grid. It is no integral.
    Stored,
    /// The kinetic, thermal and potential energy that has left through the top, with the pressure's
    /// work.
    CarriedOut,
    /// The work of the line force and of added accelerations. The first row has the base's inflow too.
    Work,
    /// The X-rays above 0.5 keV, before any absorption.
    Xrays,
    /// All that the gas has radiated.
    Radiated,
    /// The X-rays above 0.5 keV, by shell and temperature bin.
    XraysByTemperature,
    /// n_e n_H times the volume.
    EmissionMeasure,
}

/// How a [`HeatSum`] is resolved: which parts of the grid have a value of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spread {
    /// The grid as a whole.
    Whole,
    /// Each row.
    Rows,
    /// Each (shell, bin of temperature).
    Bins,
}

impl HeatSum {
    /// Every sum.
    pub const ALL: &[Self] = &[
        Self::Stored,
        Self::CarriedOut,
        Self::Work,
        Self::Xrays,
        Self::Radiated,
        Self::XraysByTemperature,
        Self::EmissionMeasure,
    ];

    /// Whether this sum has one value, one for each row, or one for each shell and temperature bin.
    pub fn spread(self) -> Spread {
        match self {
            Self::Stored | Self::CarriedOut => Spread::Whole,
            Self::Work | Self::Xrays => Spread::Rows,
            Self::Radiated | Self::XraysByTemperature | Self::EmissionMeasure => Spread::Bins,
        }
    }

    /// Its name in a file, its units and a description.
    pub fn words(self) -> [&'static str; 3] {
        match self {
            Self::Stored => ["energy", "erg", "kinetic, thermal and potential energy on the grid"],
            Self::CarriedOut => ["integral_energy_out", "erg", "energy that has left at the top"],
            Self::Work => ["integral_work", "erg", "work that the line force has done in the row"],
            Self::Xrays => ["integral_xrays", "erg", "X-rays above 0.5 keV emitted in the row"],
            Self::Radiated => ["integral_radiated", "erg", "energy radiated at all wavelengths"],
            Self::XraysByTemperature => {
                ["integral_xrays_by_temperature", "erg", "X-rays above 0.5 keV"]
            }
            Self::EmissionMeasure => {
                ["integral_emission_measure", "cm-3 s", "time integral of n_e n_H times the volume"]
            }
        }
    }
}

/// Each [`HeatSum`], in cgs. A shell is a run of rows.
#[derive(Clone, Debug, PartialEq)]
pub struct HeatIntegrals {
    values: Vec<Vec<f64>>,
}

impl HeatIntegrals {
    /// The bins of temperature. The first and the last also take all that lies beyond them.
    pub const BINS: usize = 36;

    /// log₁₀ T at a bin's centre.
    pub fn log_temperature(bin: usize) -> f64 {
        (49.5 + bin as f64) / 10.0
    }

    /// The temperature at a bin's lower edge, in K.
    pub fn edge_k(bin: usize) -> f64 {
        10f64.powf((49.0 + bin as f64) / 10.0)
    }

    /// Sums that are just beginning.
    pub fn zeros(rows: usize, shells: usize) -> Self {
        let len = |sum: &HeatSum| match sum.spread() {
            Spread::Whole => 1,
            Spread::Rows => rows,
            Spread::Bins => shells * Self::BINS,
        };
        Self { values: HeatSum::ALL.iter().map(|sum| vec![0.0; len(sum)]).collect() }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.of(HeatSum::Work).len()
    }

    /// The number of shells. The solver has one for each row.
    pub fn shells(&self) -> usize {
        self.of(HeatSum::Radiated).len() / Self::BINS
    }

    /// The rows of a shell.
    pub fn rows_of(&self, shell: usize) -> Range<usize> {
        share(self.rows(), self.shells(), shell)
    }

    /// One sum's values.
    pub fn of(&self, sum: HeatSum) -> &[f64] {
        &self.values[sum as usize]
    }

    /// The same, to fill in.
    pub fn of_mut(&mut self, sum: HeatSum) -> &mut [f64] {
        &mut self.values[sum as usize]
    }

    /// Merges the shells into at most `most`, if there is now one shell for each row.
    pub fn in_shells(&self, most: usize) -> Self {
        if self.shells() != self.rows() {
            return self.clone();
        }
        let mut merged = Self::zeros(self.rows(), most.clamp(1, self.rows()));
        for &sum in HeatSum::ALL {
            if sum.spread() != Spread::Bins {
                merged.of_mut(sum).copy_from_slice(self.of(sum));
                continue;
            }
            for shell in 0..merged.shells() {
                for row in merged.rows_of(shell) {
                    let bins = &mut merged.of_mut(sum)[shell * Self::BINS..][..Self::BINS];
                    let added = &self.of(sum)[row * Self::BINS..];
                    bins.iter_mut().zip(added).for_each(|(bin, added)| *bin += added);
                }
            }
        }
        merged
    }
}
