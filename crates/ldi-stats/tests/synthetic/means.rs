use std::f64::consts::{LN_10, PI};

use ldi_stats::Options;
use ndarray::Array3;

use crate::fields::*;

#[test]
fn a_lognormal_wind_has_its_analytic_moments_and_distribution() {
    let (sigma, shape) = (0.8f64, [100, 20, 4]);
    let mut noise = Noise::new(1);
    let mut snapshot = |_| {
        let field = noise.field(shape, [0.0; 3]);
        let mut wind = wind(field.mapv(|x| (sigma * x - 0.5 * sigma * sigma).exp()));
        wind.v_r = SPEED - 2e7 * &field;
        wind.v_y = 5e6 + 2e6 * noise.field(shape, [0.0; 3]);
        wind.v_z = 1e6 * noise.field(shape, [0.0; 3]);
        wind
    };
    let found = analyze_evenly(&(0..20).map(&mut snapshot).collect::<Vec<_>>());
    let clumping = (sigma * sigma).exp();
    for (key, expected) in [
        ("clumping_outer", clumping),
        ("rho_mean_gcm3", RHO),
        ("rho_clump_gcm3", clumping * RHO),
        ("v_outer_kms", 1000.0),
        ("v_r_mean_kms", 1000.0),
        ("v_r_mass_weighted_kms", 1000.0 - 200.0 * sigma),
        ("v_r_dispersion_kms", 200.0),
        ("v_y_dispersion_kms", 20.0),
        ("v_z_dispersion_kms", 10.0),
        // The normal tail beyond (ln 2 − σ²/2)/σ = 0.4664.
        ("catalogue_mass_fraction", 0.3205),
    ] {
        found.expect(key, expected, 0.02);
    }
    let dex = found.column("density_distribution", "log_contrast");
    for (name, sign) in [("volume_pdf", -1.0), ("mass_pdf", 1.0)] {
        let pdf = found.column("density_distribution", name);
        let moment = |n| dex.iter().zip(&pdf).map(|(x, p)| 0.05 * p * x.powi(n)).sum::<f64>();
        assert_near("area", moment(0), 1.0, 1e-12);
        assert_near("centre", moment(1), sign * 0.5 * sigma * sigma / LN_10, 0.03);
        assert_near("width", (moment(2) - moment(1).powi(2)).sqrt(), sigma / LN_10, 0.03);
    }
}

#[test]
fn the_mass_loss_rates_come_from_the_last_row_and_the_outer_half() {
    // 1e-6 solar masses a year in the first row, and one part in ten more in each further row.
    let (gram_per_second, radius) = (1e-6 * 1.98841e33 / 3.15576e7, 20.0 * 6.957e10);
    let contrast = Array3::from_shape_fn([10, 2, 1], |(row, ..)| {
        let area = 4.0 * PI * (radius * (1.001 + CELL * row as f64)).powi(2);
        (1.0 + 0.1 * row as f64) * gram_per_second / (area * SPEED * RHO)
    });
    let found = analyze_evenly(&[wind(contrast)]);
    found.expect("mdot_msun_yr", 1.7e-6, 1e-5);
    found.expect("mdot_outer_msun_yr", 1.9e-6, 1e-5);
    assert_near("volume", found.column("mass_loss", "mdot_volume_msun_yr")[0], 1.7e-6, 1e-5);
    assert_near("outer", found.column("mass_loss", "mdot_outer_msun_yr")[0], 1.9e-6, 1e-5);
    assert_near("profile", found.column("profiles", "mdot_msun_yr")[2], 1.2e-6, 1e-5);
}

#[test]
fn bursts_and_gaps_do_not_bias_a_mean() {
    let mut times = vec![0.0, 100e3, 250e3, 260e3, 330e3];
    times.extend((0..40).map(|index| 390e3 + 50.0 * f64::from(index)).chain([400e3]));
    let at = |time: &f64| wind(Array3::from_elem([4, 1, 1], time / 100e3 + 1.0));
    let winds: Vec<_> = times.iter().map(at).collect();
    let found = analyze(&config([4, 1, 1]), &times, &winds, &Options::default());
    assert_eq!(found.report.window_s, [250e3, 400e3]);
    found.expect("rho_mean_gcm3", 4.25 * RHO, 1e-12);
    let weights = found.column("mass_loss", "weight");
    assert_eq!((weights.len(), &weights[..2]), (times.len(), &[0.0, 0.0][..]));
    assert_near("total weight", weights.iter().sum(), 1.0, 1e-12);
}

#[test]
fn clumping_is_followed_out_to_five_stellar_radii() {
    let mut config = config([402, 2, 1]);
    config.grid.spacing_rstar = 0.01;
    // Two cells at 1 ± a have f_cl = 1 + a².
    let excess = |r: f64| 0.21 * (r - 1.0);
    let contrast = Array3::from_shape_fn([402, 2, 1], |(row, y, _)| {
        1.0 + (2.0 * y as f64 - 1.0) * excess(1.01 + 0.01 * row as f64).sqrt()
    });
    let mut options = whole_run();
    options.band_rstar = Some([1.9, 2.0]);
    let found = analyze(&config, &[0.0], &[wind(contrast)], &options);
    found.expect("clumping_at_1_1_rstar", 1.021, 1e-9);
    found.expect("clumping_onset_rstar", 1.0 + 0.1 / 0.21, 1e-9);
    found.expect("clumping_peak", 1.0 + excess(5.02), 1e-9);
    found.expect("clumping_outer", 1.0 + excess(1.95), 1e-9);
    let [r, clumping, sobolev] =
        ["r_rstar", "clumping", "sobolev_length_rstar"].map(|name| found.column("by_radius", name));
    assert_eq!(r.len(), 81);
    assert_near("outermost zone", r[80], 5.0, 1e-9);
    for zone in 0..81 {
        assert_near("clumping", clumping[zone], 1.0 + excess(r[zone]), 1e-9);
        assert_near("Sobolev length", sobolev[zone], r[zone] * 0.28 * 23.4 / 1000.0, 1e-9);
    }
}
