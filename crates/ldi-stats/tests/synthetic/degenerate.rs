use ldi_stats::{FirstPass, Missing, Options, SelectionError};
use ndarray::Array3;

use crate::fields::*;

#[test]
fn a_smooth_wind_has_no_clump_size_even_with_its_seed_noise() {
    for amplitude in [0.0, 1e-6] {
        let contrast = 1.0 + amplitude * Noise::new(4).field([30, 16, 1], [4.0, 4.0, 0.0]);
        let found = analyze_evenly(&vec![wind(contrast); 9]);
        found.expect("clumping_outer", 1.0, 1e-11);
        assert_eq!(found.value("v_r_dispersion_kms"), 0.0);
        assert_eq!(found.report.steady, Ok(true));
        for key in ["fwhm_lateral_rstar", "fwhm_radial_rstar", "clump_mass_g"] {
            assert_eq!(found.figure(key).value, Err(Missing::Smooth), "{key}");
        }
        assert!(without_nulls(found.table("correlation_2d"), "correlation").is_empty());
    }
}

#[test]
fn shells_have_only_a_radial_width() {
    for (n_y, reason) in [(1, Missing::NoLateralAxis), (8, Missing::TooWide)] {
        let mut noise = Noise::new(5);
        let mut shells =
            |_| wind(Array3::ones([200, n_y, 1]) + 0.1 * noise.field([200, 1, 1], [6.0, 0.0, 0.0]));
        let found = analyze_evenly(&(0..300).map(&mut shells).collect::<Vec<_>>());
        found.expect("fwhm_radial_rstar", 0.006, 0.05);
        for key in ["fwhm_lateral_rstar", "width_at_half_lateral_rstar", "porosity_length_rstar"] {
            assert_eq!(found.figure(key).value, Err(reason), "{key}");
        }
    }
}

#[test]
fn any_small_run_gives_finite_numbers_or_reasons_in_whole_tables() {
    let mut noise = Noise::new(6);
    for case in 0..120 {
        let shape = [[1, 2, 9][case % 3], [1, 2, 5, 6][case % 4], [1, 1, 1, 2, 3][case % 5]];
        let mut config = config(shape);
        config.grid.spacing_rstar = [1e-7, 1e-3, 0.03, 0.5][case / 3 % 4];
        let (mut time, mut times, mut winds) = (0.0, Vec::new(), Vec::new());
        for _ in 0..[1, 2, 9, 30, 12, 40, 8][case % 7] {
            let mut wild = wind(noise.field(shape, [0.0; 3]).mapv(|x| (8.0 * x).exp()));
            wild.v_r = SPEED * noise.field(shape, [0.0; 3]) * (case % 11) as f64;
            winds.push(wild);
            times.push(time);
            time += (case as f64 / 60.0 * noise.normal()).exp();
        }
        let report = analyze(&config, &times, &winds, &whole_run()).report;
        for figure in report.figures.iter().chain(&report.laws) {
            for value in [figure.value, figure.error] {
                assert!(
                    value.map_or_else(|why| why != Missing::NotFinite, f64::is_finite),
                    "{figure:?}"
                );
            }
        }
        for table in &report.tables {
            let rows = table.columns[0].values.len();
            assert!(rows > 0 && table.columns.iter().all(|column| column.values.len() == rows));
        }
    }
}

#[test]
fn empty_windows_and_bands_are_errors() {
    let fault = |change: fn(&mut Options)| {
        let mut options = Options::default();
        change(&mut options);
        FirstPass::new(&config([100, 4, 1]), &even_times(10), &options).err()
    };
    let is_window = |fault| matches!(fault, Some(SelectionError::EmptyWindow { .. }));
    assert!(is_window(fault(|options| options.from_s = Some(19e3))));
    assert!(is_window(fault(|options| (options.from_s, options.to_s) = (Some(8e3), Some(4e3)))));
    assert!(is_window(fault(|options| (options.from_s, options.to_s) = (Some(2.1e3), Some(3e3)))));
    let is_band = |fault| matches!(fault, Some(SelectionError::EmptyBand { .. }));
    assert!(is_band(fault(|options| options.band_rstar = Some([1.9, 2.0]))));
    assert!(is_band(fault(|options| options.base_band_rstar = Some([1.0502, 1.0508]))));
    assert_eq!(fault(|options| options.to_s = Some(4e3)), None);
}
