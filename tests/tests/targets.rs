//! Stars with an observed wind, and thin winds.

use ldi_io::StateReader;
use ldi_model::Config;
use ldi_tests::{Finished, Sandbox, with_sets};
use serde_json::Value;

/// SK -71 35, whose slow wind needs few cells.
const STAR: [&str; 5] = [
    "star.teff_k=23000",
    "star.log_g=2.8",
    "star.radius_rsun=29.5",
    "star.mdot_msun_yr=1.1e-6",
    "star.v_inf_kms=400",
];

fn init(sandbox: &Sandbox, args: &[&str], sets: &[&str]) -> Finished {
    sandbox.run("ldi-init", &with_sets(&[&["--preset", "wind-1d"], args].concat(), sets))
}

fn config_of(sandbox: &Sandbox, name: &str) -> Config {
    StateReader::open(&sandbox.path(name)).unwrap().config().clone()
}

fn summary_of(sandbox: &Sandbox) -> Value {
    sandbox.evolve("init.nc", "run", &[]).succeeds();
    sandbox.run("ldi-analyze", &["run", "-o", "stats"]).succeeds();
    sandbox.json("stats/summary.json")
}

fn assert_near_targets(summary: &Value, mdot_msun_yr: f64, v_inf_kms: f64) {
    for (found, wanted) in
        [(&summary["mdot_msun_yr"], mdot_msun_yr), (&summary["beta_law"]["v_inf_kms"], v_inf_kms)]
    {
        assert!((found.as_f64().unwrap() / wanted - 1.0).abs() < 0.1, "{found} for {wanted}");
    }
}

#[test]
fn the_run_has_the_observed_rate_and_speed() {
    let sandbox = Sandbox::new();
    let sets = [&STAR[..], &["grid.outer_rstar=5", "output.snapshot_every_ks=100"]].concat();
    let shown = init(&sandbox, &["-o", "init.nc"], &sets).succeeds().says(&["trial 1"]).stdout;
    let alpha = config_of(&sandbox, "init.nc").lines.alpha;
    assert!(shown.contains(&format!("α {alpha},")) && shown.contains("Vink"), "{shown}");
    assert_near_targets(&summary_of(&sandbox), 1.1e-6, 400.0);
}

/// AV 18, in a box whose cells are finer than the trials', but twice the preset's.
#[test]
fn a_stirred_box_has_its_targets_and_any_box_gets_the_same_lines_and_rows() {
    let sandbox = Sandbox::new();
    let model = "star.teff_k=19000 star.log_g=2.3 star.radius_rsun=49 star.mdot_msun_yr=2.3e-7 \
                 star.v_inf_kms=325 grid.spacing_rstar=0.0148";
    let found = |threads: &str, more: &str| {
        let sets: Vec<_> = model.split_whitespace().chain(more.split_whitespace()).collect();
        let args = ["--preset", "wind", "-o", "init.nc", "--threads", threads];
        sandbox.run("ldi-init", &with_sets(&args, &sets)).succeeds();
        let config = config_of(&sandbox, "init.nc");
        (config.lines, config.grid.riding_speed_kms, config.grid.riding_beta)
    };
    assert_eq!(
        found("2", "grid.n_y=3 grid.refinement=2 boundary.seed=5 time.end_ks=1"),
        found(
            "1",
            "grid.n_y=48 grid.outer_rstar=4 grid.grow_from_rstar=2 output.snapshot_every_ks=400"
        )
    );
    assert_near_targets(&summary_of(&sandbox), 2.3e-7, 325.0);
}

#[test]
fn what_the_trials_found_is_taken_from_a_stored_run() {
    let sandbox = Sandbox::new();
    let sets = [&STAR[..], &["init.settle_ks=1"]].concat();
    init(&sandbox, &["-o", "init.nc"], &sets).succeeds();
    let compared = |more: &[&str]| {
        init(&sandbox, &["--compare", "init.nc"], &[&sets[..], more].concat()).succeeds().stdout
    };
    assert_eq!(compared(&[]), "");
    assert!(compared(&["star.v_inf_kms=500"]).contains("star.v_inf_kms was 400, and is now 500"));

    let widened = |more: &str| {
        init(&sandbox, &["--from", "init.nc", "-o", "wide.nc"], &[&sets[..], &[more]].concat())
    };
    assert!(!widened("grid.n_y=4").succeeds().stderr.contains("trial"));
    assert_eq!(config_of(&sandbox, "wide.nc").lines, config_of(&sandbox, "init.nc").lines);
    widened("star.mdot_msun_yr=2e-6").fails(2, &["not found for these targets"]);
    sandbox.evolve("init.nc", "run", &["star.mdot_msun_yr=2e-6"]).fails(2, &["would do nothing"]);
}

#[test]
fn a_run_with_a_key_given_by_hand_is_not_that_of_the_trial() {
    let sandbox = Sandbox::new();
    let short = ["grid.outer_rstar=1.1", "init.settle_ks=0"];
    let given = [&short[..], &["grid.riding_speed_kms=900", "grid.riding_beta=0.7"]].concat();
    init(&sandbox, &["-o", "init.nc"], &given).succeeds();
    let compared = |sets| init(&sandbox, &["--compare", "init.nc"], sets).succeeds().stdout;
    assert_eq!(compared(&given), "");
    assert_eq!(
        compared(&given[..3]),
        "grid.riding_beta was given, and is now left to a trial run\n"
    );
}

#[test]
fn a_speed_out_of_reach_is_refused_with_the_range() {
    let sandbox = Sandbox::new();
    let sets = [&STAR[..], &["star.v_inf_kms=100"]].concat();
    let refusal = init(&sandbox, &["-o", "init.nc"], &sets).fails(2, &["out of reach"]).stderr;
    let range = refusal.split_once("this star from ").unwrap().1.split(' ');
    let speeds: Vec<f64> = range.filter_map(|word| word.parse().ok()).collect();
    assert!(100.0 < speeds[0] && speeds[0] < 400.0 && 1000.0 < speeds[1], "{refusal}");
    assert!(!sandbox.path("init.nc").exists());
}

#[test]
fn a_thin_wind_is_still_unless_its_photospheric_line_is_deep() {
    let scatter = |more: &[&str]| {
        let sandbox = Sandbox::new();
        let thin = "star.teff_k=24000 star.log_g=3.6 star.radius_rsun=12.8 star.metallicity=0.2 \
                    boundary.perturbation=none grid.outer_rstar=1.15 grid.riding_speed_kms=1300 \
                    grid.riding_beta=0.7 grid.spacing_rstar=0.001 init.settle_ks=40 time.end_ks=60 \
                    output.snapshot_every_ks=5";
        let sets: Vec<_> = thin.split_whitespace().chain(more.iter().copied()).collect();
        init(&sandbox, &["-o", "init.nc"], &sets).succeeds();
        summary_of(&sandbox)["base_mach_scatter"].as_f64().unwrap()
    };
    assert!(scatter(&[]) < 0.002);
    assert!(scatter(&["boundary.photosphere_column=0"]) > 0.02);
}
