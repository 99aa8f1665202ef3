//! Stretched and refined grids.

use ldi_model::Config;

use crate::{try_load, with};

const STRETCHED: [&str; 3] =
    ["grid.cells_per_scale_height=5", "grid.grow_from_rstar=2", "grid.outer_rstar=10"];

#[test]
fn cells_start_at_a_share_of_the_scale_height_and_grow_gently() {
    let config = with(&STRETCHED);
    let geometry = config.grid.geometry();
    let (radii, widths) = (geometry.radii(), geometry.widths());
    assert!((0.97..=1.0).contains(&(5.0 * widths[0] / config.star.scale_height_rstar())));
    assert!(widths.windows(2).all(|pair| (0.999_999..1.020_001).contains(&(pair[1] / pair[0]))));
    for (row, (&r, width)) in radii.iter().zip(widths).enumerate().skip(60) {
        assert!((width / (0.001 * (r / 2.0).max(1.0)) - 1.0).abs() < 1e-4, "at {r} R*");
        assert_eq!((config.grid.r_rstar(row), geometry.nearest_row(r + 0.49 * width)), (r, row));
    }
    assert!((radii[radii.len() - 1] - 10.0).abs() <= widths[radii.len() - 1] / 2.0);
    // The mean of r over the outer half is its middle, whatever the cells.
    assert!((geometry.outer_half_mean(|row| radii[row]) - 7.75).abs() < 0.01);
}

#[test]
fn refinement_halves_every_cell_and_the_step_over_the_same_box() {
    for sets in [&STRETCHED[..], &["grid.n_z=3"], &["grid.n_y=1"]] {
        let coarse = with(sets);
        // Also on a stored configuration, in which n_r is no longer left out.
        let fine = try_load(coarse.to_toml(), &["grid.refinement=2"]).unwrap();
        assert_eq!(fine.grid.shape(), coarse.grid.shape().map(|n| if n > 1 { 2 * n } else { 1 }));
        assert_eq!((2.0 * fine.spacing(), 2.0 * fine.longest_step_s()), (coarse.spacing(), 2.5));
        let nested: Vec<f64> =
            fine.grid.geometry().radii().iter().copied().skip(1).step_by(2).collect();
        assert_eq!(nested, coarse.grid.geometry().radii());
    }
}

#[test]
fn the_rows_and_the_outer_radius_replace_each_other() {
    let stored = with(&["grid.outer_rstar=3"]).to_toml();
    let rows = |text: &str, sets: &[&str]| try_load(text, sets).map(|config| config.grid.n_r);
    assert_eq!(rows(&stored, &[]), Ok(2000));
    assert_eq!(rows(&stored, &["grid.n_r=300"]), Ok(300));
    assert_eq!(rows(&stored, &["grid.spacing_rstar=0.002"]), Ok(1000));
    assert_eq!(rows(&Config::default().to_toml(), &["grid.outer_rstar=1.5"]), Ok(500));
    for (text, words) in [
        ("[grid]\nn_r = 100\nouter_rstar = 3", "takes 2000 rows, but grid.n_r is 100"),
        ("[grid]\nouter_rstar = 0.5", "must be above 1"),
        ("[grid]\nouter_rstar = 1.002", "grid.n_r, which follows from grid.outer_rstar"),
        ("[grid]\ngrow_from_rstar = 2\nn_r = 1e6", "give grid.outer_rstar instead"),
    ] {
        for sets in [&[][..], &["init.seed=2"], &["grid.n_y=4"]] {
            assert!(rows(text, sets).unwrap_err().contains(words), "{:?}", rows(text, sets));
        }
    }
    let at_odds = "[grid]\nn_r = 100\nouter_rstar = 3";
    assert!(rows(at_odds, &["grid.spacing_rstar=0.002"]).is_err());
    assert_eq!(rows(at_odds, &["grid.spacing_rstar=0.02"]), Ok(100));
    assert_eq!(rows(at_odds, &["grid.n_r=300"]), Ok(300));
    assert_eq!(rows(at_odds, &["grid.outer_rstar=2"]), Ok(1000));
}
