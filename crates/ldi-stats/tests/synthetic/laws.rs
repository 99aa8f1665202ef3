use ldi_model::Wind;
use ldi_stats::Missing;
use ndarray::Array3;

use crate::fields::*;

const V_INF: f64 = 2e8;
const CELL_RSTAR: f64 = 0.005;

fn speed(r: f64) -> f64 {
    V_INF * (1.0 - 1.0 / r).powf(0.8)
}

/// A β-law wind to 3 R* whose density is the steady one times `contrast(r, row, y)`.
fn beta_wind(n_y: usize, contrast: impl Fn(f64, usize, usize) -> f64) -> Wind {
    let r = |row: usize| 1.0 + CELL_RSTAR * (row + 1) as f64;
    let mut wind = wind(Array3::from_shape_fn([400, n_y, 1], |(row, y, _)| {
        contrast(r(row), row, y) * V_INF / (speed(r(row)) * r(row).powi(2))
    }));
    wind.v_r = Array3::from_shape_fn([400, n_y, 1], |(row, ..)| speed(r(row)));
    wind
}

fn analyze_one(wind: Wind) -> Outcome {
    analyze_over(wind, None)
}

fn analyze_over(wind: Wind, law_band_rstar: Option<[f64; 2]>) -> Outcome {
    let mut config = config(wind.rho.dim().into());
    config.grid.spacing_rstar = CELL_RSTAR;
    let mut options = whole_run();
    options.zone_width_rstar = 0.2;
    options.law_band_rstar = law_band_rstar;
    analyze(&config, &[0.0], &[wind], &options)
}

/// One cell in twenty is dense, which gives this clumping factor.
fn clumped(f_cl: impl Fn(f64) -> f64) -> Outcome {
    analyze_one(clumped_wind(f_cl))
}

fn clumped_wind(f_cl: impl Fn(f64) -> f64) -> Wind {
    beta_wind(20, |r, row, y| {
        let depth = ((f_cl(r) - 1.0) / 19.0).sqrt();
        // A dense streak through all radii would put its whole velocity span into one zone.
        if y == row % 20 { 1.0 + 19.0 * depth } else { 1.0 - depth }
    })
}

fn has_warning(found: &Outcome, words: &str) -> bool {
    found.report.warnings.iter().any(|warning| warning.contains(words))
}

#[test]
fn a_medium_of_two_densities_returns_its_own_parameters() {
    // A quarter of the volume is in clumps of five by five cells, and the rest has ρ = 0.2⟨ρ⟩.
    let is_dense = |row: usize, y: usize| (y / 5 + 4 - (row / 5) % 4).is_multiple_of(4);
    let found = analyze_one(beta_wind(20, |_, row, y| if is_dense(row, y) { 3.4 } else { 0.2 }));
    let f_cl = 0.25 * 3.4 * 3.4 + 0.75 * 0.04;
    let last = |name| *found.column("by_radius", name).last().unwrap();
    assert_near("f_ic", last("f_ic"), 0.2, 0.01);
    assert_near("f_vol", last("f_vol"), 0.25, 0.01);
    // Five equal cells deviate by √2 cells, so that each clump spans √24 cells of the 20 between two.
    assert_near("f_vel", last("f_vel"), 1.0 / (1.0 + 20.0 / 24f64.sqrt()), 0.01);
    found.expect("powr.d", f_cl, 0.01);
    found.expect("fastwind.f_ic", 0.2, 0.01);
    let input = found.report.fastwind_input.as_ref().unwrap();
    let lines: Vec<Vec<&str>> = input.lines().map(|line| line.split(' ').collect()).collect();
    assert_eq!((lines.len(), &lines[0][..]), (5, &["THICK"][..]));
    let keys = [
        ["f_cl", "v_start", "v_max"],
        ["f_ic", "f_ic_v_start", "f_ic_v_max"],
        ["f_vel", "f_vel_v_start", "f_vel_v_max"],
        ["h_inf_rstar", "h_v_start", "h_v_max"],
    ];
    for (line, keys) in lines[1..].iter().zip(keys) {
        for (text, key) in line.iter().zip(keys) {
            let value = found.value(&format!("fastwind.{key}"));
            assert!(
                (text.parse::<f64>().unwrap() - value).abs() <= 1e-3 * value + 1e-12,
                "{input}"
            );
        }
    }
}

