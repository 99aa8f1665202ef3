//! The tables by lag, by wavelength and by zone.

use ldi_model::SmoothWind;

use super::{mass_loss, profiles};
use crate::analysis::Analysis;
use crate::correlation::largest_lag;
use crate::estimates::{Estimate, Jackknife, ThickClumps, band_entries};
use crate::selection::BAND;
use crate::table::{Column, StatisticsTable};

/// The name and the index of each axis, in the order of the columns.
const AXES: [(&str, usize); 3] = [("lateral", 1), ("radial", 0), ("z", 2)];

pub(super) fn all(
    analysis: &Analysis,
    jackknife: &Jackknife,
    smooth: &SmoothWind,
) -> Vec<StatisticsTable> {
    let whole = &jackknife.whole;
    let by_zone = |name, columns: &dyn Fn(usize) -> Vec<Column>| {
        let with_radius = |zone: usize| {
            let mut columns = columns(zone);
            let radii = vec![whole.region_rows(zone).r_rstar(); columns[0].values.len()];
            columns.insert(0, Column::new("r_rstar", "R*", "mean radius of the zone", radii));
            columns
        };
        StatisticsTable::stack(name, whole.selection.zones().map(with_radius))
    };
    let thick = ThickClumps::fit(whole);
    let of_band = |name, columns| StatisticsTable { name, columns };
    vec![
        profiles::table(jackknife, smooth),
        mass_loss::table(&analysis.first_pass),
        of_band("correlation", correlations(whole, BAND)),
        of_band("density_distribution", whole.sums.regions[BAND].distribution.columns()),
        by_zone("by_radius", &|zone| zone_statistics(jackknife, &thick, zone)),
        by_zone("correlation_by_radius", &|zone| correlations(whole, zone)),
        by_zone("density_by_radius", &|zone| whole.sums.regions[zone].distribution.columns()),
        of_band("power_spectrum", spectrum(jackknife, BAND)),
        by_zone("power_spectrum_by_radius", &|zone| spectrum(jackknife, zone)),
    ]
}

fn correlations(estimate: &Estimate, region: usize) -> Vec<Column> {
    let mesh = &estimate.selection.mesh;
    let lags = || 0..=largest_lag(mesh);
    let lags_rstar = || lags().map(|lag| lag as f64 * mesh.spacing_rstar);
    let (curves, fits) = (estimate.correlations(region), estimate.gaussian_fits(region));
    let mut columns = vec![Column::new("lag_rstar", "R*", "lag", lags_rstar())];
    for (name, axis) in AXES {
        let curve = lags().map(|lag| curves[axis].at(lag));
        let fit = lags_rstar().map(|lag| fits[axis].at(lag));
        columns.extend([
            Column::new(name, "1", &format!("{name} autocorrelation of the density"), curve),
            Column::new(&format!("{name}_fit"), "1", &format!("Gaussian fitted to {name}"), fit),
        ]);
    }
    let curves = estimate.correlations_without_shells(region);
    columns.extend(AXES.map(|(name, axis)| {
        let description = format!("{name} autocorrelation without shells");
        let curve = lags().map(|lag| curves[axis].at(lag));
        Column::new(&format!("{name}_without_shells"), "1", &description, curve)
    }));
    columns
}

/// A run without a y axis has one row of nulls.
fn spectrum(jackknife: &Jackknife, region: usize) -> Vec<Column> {
    let whole = jackknife.whole.spectrum(region);
    let errors = jackknife.errors(|part| {
        let spectrum = part.spectrum(region);
        (0..spectrum.modes()).map(|mode| Ok(spectrum.power_rstar(mode))).collect()
    });
    let modes = || (0..whole.modes().max(1)).map(|mode| (mode < whole.modes()).then_some(mode));
    let column = |name, units, description, value: &dyn Fn(usize) -> f64| {
        Column::new(name, units, description, modes().map(|mode| mode.map(value)))
    };
    let power = column("power_rstar", "R*", "lateral variance per unit wavenumber", &|mode| {
        whole.power_rstar(mode)
    });
    let error = power.errors(modes().map(|mode| errors[mode?].ok()));
    vec![
        column("wavenumber_per_rstar", "1/R*", "one over the wavelength", &|m| whole.wavenumber(m)),
        column("wavelength_rstar", "R*", "lateral wavelength", &|m| 1.0 / whole.wavenumber(m)),
        power,
        error,
    ]
}

fn zone_statistics(jackknife: &Jackknife, thick: &ThickClumps, zone: usize) -> Vec<Column> {
    let selection = jackknife.whole.selection;
    let (mesh, rows) = (&selection.mesh, &selection.regions[zone]);
    let mut columns = vec![
        Column::new("r_from_rstar", "R*", "the zone's first row", [mesh.r_rstar(rows.start)]),
        Column::new("r_to_rstar", "R*", "the zone's last row", [mesh.r_rstar(rows.end - 1)]),
    ];
    for found in jackknife.statistics(|estimate| band_entries(estimate, zone)) {
        let column = Column::new(found.key, found.units, found.description, [found.value.ok()]);
        let error = column.errors([found.error.ok()]);
        columns.extend([column, error]);
    }
    let fits = jackknife.whole.gaussian_fits(zone);
    columns.extend(AXES.map(|(name, axis)| {
        let description = format!("1 if a Gaussian describes the {name} autocorrelation");
        let flag = fits[axis].is_good().ok().map(f64::from);
        Column::new(&format!("fit_is_good_{name}"), "1", &description, [flag]).of_integers()
    }));
    let [f_ic, f_vel, h] = thick.in_zone(zone).map(|value| [value.ok()]);
    columns.extend([
        Column::new("f_ic_fastwind", "1", "interclump density of FASTWIND's law", f_ic),
        Column::new("f_vel_fastwind", "1", "velocity filling factor of FASTWIND's law", f_vel),
        Column::new("h_fastwind_rstar", "R*", "porosity length of FASTWIND's law", h),
    ]);
    columns
}
