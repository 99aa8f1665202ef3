//! The tables by row, by lag and by zone.

use ldi_model::SmoothWind;
use ldi_model::units::{KMS, MSUN_PER_YEAR};

use super::{Column, Table};
use crate::analysis::Analysis;
use crate::correlation::largest_lag;
use crate::figures::{Estimate, Jackknife, band_figures};
use crate::moments::mass_loss_rate;
use crate::selection::{BAND, FIRST_ZONE};

pub(super) fn all(analysis: &Analysis, jackknife: &Jackknife, smooth: &SmoothWind) -> Vec<Table> {
    let (whole, regions) = (&jackknife.whole, &analysis.survey.selection.regions);
    let by_zone = |name, columns: &dyn Fn(usize) -> Vec<Column>| {
        let with_radius = |zone: usize| {
            let mut columns = columns(zone);
            let radii = vec![whole.region_rows(zone).r_rstar(); columns[0].values.len()];
            columns.insert(0, Column::new("r_rstar", "R*", "mean radius of the zone", radii));
            columns
        };
        Table::stack(name, (FIRST_ZONE..regions.len()).map(with_radius))
    };
    let rows = (0..whole.config.grid.n_r).map(|row| profiles(jackknife, smooth, row));
    vec![
        Table::stack("profiles", rows),
        analysis.survey.mass_loss_table(),
        Table { name: "correlation", columns: correlations(whole, BAND) },
        Table { name: "density_distribution", columns: analysis.distributions[BAND].columns() },
        by_zone("by_radius", &|zone| zone_figures(jackknife, zone, regions[zone].clone())),
        by_zone("correlation_by_radius", &|zone| correlations(whole, zone)),
        by_zone("density_by_radius", &|zone| analysis.distributions[zone].columns()),
    ]
}

fn profiles(jackknife: &Jackknife, smooth: &SmoothWind, row: usize) -> Vec<Column> {
    let Estimate { config, sums, .. } = &jackknife.whole;
    let mdot = mass_loss_rate(config, &sums.rows, row) / MSUN_PER_YEAR;
    let error = jackknife.error(|estimate| Ok(estimate.sums.rows[row].rho.clumping()));
    let mut columns = vec![Column::new("r_rstar", "R*", "radius", [config.grid.r_rstar(row)])];
    for entry in jackknife.whole.rows(row..row + 1).entries() {
        columns.push(Column::new(entry.key, entry.units, entry.description, [entry.value.ok()]));
    }
    columns.extend([
        Column::new("clumping_error", "1", "standard error: clumping factor", [error.ok()]),
        Column::new("v_y_mean_kms", "km/s", "mean v_y", [sums.rows[row].v_y.mean / KMS]),
        Column::new("mdot_msun_yr", "Msun/yr", "mass-loss rate through this row", [mdot]),
        Column::new("rho_smooth_gcm3", "g/cm3", "density of the CAK wind", [smooth.rho[row]]),
        Column::new("v_smooth_kms", "km/s", "speed of the CAK wind", [smooth.v[row] / KMS]),
    ]);
    columns
}

fn correlations(estimate: &Estimate, region: usize) -> Vec<Column> {
    let grid = &estimate.config.grid;
    let lags = || 0..=largest_lag(grid);
    let lags_rstar = || lags().map(|lag| lag as f64 * grid.spacing_rstar);
    let [radial, lateral, z] = estimate.correlations(region);
    let mut columns = vec![Column::new("lag_rstar", "R*", "lag", lags_rstar())];
    for (name, correlation) in [("lateral", lateral), ("radial", radial), ("z", z)] {
        let curve = lags().map(|lag| correlation.curve.get(lag).copied());
        let fit = lags_rstar().map(|lag| correlation.fit_at(lag));
        columns.extend([
            Column::new(name, "1", &format!("{name} autocorrelation of the density"), curve),
            Column::new(&format!("{name}_fit"), "1", &format!("Gaussian fitted to {name}"), fit),
        ]);
    }
    columns
}

fn zone_figures(jackknife: &Jackknife, zone: usize, rows: std::ops::Range<usize>) -> Vec<Column> {
    let grid = &jackknife.whole.config.grid;
    let mut columns = vec![
        Column::new("r_from_rstar", "R*", "the zone's first row", [grid.r_rstar(rows.start)]),
        Column::new("r_to_rstar", "R*", "the zone's last row", [grid.r_rstar(rows.end - 1)]),
    ];
    for figure in jackknife.figures(|estimate| band_figures(estimate, zone)) {
        let error_name = format!("{}_error", figure.key);
        let error_description = format!("standard error: {}", figure.description);
        columns.extend([
            Column::new(figure.key, figure.units, figure.description, [figure.value.ok()]),
            Column::new(&error_name, figure.units, &error_description, [figure.error.ok()]),
        ]);
    }
    columns
}