#[test]
fn each_law_is_recovered_from_a_wind_that_obeys_it() {
    let found = clumped(|r| 1.0 + 9.0 * ((speed(r) / V_INF - 0.2) / 0.3).clamp(0.0, 1.0));
    for (key, expected) in [
        ("beta_law.beta", 0.8),
        ("beta_law.v_inf_kms", 2000.0),
        ("fastwind.f_cl", 10.0),
        ("fastwind.v_start", 0.2),
        ("fastwind.v_max", 0.5),
        ("cmfgen.f_inf", 0.1),
    ] {
        found.expect(key, expected, 0.021);
    }
    assert!(found.value("fastwind.rms") < 0.1 && found.value("cmfgen.rms") > 0.05);
    assert!(!found.report.warnings.iter().any(|warning| warning.contains("still rising")));

    let found = clumped(|r| 1.0 / (0.1 + 0.9 * (-speed(r) / 1e7).exp()));
    found.expect("cmfgen.v_cl_kms", 100.0, 0.03);
    assert!(found.value("cmfgen.rms") < 0.005);
}

#[test]
fn rising_clumping_is_warned_of_and_smooth_zones_have_no_components() {
    let found = clumped(|r| 1.0 + 4.0 * (r - 2.0).max(0.0));
    assert!(found.report.warnings.iter().any(|warning| warning.contains("still rising")));
    assert_eq!(without_nulls(found.table("by_radius"), "f_ic").len(), 5);
    assert_eq!(clumped(|_| 1.0).report.fastwind_input, Err(Missing::NoOnset));
}

#[test]
fn without_a_beta_law_there_is_no_law() {
    let mut falling = beta_wind(1, |_, _, _| 1.0);
    falling.v_r *= -1.0;
    let short = analyze_evenly(&[wind(Array3::ones([205, 1, 1]))]);
    for (found, reason) in [(analyze_one(falling), Missing::NoOutflow), (short, Missing::ShortGrid)]
    {
        assert!(found.report.laws.iter().all(|parameter| parameter.value == Err(reason)));
    }
}

#[test]
fn h_is_that_of_the_columns() {
    // Along radial streaks a column of depth D has the variance of a cell, so H = (f_cl − 1) D.
    let found = analyze_one(beta_wind(20, |_, _, y| if y < 5 { 3.4 } else { 0.2 }));
    let column_porosity = (0.25 * 3.4 * 3.4 + 0.75 * 0.04 - 1.0) * 0.2;
    let h = found.column("by_radius", "h_rstar")[5];
    assert_near("h", h, column_porosity / (2.0 * 0.85 * 0.8), 0.01);
}

#[test]
fn the_delayed_law_and_the_cosine_ramp_are_recovered() {
    let kms = |r: f64| speed(r) / 1e5;
    let found = clumped(|r| {
        let delayed = (0.02 * (kms(r) - 500.0)).exp().ln_1p() / 0.02;
        1.0 / (0.125 + 0.875 * (-delayed / 60.0).exp())
    });
    for (key, expected) in
        [("f_inf", 0.125), ("v_cl_kms", 60.0), ("v_start_kms", 500.0), ("width_kms", 50.0)]
    {
        found.expect(&format!("cmfgen.delayed_{key}"), expected, 0.05);
    }
    assert!(found.value("cmfgen.delayed_rms") < 0.02);

    let angle = |r: f64| std::f64::consts::PI * ((kms(r) - 300.0) / 700.0).clamp(0.0, 1.0);
    let found = clumped(|r| 3.5 - 2.5 * angle(r).cos());
    for (key, expected) in [("d", 6.0), ("v1_kms", 300.0), ("v2_kms", 1000.0)] {
        found.expect(&format!("powr.ramp_{key}"), expected, 0.02);
    }
    assert!(found.value("powr.ramp_rms") < 0.02 && found.value("powr.rms") > 1.0);
}

#[test]
fn fastwind_gets_no_clumps_in_its_photosphere_and_a_smooth_wind_no_file() {
    assert!(clumped(|_| 4.0).value("fastwind.v_start") >= 0.01);
    let files = clumped(|_| 1.05).report.law_files;
    assert!(files.len() == 5 && files.iter().all(|file| file.text == Err(Missing::NoOnset)));
}

