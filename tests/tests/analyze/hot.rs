//! The preset `wind-xray`, cut short, through all five tools.

use std::fs;

use ldi_tests::{Sandbox, with_sets};

#[test]
fn a_winds_own_xrays_reach_the_summaries_the_figures_and_the_report() {
    let sandbox = Sandbox::new();
    let sets = [
        "grid.outer_rstar=3",
        "grid.spacing_rstar=0.004",
        "grid.riding_speed_kms=1400",
        "grid.riding_beta=0.7",
        "time.end_ks=90",
    ];
    sandbox
        .run("ldi-init", &with_sets(&["--preset", "wind-xray", "-o", "init.nc"], &sets))
        .succeeds();
    sandbox.evolve("init.nc", "run", &[]).succeeds();
    sandbox.run("ldi-analyze", &["run", "-o", "stats"]).succeeds();
    let options = ["run", "-o", "obs", "--only", "xray"];
    sandbox
        .run("ldi-observe", &with_sets(&options, &["sphere.rays=200", "xray.q=1"]))
        .succeeds()
        .says(&["do nothing"]);

    let (stats, obs) = (sandbox.json("stats/summary.json"), sandbox.json("obs/summary.json"));
    let intrinsic = stats["xray_luminosity_lbol"].as_f64().unwrap();
    let emergent = obs["xray"]["luminosity_lbol"]["structured"].as_f64().unwrap();
    assert!((1e-7..1e-5).contains(&intrinsic) && (0.005..0.5).contains(&(emergent / intrinsic)));
    assert!(stats["verdict"].as_str().unwrap().contains("xrays_beyond_grid"));

    let folders = ["--run", "run", "--stats", "stats", "--obs", "obs", "-o", "figures"];
    sandbox.run("ldi-plot", &[&["report"], &folders[..]].concat()).succeeds();
    let report = fs::read_to_string(sandbox.path("figures/report.html")).unwrap();
    for part in
        ["id=\"temperature\"", "id=\"emission\"", "xray.luminosity_lbol", "shocks_per_parcel"]
    {
        assert!(report.contains(part), "{part}");
    }
}
