//! Broadening, observed spectra, photospheric profiles and time series.

use std::fs;

use ldi_io::Table;
use ldi_tests::{Sandbox, with_sets};

use crate::{observe, run};

const C_KMS: f64 = 299_792.458;
const HALPHA_IN_AIR: f64 = 6562.8;
const HALPHA_IN_VACUUM: f64 = 6564.613;

fn column(sandbox: &Sandbox, table: &str, name: &str) -> Vec<f64> {
    let table = Table::read(&sandbox.path(&format!("obs/{table}.parquet"))).unwrap();
    table.floats(name).unwrap().iter().map(|value| value.unwrap()).collect()
}

fn number(sandbox: &Sandbox, pointer: &str) -> f64 {
    sandbox.json("obs/summary.json").pointer(pointer).unwrap().as_f64().unwrap()
}

/// One header and data unit, written as the FITS standard lays it out.
fn fits_unit(cards: &[(&str, &str)], data: &[f64]) -> Vec<u8> {
    let card = |(key, value): &(&str, &str)| match value.starts_with('\'') {
        true => format!("{key:<8}= {value:<70}"),
        false => format!("{key:<8}= {value:>20}{:50}", ""),
    };
    let mut bytes = (cards.iter().map(card).collect::<String>() + "END").into_bytes();
    bytes.resize(bytes.len().next_multiple_of(2880), b' ');
    bytes.extend(data.iter().flat_map(|value| value.to_be_bytes()));
    bytes.resize(bytes.len().next_multiple_of(2880), 0);
    bytes
}

#[test]
fn the_models_own_profile_leaves_no_residual_in_any_unit_medium_or_format() {
    let sandbox = run();
    let sets = [
        "broadening.vsini_kms=210",
        "broadening.resolving_power=2e4",
        "broadening.radial_velocity_kms=150",
    ];
    let options = with_sets(&["--only", "halpha"], &sets);
    observe(&sandbox, &options).succeeds();
    let [velocities, flux, sharp] = ["velocity_kms", "flux_structured", "flux_unbroadened"]
        .map(|name| column(&sandbox, "halpha", name));
    let excess = |flux: &[f64]| flux.iter().map(|flux| flux - 1.0).sum::<f64>();
    assert!((excess(&flux) / excess(&sharp) - 1.0).abs() < 1e-6 && flux != sharp);
    let width = -number(&sandbox, "/halpha/net_angstrom/structured");

    let ratios: Vec<_> =
        velocities.iter().map(|v| (1.0 + v / C_KMS) * (1.0 + 150.0 / C_KMS)).collect();
    let text = |header: &str, axis: &dyn Fn(f64) -> f64, continuum: &dyn Fn(f64) -> f64| {
        let line =
            |(&ratio, flux): (&f64, &f64)| format!("{} {}\n", axis(ratio), flux * continuum(ratio));
        (header.to_owned() + &ratios.iter().zip(&flux).rev().map(line).collect::<String>())
            .into_bytes()
    };
    let (count, bytes) = (flux.len().to_string(), (16 * flux.len()).to_string());
    let air: Vec<_> = ratios.iter().map(|ratio| ratio * HALPHA_IN_AIR).collect();
    let [start, step] = [air[9], air[1] - air[0]].map(|value| format!("{value:.12}"));
    let primary = [("SIMPLE", "T"), ("BITPIX", "-64")];
    #[rustfmt::skip]
    let image = [("NAXIS", "1"), ("NAXIS1", &count), ("CTYPE1", "'AWAV    '"), ("CRVAL1", &start), ("CRPIX1", "10"), ("CDELT1", &step)];
    let array = format!("'{count}D'");
    #[rustfmt::skip]
    let table = [
        ("XTENSION", "'BINTABLE'"), ("BITPIX", "8"), ("NAXIS", "2"), ("NAXIS1", &bytes), ("NAXIS2", "1"),
        ("PCOUNT", "0"), ("GCOUNT", "1"), ("TFIELDS", "2"), ("TTYPE1", "'FLUX'"), ("TFORM1", &array),
        ("TTYPE2", "'WAVE'"), ("TFORM2", &array), ("TUCD2", "'em.wl;obs.atmos'"),
    ];
    let empty = fits_unit(&[&primary[..], &[("NAXIS", "0")]].concat(), &[]);
    let flat = |_| 1.0;
    for (file, set, warning) in [
        (text("", &|r| r * HALPHA_IN_AIR, &flat), "spectrum.unit=auto", "air is assumed"),
        (text("", &|r| r * HALPHA_IN_VACUUM / 10.0, &flat), "spectrum.medium=vacuum", ""),
        (text("", &|r| (r - 1.0) * C_KMS, &flat), "spectrum.unit=km/s", ""),
        (
            text("# wave_vac flux\n", &|r| r * HALPHA_IN_VACUUM, &|r| 1e-12 * r.powi(-4)),
            "spectrum.unit=auto",
            "not normalised",
        ),
        (fits_unit(&[&primary[..], &image].concat(), &flux), "spectrum.unit=auto", ""),
        (
            [empty, fits_unit(&table, &[&flux[..], &air].concat())].concat(),
            "spectrum.unit=auto",
            "",
        ),
    ] {
        fs::write(sandbox.path("data"), file).unwrap();
        let finished =
            observe(&sandbox, &[&options[..], &["--spectrum", "data", "--set", set]].concat());
        let finished = finished.succeeds().says(&[warning]);
        assert_eq!(finished.stderr.contains("warning: data"), !warning.is_empty());
        // A straight continuum misses the curved one by 1e-3.
        let tolerance = if warning == "not normalised" { 1.5e-3 } else { 1e-4 };
        assert!(
            number(&sandbox, "/halpha_comparison/residual_rms/structured") < tolerance,
            "{set}"
        );
        let observed = number(&sandbox, "/halpha_comparison/observed_width_angstrom");
        assert!((observed - width).abs() < 100.0 * tolerance, "{set}: {observed} for {width}");
    }
    assert!(fs::read(sandbox.path("obs/overlay.png")).unwrap().starts_with(b"\x89PNG"));
    observe(&sandbox, &options).succeeds();
    assert!(!sandbox.path("obs/overlay.png").exists());
}