#[test]
fn a_law_that_misses_a_zone_says_so_and_holds_on_fewer_radii() {
    // No law can fall again.
    let wind = || clumped_wind(|r| if r < 2.0 { 8.0 } else { 2.0 });
    let whole = analyze_one(wind());
    assert!(has_warning(&whole, "FASTWIND's f_cl is off") && has_warning(&whole, "PoWR's f_cl"));
    let ramps = &whole.report.law_files[..4];
    assert!(ramps.iter().all(|file| file.text.as_ref().unwrap().contains("POOR FIT")));
    // In the logarithm, the best constant is the geometric mean, here with weights of dr/r.
    let inner_share = (2f64 / 1.01).ln() / (3f64 / 1.01).ln();
    whole.expect("powr.ramp_d", 8f64.powf(inner_share) * 2f64.powf(1.0 - inner_share), 0.03);
    whole.expect("fastwind.f_cl", whole.value("powr.ramp_d"), 0.01);

    let inner = analyze_over(wind(), Some([1.0, 1.8]));
    inner.expect("fastwind.f_cl", 8.0, 0.02);
    assert!(inner.value("fastwind.worst_miss") < 0.02 && !has_warning(&inner, "f_cl is off"));
}

#[test]
fn the_interclump_density_has_a_ramp_of_its_own() {
    // It falls linearly between 0.3 and 0.6 v∞, and so f_cl rises as a parabola.
    let f_ic = |r: f64| 1.0 - 0.7 * ((speed(r) / V_INF - 0.3) / 0.3).clamp(0.0, 1.0);
    let contrast = |r, _, y| if y == 0 { 20.0 - 19.0 * f_ic(r) } else { f_ic(r) };
    let found = analyze_one(beta_wind(20, contrast));
    for (key, expected) in [("f_ic", 0.3), ("f_ic_v_start", 0.3), ("f_ic_v_max", 0.6)] {
        found.expect(&format!("fastwind.{key}"), expected, 0.04);
    }
    assert!(found.value("fastwind.v_start") > 0.33 && found.value("fastwind.f_ic_rms") < 0.01);
}

#[test]
fn the_steps_are_found_where_the_clumping_jumps() {
    let (borders, levels) = ([1.4, 1.8, 2.6], [2.0, 8.0, 4.0, 12.0]);
    let found = clumped(|r| levels[borders.partition_point(|&border| border + 1e-9 < r)]);
    let text = found.report.law_files[4].text.as_ref().unwrap();
    let line = text.lines().nth(1).unwrap().split(' ').skip(1);
    let numbers: Vec<f64> = line.map_while(|word| word.parse().ok()).collect();
    assert_eq!(numbers.len(), 8, "{text}");
    for (found, expected) in
        numbers.into_iter().zip([1.05].into_iter().chain(borders).chain(levels))
    {
        assert_near(text, found, expected, 0.003);
    }
}

#[test]
fn the_turbulent_speed_is_the_doppler_width_of_the_mass() {
    // The dense gas moves 10% faster or slower than the mean, and the voids far faster.
    let mut wind = beta_wind(4, |_, _, y| if y < 2 { 2.0 } else { 1e-9 });
    for (mut line, factor) in wind.v_r.axis_iter_mut(ndarray::Axis(1)).zip([0.9, 1.1, 3.0, 3.0]) {
        line *= factor;
    }
    let found = analyze_one(wind);
    found.expect("beta_law.v_turb_over_v_inf", 0.1 * 2f64.sqrt(), 0.002);
    let expected = 0.1 * found.value("v_r_mass_weighted_kms");
    found.expect("v_r_dispersion_mass_weighted_kms", expected, 1e-5);
}

#[test]
fn no_law_clumps_the_gas_at_rest() {
    // Left free, CMFGEN's soft onset would follow this curve, and so give the photosphere f_cl = 2.
    let found = clumped(|r| 2.0 + 3.0 * speed(r) / V_INF);
    let value = |key: &str| found.value(&format!("cmfgen.delayed_{key}"));
    let width = value("width_kms");
    let delayed = width * (-value("v_start_kms") / width).exp().ln_1p();
    let filling = value("f_inf") + (1.0 - value("f_inf")) * (-delayed / value("v_cl_kms")).exp();
    assert!(filling > 0.98 && found.value("powr.ramp_v1_kms") > 0.0, "{filling}");
}
