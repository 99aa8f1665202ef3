//! A spectrum from a file, and its pixels around one line: in the star's frame, and normalised.

use std::ops::RangeInclusive;

use ldi_model::units::{KMS, SPEED_OF_LIGHT};

use super::wavelength::RestWavelength;
use crate::error::Refusal;
use crate::settings::{Medium, Normalize, Reading, Unit};

/// A spectrum covers a line if it has this many pixels within the wind's velocities.
const FEWEST_PIXELS: usize = 5;
/// The continuum is read beyond this multiple of v∞ from the line.
const CONTINUUM_FROM: f64 = 1.2;
/// A spectrum whose highest tenth of fluxes begins in this range is taken to be normalised.
const NORMALISED_FLUX: RangeInclusive<f64> = 0.5..=10.0;
/// A normalised spectrum gets a warning if its continuum is further than this from 1.
const CONTINUUM_TOLERANCE: f64 = 0.1;

/// A spectrum as read from a file, sorted by `axis`. Every `axis` and `flux` value is finite.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Spectrum {
    /// The file's name, for messages.
    pub name: String,
    /// Wavelengths or Doppler shifts.
    pub axis: Vec<f64>,
    pub flux: Vec<f64>,
    /// The standard error of each flux, where the file gives one.
    pub errors: Vec<Option<f64>>,
    /// What the file itself states about `axis`.
    pub unit: Unit,
    pub medium: Medium,
}

/// What a spectrum is used for.
#[derive(Clone, Copy)]
pub struct Role {
    /// The name of the table of settings that says how to read the spectrum.
    pub table: &'static str,
    pub reading: Reading,
    /// The star's radial velocity in the spectrum's frame, in cm/s.
    pub radial_velocity: f64,
    /// Whether to keep one pixel beyond each end of the model's velocity grid, for interpolation.
    pub brackets_rows: bool,
}

/// A computed line, for which pixels are wanted. Velocities are in cm/s.
#[derive(Clone)]
pub struct Target {
    pub title: &'static str,
    pub rest: Option<RestWavelength>,
    /// The Doppler shifts at the two ends of the model's velocity grid.
    pub rows: [f64; 2],
    pub v_inf: f64,
    /// The shift of a doublet's red component, or 0.
    pub doublet: f64,
}

impl Target {
    /// The Doppler shifts within `multiple` times v∞ of the line's components.
    fn within(&self, multiple: f64) -> RangeInclusive<f64> {
        -multiple * self.v_inf..=multiple * self.v_inf + self.doublet
    }
}

pub struct Pixels {
    pub unit: Unit,
    /// The line's wavelength in the spectrum's medium.
    pub rest: Option<RestWavelength>,
    /// Each pixel's Doppler shift in the star's frame, in cm/s.
    pub velocities: Vec<f64>,
    /// Each pixel's flux, divided by the continuum.
    pub flux: Vec<f64>,
    pub errors: Vec<Option<f64>>,
    pub is_renormalised: bool,
    pub warnings: Vec<String>,
}

impl Spectrum {
    /// Extracts the pixels around each of the `targets`, or `None` for a line that the spectrum does
    /// not cover. It is an error if the spectrum covers none of them.
    pub(crate) fn around(
        &self,
        targets: &[Target],
        role: Role,
    ) -> Result<Vec<Option<Pixels>>, Refusal> {
        let units = match (role.reading.unit, self.unit) {
            (Unit::Auto, Unit::Auto) if self.axis[0] < 0.0 => vec![Unit::Kms],
            (Unit::Auto, Unit::Auto) => vec![Unit::Angstrom, Unit::Nanometre],
            (Unit::Auto, stated) | (stated, _) => vec![stated],
        };
        if units == [Unit::Kms] && targets.len() > 1 && targets[0].rest.is_none() {
            return Err(Refusal::WhichLine { file: self.name.clone() });
        }
        for &unit in &units {
            // A velocity axis does not identify its line, so it is assigned to the first target.
            let cut = |(index, target)| match unit == Unit::Kms && index > 0 {
                true => Ok(None),
                false => self.cut(target, unit, role),
            };
            let found = targets.iter().enumerate().map(cut).collect::<Result<Vec<_>, _>>()?;
            if found.iter().any(Option::is_some) {
                return Ok(found);
            }
        }
        let described = |Target { title, rest, .. }: &Target| match rest {
            Some(rest) => format!("{title} at {:.1} Å", rest.angstrom),
            None => format!("{title}, which has no wavelength without --line"),
        };
        Err(Refusal::NoLineCovered {
            file: self.name.clone(),
            table: role.table,
            range: [self.axis[0], self.axis[self.axis.len() - 1]],
            lines: targets.iter().map(described).collect::<Vec<_>>().join("; "),
        })
    }

