//! The settings whose values are words.

use ldi_model::config::Choice;

/// The unit of a spectrum's first column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    /// Not stated.
    #[default]
    Auto,
    Angstrom,
    Nanometre,
    Kms,
}

/// The medium in which a wavelength is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Medium {
    /// Not stated.
    #[default]
    Auto,
    Air,
    Vacuum,
}

/// Whether a spectrum is divided by its continuum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Normalize {
    #[default]
    Auto,
    Yes,
    No,
}

macro_rules! words {
    ($type:ty: $($variant:ident = $name:literal),+) => {
        impl Choice for $type {
            fn names(&self) -> &'static [&'static str] {
                &[$($name),+]
            }

            fn name(&self) -> &'static str {
                self.names()[*self as usize]
            }

            fn choose(&mut self, position: usize) {
                *self = [$(Self::$variant),+][position];
            }
        }
    };
}

words!(Unit: Auto = "auto", Angstrom = "angstrom", Nanometre = "nm", Kms = "km/s");
words!(Medium: Auto = "auto", Air = "air", Vacuum = "vacuum");
words!(Normalize: Auto = "auto", Yes = "true", No = "false");
