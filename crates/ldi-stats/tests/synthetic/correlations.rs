use std::f64::consts::PI;

use ldi_model::Wind;
use ldi_model::units::MSUN_PER_YEAR;
use ldi_stats::Missing;
use ndarray::{Array3, Axis, concatenate};

use crate::fields::*;

fn rippled(count: usize, mut field: impl FnMut(&mut Noise) -> Array3<f64>) -> Vec<Wind> {
    let mut noise = Noise::new(2);
    (0..count).map(|_| wind(1.0 + 0.1 * field(&mut noise))).collect()
}

#[test]
fn anisotropic_widths_and_what_follows_from_them() {
    let found = analyze_evenly(&rippled(60, |noise| noise.field([160, 96, 1], [12.0, 5.0, 0.0])));
    for kind in ["fwhm", "width_at_half"] {
        found.expect(&format!("{kind}_radial_rstar"), 0.012, 0.05);
        found.expect(&format!("{kind}_lateral_rstar"), 0.005, 0.05);
    }
    let radius = 20.0 * 6.957e10f64;
    found.expect("porosity_length_rstar", 0.01 * 0.0085, 0.05);
    found.expect("clump_mass_g", (0.0085 * radius).powi(3) * 1.01 * RHO, 0.05);
    let mdot = found.value("mdot_msun_yr") * MSUN_PER_YEAR;
    let sobolev = 6.552e5f64.powi(3) * mdot * 1.01 * 1.11 * radius / (4.0 * PI * SPEED.powi(4));
    found.expect("clump_mass_sobolev_g", sobolev, 0.001);
    assert_near(
        "the fit at half its width",
        found.column("correlation", "radial_fit")[6],
        0.5,
        0.05,
    );
    assert_eq!(found.figure("fwhm_z_rstar").value, Err(Missing::NoZAxis));
}

#[test]
fn three_axes_have_three_widths() {
    let found = analyze_evenly(&rippled(12, |noise| noise.field([60, 24, 32], [4.0, 3.0, 6.0])));
    for (axis, width) in [("radial", 0.004), ("lateral", 0.003), ("z", 0.006)] {
        found.expect(&format!("fwhm_{axis}_rstar"), width, 0.05);
        found.expect(&format!("width_at_half_{axis}_rstar"), width, 0.05);
    }
}

#[test]
fn each_zone_has_its_own_width() {
    let found = analyze_evenly(&rippled(30, |noise| {
        let zones = [4.0, 8.0].map(|width| noise.field([50, 64, 1], [0.0, width, 0.0]));
        concatenate(Axis(0), &[zones[0].view(), zones[1].view()]).unwrap()
    }));
    let widths = found.column("by_radius", "fwhm_lateral_rstar");
    assert_near("inner zone", widths[0], 0.004, 0.05);
    assert_near("outer zone", widths[1], 0.008, 0.05);
    assert_eq!(found.figure("fwhm_radial_rstar").value, Err(Missing::Unresolved));
}

#[test]
fn shells_widen_the_fit_far_more_than_the_width_at_one_half() {
    let found = analyze_evenly(&rippled(60, |noise| {
        0.6f64.sqrt() * noise.field([100, 100, 1], [0.0, 4.0, 0.0])
            + 0.4f64.sqrt() * noise.field([100, 1, 1], [0.0; 3])
    }));
    // 0.4 + 0.6·2^−(2·lag/FWHM)² = 1/2.
    found.expect("width_at_half_lateral_rstar", 0.004 * 6f64.log2().sqrt(), 0.05);
    // From a dense scan of the exact curve's misfit.
    found.expect("fwhm_lateral_rstar", 0.0497, 0.05);
}

#[test]
fn curves_and_map_equal_the_sums_as_defined() {
    let [n_r, n_y, n_z] = [12, 7, 5];
    let winds = rippled(3, |noise| noise.field([n_r, n_y, n_z], [2.0; 3]));
    let mut options = whole_run();
    options.band_rstar = Some([1.009, 1.012]);
    let found = analyze(&config([n_r, n_y, n_z]), &[0.0, 1.0, 4.0], &winds, &options);

    let average = |value: &dyn Fn(&Array3<f64>, usize, usize) -> f64| -> f64 {
        let plane = |rho| (0..n_y * n_z).map(|n| value(rho, n / n_z, n % n_z)).sum::<f64>() / 35.0;
        winds.iter().zip([0.125, 0.5, 0.375]).map(|(wind, weight)| weight * plane(&wind.rho)).sum()
    };
    let covariance = |outer: usize, inner: usize, dy: usize, dz: usize| {
        let [a, b] = [outer, inner].map(|row| average(&|rho, y, z| rho[[row, y, z]]));
        average(&|rho, y, z| {
            (rho[[outer, (y + dy) % n_y, (z + dz) % n_z]] - a) * (rho[[inner, y, z]] - b)
        })
    };
    let expected = |dr: usize, dy, dz| {
        let deviation = |row| covariance(row, row, 0, 0).sqrt();
        let at = |row| covariance(row, row - dr, dy, dz) / (deviation(row) * deviation(row - dr));
        let rows = dr.max(8)..n_r;
        rows.clone().map(at).sum::<f64>() / rows.len() as f64
    };
    for (name, [dr, dy, dz], lags) in
        [("radial", [1, 0, 0], 12), ("lateral", [0, 1, 0], 4), ("z", [0, 0, 1], 3)]
    {
        let curve = without_nulls(found.table("correlation"), name);
        assert_eq!(curve.len(), lags);
        for (lag, &value) in curve.iter().enumerate() {
            assert_near(name, value, expected(lag * dr, lag * dy, lag * dz), 1e-9);
        }
    }
    let [lag_r, lag_y, map] = ["lag_r_rstar", "lag_y_rstar", "correlation"]
        .map(|name| found.column("correlation_2d", name));
    assert_eq!(map.len(), 23 * 7);
    for (index, &value) in map.iter().enumerate() {
        let [dr, dy] = [lag_r[index], lag_y[index]].map(|lag| (lag / CELL).round() as isize);
        let dy = if dr < 0 { -dy } else { dy }.rem_euclid(7) as usize;
        assert_near("map", value, expected(dr.unsigned_abs(), dy, 0), 1e-9);
    }
}
