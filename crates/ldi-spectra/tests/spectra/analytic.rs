//! Limits in which the answer is an integral over the radius, or is known outright.

use std::f64::consts::{PI, TAU};

use ldi_model::units::{PROTON_MASS, SOLAR_GM};
use ldi_spectra::Missing;
use ldi_spectra::Observable::{self, Column, Halpha, Uv, Xray};

use crate::winds::*;

const EXACT: &str = "sphere.smoothing=0";

/// W, the share of the sky that the star fills.
fn dilution(r: f64) -> f64 {
    0.5 * (1.0 - (1.0 - 1.0 / (r * r)).sqrt())
}

/// ∫ 4πr² value dr, in R*³.
fn over_volume(from: f64, to: f64, value: impl Fn(f64) -> f64) -> f64 {
    let edge = |step: f64| from + (to - from) * (step / 20_000.0).powi(3);
    let shell = |step: f64| {
        4.0 * PI
            * edge(step + 0.5).powi(2)
            * value(edge(step + 0.5))
            * (edge(step + 1.0) - edge(step))
    };
    (0..20_000).map(f64::from).map(shell).sum()
}

/// Shallow enough for the coarse grid and the rays to resolve its base.
fn gentle(r: f64) -> [f64; 2] {
    [smooth(r.max(1.2))[0], smooth(r)[1]]
}

#[test]
fn the_column_and_the_inflow_of_a_beta_law_are_the_exact_ones() {
    let run = Run::uniform(&STANDARD, smooth);
    for (radius, inclination) in [(1.8, 90.0), (1.3, 60.0), (2.0, 120.0), (3.0, 90.0f64)] {
        let sets = [
            format!("orbit.radius_rstar={radius}"),
            format!("sphere.inclination_deg={inclination}"),
        ];
        let seen = run.observe(Column, &[EXACT, &sets[0], &sets[1]]);
        for (phase, found) in
            seen.column("phase").into_iter().zip(seen.column("n_h_structured_cm2"))
        {
            let z = -radius * (TAU * phase).cos() * inclination.to_radians().sin();
            let square = radius * radius - z * z - 1.0;
            assert_eq!(found.is_nan(), square < 0.0 && z < 0.0, "phase {phase}");
            let (s, end) = (square.sqrt(), (1e4 - 1.0 - square).sqrt());
            let integral = |z: f64, r: f64| ((z / s).atan() + (z / (s * r)).atan()) / s;
            let mass = MDOT / (4.0 * PI * star_radius() * V_INF)
                * (integral(end, 100.0) - integral(z, radius));
            if square > 0.05 {
                assert_close(found, mass / (1.4 * PROTON_MASS), 1e-3);
            }
        }
        let ([rho, v], orbital) = (smooth(radius), SOLAR_GM * 51.4 / (radius * star_radius()));
        let inflow = 4.0 * PI * (1.4 * SOLAR_GM).powi(2) * rho
            / (v * v + orbital + 23.4e5f64.powi(2)).powf(1.5);
        assert_close(seen.number("inflow_gs.structured"), inflow, 2e-4);
        assert_eq!(
            seen.0.warnings.iter().any(|text| text.contains("orbit lies beyond")),
            radius > 2.0
        );
    }
}

#[test]
fn a_clear_wind_transmits_all_x_rays_that_the_star_does_not_hide() {
    let run = Run::uniform(&COARSE, smooth);
    for (onset, q) in [(1.5, 0.0), (1.2345, 1.5), (2.5, -0.5)] {
        let sets = [format!("xray.onset_rstar={onset}"), format!("xray.q={q}")];
        let seen = run.observe(Xray, &[EXACT, "xray.opacity_cm2g=0", &sets[0], &sets[1]]);
        let emission = |r: f64| smooth(r)[0].powi(2) * r.powf(-q);
        let escaping = |from| over_volume(from, 100.0, |r| emission(r) * (1.0 - dilution(r)));
        let expected = escaping(onset) / over_volume(onset, 100.0, emission);
        assert_close(seen.number("transmission.structured"), expected, 1e-3);
        assert_close(seen.number("outer_share"), escaping(onset.max(2.0)) / escaping(onset), 1e-3);
        assert_eq!(seen.value("mdot_factor.smooth"), Err(Missing::Saturated));
    }
}

#[test]
fn a_thin_uv_line_emits_what_it_absorbs_less_what_the_star_takes_back() {
    let seen = Run::uniform(&COARSE, gentle).observe(Uv, &[EXACT, "uv.kappa0=1e-8"]);
    let (flux, transmitted) =
        (seen.column("flux_structured"), seen.column("transmitted_structured"));
    let absorbed: f64 = transmitted.iter().map(|share| 1.0 - share).sum();
    let emitted: f64 = flux.iter().zip(&transmitted).map(|(flux, share)| flux - share).sum();
    let absorbers = |from| over_volume(from, 100.0, |r| dilution(r) * gentle(r)[0]);
    let escaping = over_volume(1.0, 100.0, |r| dilution(r) * gentle(r)[0] * (1.0 - dilution(r)));
    assert_close(emitted / absorbed, escaping / absorbers(1.0), 3e-3);
    assert_close(seen.number("outer_share"), absorbers(2.0) / absorbers(1.0), 3e-3);
    // ∫K dl over the disk, with K = κ0 4πR* v∞² ρ/Ṁ.
    let expected = 1e-8 * 4.0 * (star_radius() * V_INF).powi(2) / MDOT * absorbers(1.0);
    assert_close(absorbed * 20e5, expected, 3e-3);
}