    fn cut(&self, target: &Target, unit: Unit, role: Role) -> Result<Option<Pixels>, Refusal> {
        let medium = Some(role.reading.medium).filter(|&given| given != Medium::Auto);
        let medium = medium.unwrap_or(self.medium);
        let rest = target.rest.map(|rest| rest.converted(medium));
        // λ/λ0 = offset + scale · axis.
        let (offset, scale) = match (unit, rest) {
            (Unit::Kms, _) => (1.0, KMS / SPEED_OF_LIGHT),
            (Unit::Nanometre, Some(rest)) => (0.0, 10.0 / rest.angstrom),
            (_, Some(rest)) => (0.0, 1.0 / rest.angstrom),
            (_, None) => return Ok(None),
        };
        let redshift = 1.0 + role.radial_velocity / SPEED_OF_LIGHT;
        let velocity = |&value: &f64| SPEED_OF_LIGHT * ((offset + scale * value) / redshift - 1.0);
        let [first, end] = target.rows.map(|row| self.axis.partition_point(|x| velocity(x) < row));
        let extra = usize::from(role.brackets_rows);
        let (first, end) = (first.saturating_sub(extra), (end + extra).min(self.axis.len()));
        let mut pixels = Pixels {
            unit,
            rest,
            velocities: self.axis[first..end].iter().map(velocity).collect(),
            flux: self.flux[first..end].to_vec(),
            errors: self.errors[first..end].to_vec(),
            is_renormalised: false,
            warnings: Vec::new(),
        };
        let in_wind = pixels.velocities.iter().filter(|v| target.within(1.0).contains(v));
        if in_wind.count() < FEWEST_PIXELS {
            return Ok(None);
        }
        let matters = unit != Unit::Kms && rest.is_some_and(RestWavelength::depends_on_medium);
        if matters && medium == Medium::Auto {
            pixels.warnings.push(format!(
                "{} does not say whether its wavelengths are in air or in vacuum, which differ by \
                 83 km/s; air is assumed. Say which with --set {}.medium=air or =vacuum",
                self.name, role.table
            ));
        }
        pixels.normalise(&self.name, target, role)?;
        Ok(Some(pixels))
    }
}

impl Pixels {
    /// The continuum is the straight line through the median fluxes on the two sides of the line.
    fn normalise(&mut self, file: &str, target: &Target, role: Role) -> Result<(), Refusal> {
        let (title, table, line) = (&target.title, role.table, target.within(CONTINUUM_FROM));
        let blue = 0..self.velocities.partition_point(|v| v < line.start());
        let red = self.velocities.partition_point(|v| v <= line.end())..self.flux.len();
        let sides = [blue, red].map(|side| {
            (side.len() >= FEWEST_PIXELS).then(|| {
                [&self.velocities, &self.flux].map(|all| quantile(&all[side.clone()], 0.5))
            })
        });
        let asked = role.reading.normalize;
        if asked == Normalize::No {
            return Ok(());
        }
        if asked == Normalize::Auto && NORMALISED_FLUX.contains(&quantile(&self.flux, 0.9)) {
            let mut levels = sides.into_iter().flatten().map(|[_, level]| level);
            if let Some(level) = levels.find(|level| (level - 1.0).abs() > CONTINUUM_TOLERANCE) {
                self.warnings.push(format!(
                    "{file} is taken as normalised, but its flux beside {title} is {level:.2}; set \
                     {table}.normalize to true to divide by the continuum, or to false if this is right"
                ));
            }
            return Ok(());
        }
        let (blue, red) = match sides {
            [Some(blue), Some(red)] if blue[1] > 0.0 && red[1] > 0.0 => (blue, red),
            _ => {
                let [blue_kms, red_kms] = [line.start(), line.end()].map(|v| v / KMS);
                let (file, line) = (file.into(), target.title);
                return Err(Refusal::NoContinuum { file, line, blue_kms, red_kms });
            }
        };
        for ((v, flux), error) in self.velocities.iter().zip(&mut self.flux).zip(&mut self.errors) {
            let continuum = blue[1] + (red[1] - blue[1]) * ((v - blue[0]) / (red[0] - blue[0]));
            *flux /= continuum;
            *error = error.map(|error| error / continuum);
        }
        self.is_renormalised = true;
        self.warnings.extend((asked == Normalize::Auto).then(|| {
            format!(
                "{file} is not normalised, so it is divided by a straight continuum through both \
                 sides of {title}; check that continuum, and set {table}.normalize=true to accept it"
            )
        }));
        Ok(())
    }

    /// The flux at `velocity`, by linear interpolation. `None` beyond the pixels.
    pub fn flux_at(&self, velocity: f64) -> Option<f64> {
        let above = self.velocities.partition_point(|&v| v <= velocity);
        let (below, high) = (above.checked_sub(1)?, self.velocities.get(above)?);
        let fraction = (velocity - self.velocities[below]) / (high - self.velocities[below]);
        Some(self.flux[below] + fraction * (self.flux[above] - self.flux[below]))
    }
}

pub(super) fn quantile(values: &[f64], fraction: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[(fraction * sorted.len() as f64) as usize]
}
