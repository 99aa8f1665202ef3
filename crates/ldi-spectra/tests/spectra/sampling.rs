//! The errors must cover the snapshots that were not taken.

use ldi_spectra::Missing;
use ldi_spectra::Observable::{Halpha, Uv, Xray};

use crate::winds::*;

const VIEWS: [&str; 1] = ["sphere.views=2"];

/// A snapshot of the smooth wind for each pair of factors on its density and its speed.
fn scaled(factors: &[[f64; 2]]) -> Run {
    let times: Vec<_> =
        (0..factors.len()).map(|at| (at as f64, 1.0 / factors.len() as f64)).collect();
    Run::new(&COARSE, &times, |at, r, _| {
        let [rho, v] = [0, 1].map(|which| factors[at][which] * smooth(r)[which]);
        [rho, v, 0.0, 0.0]
    })
}

/// Each snapshot by itself has a wind of its own beyond the box, where nearly all X-rays come from.
#[test]
fn the_error_of_a_figure_is_the_standard_error_of_its_snapshots() {
    let denser = [0.9, 1.05, 0.95, 1.1].map(|factor| [factor, 1.0]);
    let faster = denser.map(|[factor, _]| [1.0, factor]);
    for (factors, observable, key, share) in [
        (denser, Halpha, "emission_angstrom.structured", 0.1),
        (denser, Xray, "transmission.structured", 0.1),
        (faster, Xray, "centroid_kms.structured", 0.1),
        // This sum ends at the speed of the last cell, so it is not linear in a block's speeds.
        (faster, Uv, "absorption_kms.structured", 0.35),
    ] {
        let alone = factors.map(|pair| scaled(&[pair]).observe(observable, &VIEWS));
        assert_eq!(alone[0].error(key), Err(Missing::OneSnapshot));
        let found = scaled(&factors).observe(observable, &VIEWS).error(key).unwrap();
        assert_close(found, standard_error(&alone.map(|seen| seen.number(key))), share);
    }
}

#[test]
fn what_the_smooth_wind_shares_with_the_snapshots_is_no_error_of_the_factor() {
    let seen = scaled(&[0.8, 1.1, 0.9, 1.2].map(|factor| [factor, 1.0])).observe(Xray, &VIEWS);
    let key = "centroid_kms.structured";
    assert!(seen.error(key).unwrap() > 0.01 * -seen.number(key));
    assert!(seen.error("mdot_factor.smooth").unwrap() < 0.015, "{:?}", seen.0.quantities);
}
