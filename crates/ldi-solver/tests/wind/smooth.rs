//! The relaxed CAK wind.

use std::f64::consts::PI;

use ldi_model::config::InitForce;
use ldi_model::units::{MSUN_PER_YEAR, SOLAR_LUMINOSITY, SPEED_OF_LIGHT};
use ldi_model::{Config, SmoothWind};
use ldi_solver::{Error, relax};

/// Against the 1D CAK problem of MPI-AMRVAC (commit 5bf2297): Ṁ, and v at 1.5 and 2 R*.
fn assert_matches(force: InitForce, cutoff: bool, base_density: f64, expected: [f64; 3]) {
    let mut config = Config::default();
    (config.star.eddington_factor, config.boundary.base_density_gcm3) = (0.416_555, base_density);
    (config.init.force, config.init.cutoff) = (force, cutoff);
    let wind = relax(&config, |_, _| {}).unwrap();
    let found = [wind.mdot_msun_yr, wind.smooth.v[499] / 1e5, wind.v_outer_kms];
    assert!(
        found.iter().zip(expected).all(|(found, expected)| (found / expected - 1.0).abs() < 0.02),
        "{found:?}"
    );
}

#[test]
fn the_finite_disk_wind_matches_mpi_amrvac() {
    assert_matches(InitForce::FiniteDisk, false, 2e-11, [2.6654e-6, 1214.2, 1729.5]);
    assert_matches(InitForce::FiniteDisk, true, 1.2e-11, [1.9871e-6, 935.0, 1292.3]);
}

#[test]
fn the_point_star_wind_matches_mpi_amrvac() {
    assert_matches(InitForce::PointStar, false, 4e-11, [5.0425e-6, 540.6, 683.2]);
}

#[test]
fn other_point_stars_have_the_analytic_mass_loss_rate() {
    for (luminosity, mass, radius, eddington, alpha) in
        [(3e5, 37.0, 11.0, 0.23, 0.6), (4e5, 34.0, 30.0, 0.31, 0.5)]
    {
        let mut config = Config::default();
        let star = &mut config.star;
        (star.luminosity_lsun, star.mass_msun, star.radius_rsun, star.eddington_factor) =
            (luminosity, mass, radius, eddington);
        (config.lines.alpha, config.init.force, config.init.cutoff) =
            (alpha, InitForce::PointStar, false);
        (config.grid.n_r, config.grid.spacing_rstar) =
            (300, config.star.scale_height_rstar() / 2.0);
        config.boundary.base_density_gcm3 = config.scaled_base_density();
        let cak = luminosity * SOLAR_LUMINOSITY / SPEED_OF_LIGHT.powi(2) * alpha / (1.0 - alpha)
            * (2000.0 * eddington / (1.0 - eddington)).powf((1.0 - alpha) / alpha);
        let wind = relax(&config, |_, _| {}).unwrap();
        let ratio = wind.mdot_msun_yr * MSUN_PER_YEAR / cak;
        assert!((ratio - 1.0).abs() < 0.02, "α = {alpha}: {ratio}");
        assert!((config.cak_mass_loss_rate() / cak - 1.0).abs() < 1e-3);
        let flux = 4.0
            * PI
            * (config.grid.r_rstar(299) * config.star.radius()).powi(2)
            * wind.smooth.rho[299]
            * wind.smooth.v[299];
        assert!((flux / cak / ratio - 1.0).abs() < 2e-3);
    }
}

#[test]
fn a_thin_base_is_refused_with_a_density_that_works() {
    let mut config = Config::default();
    (config.grid.n_r, config.boundary.base_density_gcm3) = (200, 1e-12);
    let error = relax(&config, |_, _| {}).unwrap_err();
    assert!(matches!(error, Error::SupersonicBase { .. }), "{error}");
    assert!(error.to_string().contains("boundary.base_density_gcm3 to about 9.6e-12"), "{error}");
}

#[test]
fn a_wind_settles_out_to_five_radii_with_a_uniform_mass_flux() {
    let mut config = Config::default();
    (config.grid.n_r, config.grid.spacing_rstar) = (2500, 0.0016);
    let SmoothWind { rho, v } = relax(&config, |_, _| {}).unwrap().smooth;
    let flux = |row: usize| rho[row] * v[row] * config.grid.r_rstar(row).powi(2);
    assert!((60..2500).all(|row| (flux(row) / flux(500) - 1.0).abs() < 5e-3));
}
