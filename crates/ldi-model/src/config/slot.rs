//! The kinds of key: how each is read from a value and written as TOML.

use super::number::number_text;
use super::tables::{Burst, InitForce, Kernel, Perturbation, Rays, Sampling};
use super::value::{Allowed, Value};
use super::{lists, syntax};
use crate::Recipe;

/// The largest integer that every TOML reader takes.
const MAX_SEED: u64 = i64::MAX as u64;

/// A field of a configuration, with what it may hold.
#[allow(missing_docs)]
pub enum Slot<'a> {
    Number(&'a mut f64, Allowed),
    /// A number that is derived from other values if it is left out.
    Optional(&'a mut Option<f64>, Allowed),
    /// An integer, with its minimum and maximum.
    Count(&'a mut usize, u64, u64),
    Seed(&'a mut u64),
    Flag(&'a mut bool),
    Word(&'a mut dyn Choice),
    RaySet(&'a mut Rays),
    Bursts(&'a mut Vec<Burst>),
    Curve(&'a mut Vec<[f64; 2]>),
}

impl Slot<'_> {
    /// Parses `value` into the field. Each error completes a sentence that begins with the key's name.
    pub(super) fn read(self, value: &Value) -> Result<(), Vec<String>> {
        let one = |fault| vec![fault];
        match self {
            Self::Number(field, allowed) => *field = value.number(allowed).map_err(one)?,
            Self::Optional(field, allowed) => *field = Some(value.number(allowed).map_err(one)?),
            Self::Count(field, least, most) => {
                *field = value.whole(least, most).map_err(one)? as usize;
            }
            Self::Seed(field) => *field = value.whole(0, MAX_SEED).map_err(one)?,
            Self::Flag(field) => *field = value.choice(&["true", "false"]).map_err(one)? == 0,
            Self::Word(field) => field.choose(value.choice(field.names()).map_err(one)?),
            Self::RaySet(field) => *field = lists::read_rays(value)?,
            Self::Bursts(field) => *field = lists::read_bursts(value)?,
            Self::Curve(field) => *field = super::gas::read_curve(value).map_err(one)?,
        }
        Ok(())
    }

    /// Checks the field's value, by writing it as TOML and reading it back.
    pub(super) fn check(self) -> Result<(), Vec<String>> {
        let stored = syntax::parse_value(&self.to_toml()).map_err(|fault| vec![fault])?;
        self.read(&stored)
    }

    pub(super) fn number(&self) -> Option<f64> {
        match self {
            Self::Number(field, _) => Some(**field),
            _ => None,
        }
    }

    /// The address and the size of the field, which identify it.
    pub(super) fn place(&self) -> (usize, usize) {
        match self {
            Self::Number(field, _) => place_of(*field),
            Self::Optional(field, _) => place_of(*field),
            Self::Count(field, ..) => place_of(*field),
            Self::Seed(field) => place_of(*field),
            Self::Flag(field) => place_of(*field),
            Self::Word(field) => place_of(*field),
            Self::RaySet(field) => place_of(*field),
            Self::Bursts(field) => place_of(*field),
            Self::Curve(field) => place_of(*field),
        }
    }

    /// The field's value as TOML. Empty for a number that is left out.
    pub fn to_toml(&self) -> String {
        match self {
            Self::Number(field, _) => number_text(**field),
            Self::Optional(field, _) => field.map(number_text).unwrap_or_default(),
            Self::Count(field, ..) => field.to_string(),
            Self::Seed(field) => field.to_string(),
            Self::Flag(field) => field.to_string(),
            Self::Word(field) => format!("\"{}\"", field.name()),
            Self::RaySet(field) => lists::rays_text(field),
            Self::Bursts(field) => lists::bursts_text(field),
            Self::Curve(field) => super::gas::curve_text(field),
        }
    }

    /// A description of the values that the field allows.
    pub fn allowed(&self) -> String {
        match self {
            Self::Number(_, allowed) | Self::Optional(_, allowed) => allowed.to_string(),
            Self::Count(_, least, most) => format!("from {least} to {most}"),
            Self::Seed(_) => "a whole number from 0".to_owned(),
            Self::Flag(_) => "true or false".to_owned(),
            Self::Word(field) => field.names().join(" or "),
            Self::RaySet(_) => lists::rays_allowed(),
            Self::Bursts(_) => "a list of { from_ks, to_ks, every_ks }".to_owned(),
            Self::Curve(_) => super::gas::CURVE_ALLOWED.to_owned(),
        }
    }
}

/// The address and the size of a value.
pub(super) fn place_of<T: ?Sized>(value: &T) -> (usize, usize) {
    (std::ptr::from_ref(value).addr(), size_of_val(value))
}

/// An enum whose variants are words in a configuration.
#[allow(missing_docs)]
pub trait Choice {
    fn names(&self) -> &'static [&'static str];
    fn name(&self) -> &'static str;
    fn choose(&mut self, position: usize);
}

macro_rules! choice {
    ($type:ty: $($variant:ident = $name:literal),+) => {
        impl Choice for $type {
            fn names(&self) -> &'static [&'static str] {
                &[$($name),+]
            }

            fn name(&self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }

            fn choose(&mut self, position: usize) {
                *self = [$(Self::$variant),+][position];
            }
        }
    };
}

choice!(Perturbation: None = "none", SoundWave = "sound-wave", Turbulence = "turbulence");
choice!(InitForce: FiniteDisk = "finite-disk", PointStar = "point-star");
choice!(Sampling: Linear = "linear", Nearest = "nearest");
choice!(Kernel: Fast = "fast", Reference = "reference");

impl Choice for Option<Recipe> {
    fn names(&self) -> &'static [&'static str] {
        &["none", "vink", "bjorklund", "krticka"]
    }

    fn name(&self) -> &'static str {
        let position = Recipe::ALL.iter().position(|&recipe| Some(recipe) == *self);
        self.names()[position.map_or(0, |position| position + 1)]
    }

    fn choose(&mut self, position: usize) {
        *self = position.checked_sub(1).map(|position| Recipe::ALL[position]);
    }
}
