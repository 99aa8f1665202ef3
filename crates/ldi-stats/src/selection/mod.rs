//! Which snapshots and which rows the statistics use.

mod options;
mod window;

use std::ops::Range;

use ldi_model::Config;

pub use options::{Options, SelectionError};
pub use window::default_window_start;

use crate::mesh::{Mesh, SLACK};

const DEFAULT_BAND_WIDTH_RSTAR: f64 = 0.1;
/// Hot gas has long grids for the X-rays' sake, whose last rows are too wide to show clumps.
const HOT_BAND_TOP_RSTAR: f64 = 2.0;
/// Atmosphere codes join the wind to the photosphere below this radius, each in its own way.
const LAWS_JUDGED_FROM_RSTAR: f64 = 1.1;

pub(crate) const BAND: usize = 0;
pub(crate) const BASE_BAND: usize = 1;
pub(crate) const FIRST_ZONE: usize = 2;

pub(crate) struct Selection {
    pub config: Config,
    pub mesh: Mesh,
    /// Indices into the run's snapshots.
    pub window: Range<usize>,
    /// The times and weights of the window's snapshots. The weights sum to 1.
    pub times: Vec<f64>,
    pub weights: Vec<f64>,
    /// Rows of the band, the base band (empty if the default misses the grid), and then the zones.
    pub regions: Vec<Range<usize>>,
    /// The first row above the stirred layer, or 0 without one. The gas below it is photosphere.
    pub first_wind_row: usize,
    /// The rows to which the clumping laws are fitted. There is at least one.
    pub law_rows: Range<usize>,
    pub contrast: f64,
    pub run_id: Option<String>,
    pub warnings: Vec<String>,
}

impl Selection {
    pub fn new(config: &Config, times: &[f64], options: &Options) -> Result<Self, SelectionError> {
        require_above("--zone-width", options.zone_width_rstar, 0.0)?;
        require_above("--contrast", options.contrast, 1.0)?;
        let window = window::window(config, times, options)?;
        let mesh = Mesh::new(config);
        let last = mesh.rows() - 1;
        let edge = mesh.r_rstar(last);
        let top = if config.gas.energy { edge.min(HOT_BAND_TOP_RSTAR) } else { edge };
        let band = options.band_rstar.unwrap_or([top - DEFAULT_BAND_WIDTH_RSTAR, top]);
        let surface = config.stirred_layer_rstar().map_or(1.0, |[_, top]| top);
        let below_wind = mesh.geometry.radii().partition_point(|&r| r <= surface);
        let first_wind_row = below_wind.min(last);
        let law_rows = match options.law_band_rstar {
            Some(radii) => filled_rows(&mesh, radii, "--law-band")?,
            None => first_wind_row..mesh.rows(),
        };
        let base = match options.base_band_rstar {
            Some(base) => filled_rows(&mesh, base, "--base-band")?,
            None => rows(&mesh, [surface, surface + DEFAULT_BAND_WIDTH_RSTAR]),
        };
        let mut regions = vec![filled_rows(&mesh, band, "--band")?, base];
        regions.extend(zones(&mesh, options.zone_width_rstar));

        let mut warnings = Vec::new();
        if band[1] >= edge + mesh.geometry.widths()[last] {
            warnings.push(format!("the band is cut off where the grid ends, at {edge:.5} R*"));
        }
        if regions[BAND].start < below_wind {
            warnings.push(format!(
                "the band reaches into the stirred photosphere, which ends at {surface:.3} R*, so \
                 its statistics are not those of the wind alone: move --band outward"
            ));
        }
        let times = times[window.clone()].to_vec();
        let (weights, contrast) = (window::time_weights(&times), options.contrast);
        let (config, run_id) = (config.clone(), options.run_id.clone());
        Ok(Self {
            config,
            mesh,
            window,
            times,
            weights,
            regions,
            first_wind_row,
            law_rows,
            contrast,
            run_id,
            warnings,
        })
    }

    /// The length of the window, in s.
    pub fn span_s(&self) -> f64 {
        self.times[self.times.len() - 1] - self.times[0]
    }

    pub fn zones(&self) -> Range<usize> {
        FIRST_ZONE..self.regions.len()
    }

    /// The zones that lie above the stirred layer, and whose middle is among the laws' rows.
    pub fn law_zones(&self) -> impl Iterator<Item = usize> {
        self.zones().filter(|&zone| {
            let Range { start, end } = self.regions[zone];
            start >= self.first_wind_row && self.law_rows.contains(&start.midpoint(end - 1))
        })
    }

    /// The subset of `law_zones` in which a law's accuracy is judged.
    pub fn judged_zones(&self) -> impl Iterator<Item = usize> {
        let radius = |zone| self.region_mean(zone, |row| self.mesh.r_rstar(row));
        self.law_zones().filter(move |&zone| radius(zone) >= LAWS_JUDGED_FROM_RSTAR)
    }

    /// The mean of a profile over a region's rows, each weighted by its width.
    pub fn region_mean(&self, region: usize, profile: impl Fn(usize) -> f64) -> f64 {
        self.mesh.mean(self.regions[region].clone(), profile)
    }

    /// The indices of the regions that hold a row.
    pub fn regions_at(&self, row: usize) -> impl Iterator<Item = usize> {
        let zone = FIRST_ZONE + self.regions[FIRST_ZONE..].partition_point(|zone| zone.end <= row);
        [BAND, BASE_BAND, zone].into_iter().filter(move |&index| self.regions[index].contains(&row))
    }
}

fn require_above(option: &'static str, value: f64, limit: f64) -> Result<(), SelectionError> {
    match value.is_finite() && value > limit {
        true => Ok(()),
        false => Err(SelectionError::OutOfRange { option, value, limit }),
    }
}

/// The rows between two radii, with both ends included.
fn rows(mesh: &Mesh, [from, to]: [f64; 2]) -> Range<usize> {
    mesh.geometry.rows_between(from - SLACK, to + SLACK)
}

fn filled_rows(
    mesh: &Mesh,
    band: [f64; 2],
    option: &'static str,
) -> Result<Range<usize>, SelectionError> {
    let rows = rows(mesh, band);
    if rows.is_empty() || band.iter().any(|end| end.is_nan()) {
        let last = mesh.rows() - 1;
        let grid = [mesh.r_rstar(0), mesh.r_rstar(last)];
        let spacing = mesh.geometry.widths()[rows.start.min(last)];
        return Err(SelectionError::EmptyBand { option, band, grid, spacing });
    }
    Ok(rows)
}

/// Divides the rows into zones, listed from the inside out. They are cut from the outer edge, each as
/// near to `width_rstar` as whole rows allow. The innermost zone takes what is left over.
fn zones(mesh: &Mesh, width_rstar: f64) -> impl Iterator<Item = Range<usize>> {
    let wanted = width_rstar / mesh.spacing_rstar;
    let (mut zones, mut end, mut depth) = (Vec::new(), mesh.rows(), 0.0);
    for row in (0..mesh.rows()).rev() {
        depth += mesh.widths[row];
        if row == 0 || depth + 0.5 * mesh.widths[row - 1] > wanted {
            zones.push(row..end);
            (end, depth) = (row, 0.0);
        }
    }
    zones.into_iter().rev()
}