#[test]
fn a_thin_real_line_lies_on_the_linear_curve_of_growth() {
    // W/λ = 8.85e-13 cm · f λ N, for both components of P V with Morton's f = 0.472 and 0.233.
    let grams_before_disk =
        over_volume(1.0, 100.0, |r| dilution(r) * gentle(r)[0]) * star_radius() / PI;
    let hydrogen = grams_before_disk / (1.4 * PROTON_MASS);
    let per_ion = 8.853e-13 * (0.472 * 1117.98e-8 + 0.233 * 1128.01e-8);
    for (star, line, ions) in [
        ("star.metallicity=1", "uv.ion_fraction=1e-5", 2.57e-7 * 1e-5),
        ("star.metallicity=0.2", "uv.ion_fraction=1e-4", 0.2 * 2.57e-7 * 1e-4),
        ("star.metallicity=0.2", "uv.abundance=4", 1e-8 * 1e-3),
    ] {
        let run = Run::uniform(&[&COARSE[..], &[star]].concat(), gentle);
        let seen = run
            .observe(Uv, &[EXACT, "uv.line=pv", "uv.ion_fraction=1e-3", line, "sphere.rays=200"]);
        let absorbed: f64 = seen.column("transmitted_structured").iter().map(|t| 1.0 - t).sum();
        assert_close(absorbed * 20.0 / 299_792.458, per_ion * ions * hydrogen, 0.01);
    }
}

#[test]
fn thin_halpha_has_the_width_of_its_volume_integral() {
    let run = Run::uniform(&COARSE, |r| [1e-3 * gentle(r)[0], gentle(r)[1]]);
    let sets =
        [EXACT, "halpha.temperature_k=30000", "halpha.radiation_k=40000", "sphere.helium=0.2"];
    let net = |r: f64| {
        let (speed, hot) = (1.0 - 1.0 / r.max(1.005), |energy: f64| (energy / 3e4).exp());
        let (b2, b3) = match speed {
            ..0.01 => (1.0 + 50.0 * speed, 0.9 + 30.0 * speed),
            0.01..0.1 => (1.5 - (speed - 0.01) / 0.3, 1.2 - (speed - 0.01) / 0.9),
            _ => (1.2 + (speed - 0.1) / 9.0, 1.1),
        };
        let pairs = 1.4 / 1.8f64.powi(2) * (1e-3 * gentle(r)[0] / PROTON_MASS).powi(2);
        let atomic = 6562.8e-8 * 0.02654 * 5.1286 * 2.07e-16 * 3e4f64.powf(-1.5);
        let source = (21_920.0f64 / 4e4).exp_m1() / (b2 / b3 * hot(21_920.0) - 1.0);
        atomic
            * pairs
            * (b2 * hot(39_450.0) - b3 * hot(17_530.0))
            * (source * (1.0 - dilution(r)) - dilution(r))
    };
    let expected = over_volume(1.0, 100.0, net) * star_radius() / PI * 6562.8 / 2.997_924_58e10;
    assert_close(run.observe(Halpha, &sets).number("net_angstrom.structured"), expected, 0.01);
}

#[test]
fn a_smooth_wind_gives_factors_of_one() {
    let run = Run::uniform(&COARSE, smooth);
    for observable in Observable::ALL {
        let seen = run.observe(observable, &[EXACT, "sphere.rays=1600"]);
        assert_close(seen.number("mdot_factor.smooth"), 1.0, 5e-3);
        assert_close(seen.number("mdot_factor.micro"), 1.0, 5e-3);
    }
    let saturated = run.observe(Uv, &[EXACT, "uv.kappa0=1e4", "sphere.rays=200"]);
    assert_eq!(saturated.value("mdot_factor.smooth"), Err(Missing::Saturated));
}

#[test]
fn thin_halpha_sees_the_root_of_the_clumping_factor() {
    // Lateral stripes of 1.8 and 0.2 times the mean density have f_cl = 1.64.
    let grid = [&COARSE[..], &["grid.n_y=4"]].concat();
    let run = Run::new(&grid, &[(0.0, 1.0)], |_, r, [y, _]| {
        [1e-3 * gentle(r)[0] * [1.8, 0.2][y % 2], gentle(r)[1], 0.0, 0.0]
    });
    let seen = run.observe(Halpha, &[EXACT]);
    assert_close(seen.number("mdot_factor.micro"), 1.0, 5e-3);
    assert_close(seen.number("mdot_factor.smooth"), 1.64f64.sqrt(), 5e-3);
    assert_close(seen.number("clumping_factor"), 1.64, 0.01);
}

#[test]
fn doubling_the_rays_moves_no_flux_of_a_smooth_wind() {
    let run = Run::uniform(&COARSE, smooth);
    for observable in [Uv, Halpha, Xray] {
        // 800 is what the spherical winds get by default.
        let [few, many] =
            ["sphere.rays=800", "sphere.rays=1600"].map(|rays| run.observe(observable, &[rays]));
        let name = "flux_structured";
        assert_same_profile(&few.column(name), &many.column(name), 0.003);
    }
}