#[test]
fn a_spectrum_that_cannot_be_placed_is_refused() {
    let sandbox = run();
    let pixels = |from: f64, step: f64, flux: f64| -> String {
        (0..50).map(|pixel| format!("{} {flux}\n", from + step * f64::from(pixel))).collect()
    };
    for (content, words) in [
        (pixels(1100.0, 1.0, 1.0), &["from 1100 to 1149", "Hα at 6562.8", "without --line"][..]),
        (pixels(-2500.0, 100.0, 1.0), &["km/s", "--only halpha"]),
        (pixels(6550.0, 0.5, 1e-13), &["cannot be normalised"]),
        ("SIMPLE  =".into(), &["not a whole FITS file"]),
        (String::new(), &["no line of two or more numbers"]),
    ] {
        fs::write(sandbox.path("data"), content).unwrap();
        observe(&sandbox, &["--spectrum", "data"]).fails(2, words);
    }
    assert!(!sandbox.path("obs").exists());
}

#[test]
fn a_photospheric_profile_scales_the_starlight_and_not_the_emission() {
    let sandbox = run();
    let profile = |v: f64| 1.0 - 0.3 * (-(v / 300.0).powi(2)).exp();
    let lines =
        (-300..=300).map(|row| 5.0 * f64::from(row)).map(|v| format!("{v} {}\n", profile(v)));
    fs::write(sandbox.path("photosphere.txt"), lines.collect::<String>()).unwrap();
    let parts = |options: &[&str]| {
        observe(&sandbox, &[&["--only", "halpha"], options].concat()).succeeds();
        ["velocity_kms", "flux_structured", "transmitted_structured"]
            .map(|name| column(&sandbox, "halpha", name))
    };
    let ([velocities, flat, flat_star], [_, flux, star]) =
        (parts(&[]), parts(&["--photosphere", "photosphere.txt"]));
    for (row, &v) in velocities.iter().enumerate() {
        assert!((star[row] - flat_star[row] * profile(v)).abs() < 1e-6, "{v}");
        assert!((flux[row] - star[row] - (flat[row] - flat_star[row])).abs() < 1e-12, "{v}");
    }
    let width = flux.iter().map(|flux| flux - 1.0).sum::<f64>() * 20.0 * HALPHA_IN_AIR / C_KMS;
    assert!((number(&sandbox, "/halpha/net_angstrom/structured") - width).abs() < 1e-6);
}

#[test]
fn a_time_series_is_a_table_and_a_picture_whatever_the_threads() {
    let sandbox = run();
    let options =
        ["--only", "halpha", "--series", "--set", "series.rays=40", "--set", "series.epochs=5"];
    let residuals = ["1", "3"].map(|threads| {
        observe(&sandbox, &[&options[..], &["--from", "4ks", "--threads", threads]].concat())
            .succeeds()
            .says(&["raise series.rays from 40"]);
        column(&sandbox, "halpha_series", "residual")
    });
    assert_eq!(residuals[0], residuals[1]);
    let mut times = column(&sandbox, "halpha_series", "time_s");
    times.dedup();
    assert_eq!(times, [4e3, 6e3, 8e3, 10e3, 12e3]);
    assert!(fs::read(sandbox.path("obs/series.png")).unwrap().starts_with(b"\x89PNG"));
}
