//! The configuration, through its public interface.

mod faults;
mod forms;
mod geometry;
mod properties;
mod requests;
mod slips;
mod stars;
mod targets;

use ldi_model::Config;

fn try_load(bytes: impl AsRef<[u8]>, sets: &[&str]) -> Result<Config, String> {
    let sets: Vec<String> = sets.iter().map(ToString::to_string).collect();
    Config::load("star.toml", bytes.as_ref(), &sets).map_err(|errors| errors.to_string())
}

fn with(sets: &[&str]) -> Config {
    try_load("", sets).unwrap()
}

/// Each `table.key`.
fn key_names() -> Vec<String> {
    Config::KEYS.iter().map(|key| key.name.to_owned()).collect()
}

#[test]
fn an_empty_file_is_the_standard_model_and_draws_no_warning() {
    assert_eq!(with(&[]), Config::default());
    assert_eq!(with(&[]).warnings(), [""; 0]);
}

#[test]
fn left_out_keys_follow_the_star_and_given_ones_do_not() {
    assert_eq!(with(&["lines.q_bar=1500"]).lines.q0, 1500.0);
    assert_eq!(with(&["lines.q0=900", "lines.q_bar=1500"]).lines.q0, 900.0);
    // The sonic density goes as 1/R*² at a fixed mass-loss rate.
    let density = with(&["star.radius_rsun=10"]).boundary.base_density_gcm3;
    assert!((density / (4.0 * 9.6e-12) - 1.0).abs() < 1e-12);
    let given = with(&["boundary.base_density_gcm3=1e-11", "star.radius_rsun=10"]);
    assert_eq!(given.boundary.base_density_gcm3, 1e-11);
    assert!(with(&["output.bursts=[]"]).output.bursts.is_empty());
}

#[test]
fn a_printed_config_goes_on_following_the_star_and_a_stored_one_does_not() {
    let (standard, edits) = (Config::default(), ["star.radius_rsun=10", "lines.q_bar=1500"]);
    assert_eq!(try_load(standard.to_commented_toml(), &edits).unwrap(), with(&edits));
    let stored = try_load(standard.to_toml(), &edits).unwrap();
    let differences =
        stored.differences(&standard).iter().map(ToString::to_string).collect::<Vec<_>>();
    assert_eq!(differences, ["star.radius_rsun: 10 against 20", "lines.q_bar: 1500 against 2000"]);
}

#[test]
fn odd_but_meaningful_values_are_valid() {
    for sets in [
        &["output.snapshot_every_ks=0.37"][..],
        &["output.snapshot_every_ks=1e300"],
        &["output.snapshot_every_ks=1e-9", "time.end_ks=0"],
        &["output.bursts=[{from_ks=500, to_ks=1e9, every_ks=1e-9}]"],
        &["lines.ramp_end_rstar=50"],
        &["lines.q_max=2000"],
        &["star.rotation_kms=-300"],
        &["grid.n_y=1", "grid.n_z=8"],
        &["boundary.wavelength_rstar=0.03"],
        &["boundary.perturbation=sound-wave", "boundary.wavelength_rstar=0.025"],
        &["radiation.rays=[{direction=[1,0], weight=0.33333}, {direction=[1,1,1], weight=0.6667}]"],
    ] {
        assert_eq!(try_load("", sets).err(), None);
    }
}

#[test]
fn the_values_that_a_warning_advises_silence_it() {
    for (sets, subject) in [
        (&["star.radius_rsun=8", "grid.n_y=1"][..], "scale height"),
        (&["lines.thermal_speed_ratio=0.05"], "Sobolev length"),
    ] {
        let warnings = with(sets).warnings();
        assert!(warnings.len() == 1 && warnings[0].contains(subject), "{warnings:?}");
        let advice = warnings[0].split_once("; use ").unwrap().1;
        let (spacing, n_r) = advice.split_once(" and, for the same outer radius, ").unwrap();
        let cured = with(&[sets, &[spacing, n_r]].concat());
        assert_eq!(cured.warnings(), [""; 0]);
        assert!((cured.grid.r_rstar(cured.grid.n_r - 1) - 2.0).abs() < 1e-3);
    }
    assert!(with(&["init.noise=0"]).warnings()[0].contains("stays uniform"));
    let hurried = with(&["boundary.perturbation=sound-wave", "boundary.period_ks=0.005"]);
    assert!(hurried.warnings()[0].contains("time.max_step_s = 0.25"));
}
