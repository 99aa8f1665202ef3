//! `ldi-observe` on hand-made runs. The physics is tested in `ldi-spectra`.

mod spectra;

use std::f64::consts::{PI, TAU};
use std::fs;

use ldi_io::{Header, Provenance, StateWriter, Table};
use ldi_model::{Config, SmoothWind, Wind};
use ldi_tests::{Finished, Sandbox, file_names, repository, with_sets};
use ndarray::{Array1, Axis};
use serde_json::{Value, json};

const SHAPE: [usize; 3] = [100, 8, 1];
const QUICK: [&str; 4] = ["--set", "sphere.rays=48", "--set", "sphere.views=2"];

/// Nine snapshots, up to 16 ks, of a β = 1 wind with a travelling wave in its density.
fn run_with(v_inf: f64, sets: &[&str]) -> Sandbox {
    let grid = [
        "grid.n_r=100",
        "grid.n_y=8",
        "grid.spacing_rstar=0.01",
        "time.end_ks=16",
        "output.bursts=[]",
    ];
    let sets: Vec<String> = grid.iter().chain(sets).map(|&set| set.into()).collect();
    let (sandbox, config) = (Sandbox::new(), Config::load("test", b"", &sets).unwrap());
    let r = Array1::from_shape_fn(SHAPE[0], |row| config.grid.r_rstar(row));
    let v = r.mapv(|r| 2e8 * (1.0 - 1.0 / r));
    let smooth =
        SmoothWind { rho: 1.26e20 / (4.0 * PI * config.star.radius().powi(2) * &r * &r * &v), v };
    let mut header = Header::new(&config, &smooth, &Provenance::default());
    for index in 0..9 {
        let mut wind = Wind::zeros(SHAPE);
        for place @ (row, y, _) in ndarray::indices(wind.rho.dim()) {
            let wave = (TAU * (row + y + 3 * index) as f64 / 8.0).sin();
            wind.rho[place] = smooth.rho[row] * (1.0 + 0.8 * wave);
            wind.v_r[place] = smooth.v[row] * v_inf / 2e8;
        }
        wind.v_y.index_axis_mut(Axis(0), 50).fill(5e6);
        header.time_s = 2000.0 * index as f64;
        let path = sandbox.path(&format!("run/snapshots/{index:06}.nc"));
        let mut writer = StateWriter::snapshot(&path, &header).unwrap();
        writer.append(&wind, None).unwrap();
        writer.finish().unwrap();
    }
    sandbox
}

fn run() -> Sandbox {
    run_with(2e8, &[])
}

fn observe(sandbox: &Sandbox, options: &[&str]) -> Finished {
    sandbox.run("ldi-observe", &[&["run", "-o", "obs"], &QUICK[..], options].concat())
}

fn text(sandbox: &Sandbox, name: &str) -> String {
    fs::read_to_string(sandbox.path(name)).unwrap()
}

fn nulls(prefix: &str, value: &Value) -> Vec<String> {
    match value {
        Value::Null => vec![prefix[1..].into()],
        Value::Object(all) => {
            all.iter().flat_map(|(key, one)| nulls(&format!("{prefix}.{key}"), one)).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn one_command_gives_every_table_and_the_window_and_verdict_of_the_statistics() {
    let sandbox = run();
    let finished = observe(&sandbox, &[]).succeeds();
    assert!(!finished.stderr.contains("outer_share"), "the structure goes on beyond the box");
    assert!(!finished.stderr.contains("rotation"), "one row's eddy is no rotation");
    sandbox.run("ldi-analyze", &["run", "-o", "stats"]).succeeds();
    let (summary, stats) = (sandbox.json("obs/summary.json"), sandbox.json("stats/summary.json"));
    for key in ["window_from_s", "window_to_s", "snapshots", "healthy", "run_id", "config"] {
        assert_eq!(summary[key], stats[key], "{key}");
    }
    let checks = |summary: &Value| summary["checks"].as_array().unwrap().clone();
    assert!(!checks(&summary).is_empty() && checks(&stats).starts_with(&checks(&summary)));
    assert!((summary["wind"]["outer_clumping"].as_f64().unwrap() - 1.32).abs() < 0.005);
    assert!(summary["halpha"]["mdot_factor"]["smooth"].as_f64().unwrap() > 1.05);
    assert!(summary["halpha"]["mdot_factor_error"]["smooth"].as_f64().unwrap() > 0.0);
    assert!(nulls("", &summary).iter().eq(summary["null_reasons"].as_object().unwrap().keys()));

    let fluxes = "flux_structured,flux_smooth,flux_micro";
    let transmitted = "transmitted_structured,transmitted_smooth,transmitted_micro";
    let orbit = "n_h_structured_cm2,n_h_smooth_cm2,n_h_micro_cm2,inflow_structured_gs,inflow_smooth_gs,inflow_micro_gs";
    for (name, columns) in [
        ("uv", format!("velocity_kms,{fluxes},{transmitted},flux_scatter")),
        ("halpha", format!("velocity_kms,wavelength_angstrom,{fluxes},{transmitted},flux_scatter")),
        ("xray", format!("velocity_kms,{fluxes},flux_porous,flux_scatter")),
        ("column", format!("time_s,phase,{orbit}")),
    ] {
        let table = Table::read(&sandbox.path(&format!("obs/{name}.parquet"))).unwrap();
        let csv = text(&sandbox, &format!("obs/{name}.csv"));
        assert_eq!(csv.lines().next(), Some(columns.as_str()));
        for (index, column) in columns.split(',').enumerate() {
            let values =
                csv.lines().skip(1).map(|line| line.split(',').nth(index).unwrap().parse().ok());
            assert_eq!(values.collect::<Vec<_>>(), table.floats(column).unwrap(), "{column}");
        }
    }
}

#[test]
fn threads_and_other_observables_change_no_bit_and_no_stale_table_stays() {
    let sandbox = run();
    observe(&sandbox, &["--threads", "1"]).succeeds();
    let all = text(&sandbox, "obs/halpha.csv");
    observe(&sandbox, &["--threads", "3", "--only", "halpha"]).succeeds();
    assert_eq!(text(&sandbox, "obs/halpha.csv"), all);
    let names = ["halpha.csv", "halpha.parquet", "summary.csv", "summary.json", "summary.tex"];
    assert_eq!(file_names(&sandbox.path("obs")), names);
    assert!(sandbox.json("obs/summary.json")["null_reasons"]["uv"].is_string());
}

#[test]
fn a_named_line_is_its_doublet_with_wavelengths() {
    let sandbox = run();
    let uv = |options: &[&str]| {
        observe(&sandbox, &[&["--only", "uv"], options].concat()).succeeds();
        Table::read(&sandbox.path("obs/uv.parquet")).unwrap()
    };
    let named = uv(&["--line", "siiv"]);
    assert_eq!(sandbox.json("obs/summary.json")["settings"]["uv"]["line"], "Si IV");
    assert_eq!(named, uv(&["--set", "uv.line=Si IV"]));
    assert_eq!(named, uv(&["--set", "uv.doublet_kms=1939", "--set", "uv.rest_angstrom=1393.755"]));
    let row =
        named.floats("velocity_kms").unwrap().iter().position(|&v| v == Some(1940.0)).unwrap();
    assert!((named.floats("wavelength_angstrom").unwrap()[row].unwrap() - 1402.77).abs() < 0.01);
}

#[test]
fn each_of_several_lines_is_what_it_would_be_alone_and_a_models_folder_will_do() {
    let sandbox = run();
    observe(&sandbox, &["--only", "uv", "--line", "civ", "--set", "uv.ion_fraction=0.01"])
        .succeeds();
    let alone = text(&sandbox, "obs/uv.csv");
    let options = [".", "-o", "obs", "--only", "uv", "--line", "pv=0.5,civ=0.01", "--line", "nv"];
    let finished = sandbox.run("ldi-observe", &[&options[..], &QUICK].concat()).succeeds();
    assert_eq!(finished.says(&["N V has the arbitrary"]).stderr.matches("arbitrary").count(), 1);
    assert_eq!(text(&sandbox, "obs/uv_civ.csv"), alone);
    let summary = sandbox.json("obs/summary.json");
    assert_eq!(summary["tables"], json!(["uv", "uv_civ", "uv_nv"]));
    assert_eq!([&summary["uv"]["line"], &summary["uv_nv"]["kappa0"]], [&json!("P V"), &json!(1.0)]);

    observe(&sandbox, &["--only", "uv", "--set", "sphere.outer_structure=false"])
        .succeeds()
        .says(&["removing the earlier uv_civ.parquet", "uv.outer_share"]);
    assert!(!sandbox.path("obs/uv_nv.csv").exists());
}

#[test]
fn a_window_beyond_the_memory_is_thinned_throughout() {
    let (whole, thinned) = (run(), run());
    let options = ["--only", "uv", "--from", "0"];
    observe(&whole, &[&options[..], &["--set", "sphere.memory_gb=6e-5"]].concat())
        .succeeds()
        .says(&["one in every 2"]);
    for index in [1, 3, 5, 7] {
        fs::remove_file(thinned.path(&format!("run/snapshots/{index:06}.nc"))).unwrap();
    }
    observe(&thinned, &options).succeeds();
    assert_eq!(text(&whole, "obs/uv.csv"), text(&thinned, "obs/uv.csv"));
    assert_eq!(whole.json("obs/summary.json")["snapshots"], 5);
}

#[test]
fn a_label_stays_text_in_the_tables_for_papers() {
    let sandbox = run_with(2e8, &["star.rotation_kms=100"]);
    observe(&sandbox, &["--only", "column", "--label", r"=A1, 5% \input{x}"])
        .succeeds()
        .says(&["rotation"]);
    assert!(text(&sandbox, "obs/summary.tex").contains(r"=A1, 5\% \textbackslash{}input\{x\}"));
    let value = sandbox.json("obs/summary.json")["column"]["mdot_factor"]["smooth"].clone();
    let line = format!(r#""'=A1, 5% \input{{x}}",column.mdot_factor.smooth,{value},"#);
    assert!(text(&sandbox, "obs/summary.csv").contains(&line), "{line}");
}

#[test]
fn bad_input_is_refused_with_its_cure_and_writes_nothing() {
    let sandbox = run();
    for (options, words) in [
        (&["--set", "uv.kapa0=2"][..], &["did you mean uv.kappa0"][..]),
        (&["--set", "zzz=1"], &["--list-settings"]),
        (&["--set", "sphere.views=0", "--set", "xray.q=1,5"], &["from 1 to 1000", "decimal point"]),
        (&["--line", "ovi"], &["C IV or N V or Si IV or P V"]),
        (&["--line", "halpha"], &["--only halpha"]),
        (&["--line", "pv,civ,PV"], &["P V is asked for twice"]),
        (&["--line", "pv=2"], &["uv.ion_fraction", "from 0 to 1"]),
        (&["--line", "pv=0.5", "--set", "uv.kappa0=3"], &["leave one of them out"]),
        (&["--line", "pv,nv", "--set", "uv.doublet_kms=0"], &["describe one line"]),
        (&["--set", "uv.ion_fraction=0.5"], &["name the line with --line"]),
        (&["--line", "pv", "--set", "uv.abundance=5"], &["set uv.ion_fraction"]),
        (&["--series", "--only", "xray"], &["--series applies to uv or halpha"]),
        (&["--series", "--from", "14ks"], &["three snapshots", "the window has 2"]),
        (&["--spectrum", "absent.txt"], &["--spectrum absent.txt", "cannot read it"]),
        (&["--set", "sphere.inner_rstar=1.9"], &["sphere.inner_rstar", "below 1.6"]),
        (&["--only", "radio"], &["uv, halpha, xray, column"]),
        (&["--from", "30ks"], &["is empty", "--from"]),
        (&["--set", "sphere.fit_from_rstar=1.95"], &["6 cells", "lower sphere.fit_from_rstar"]),
        (&["--set", "sphere.outer_rstar=2"], &["beyond the last cell"]),
        (&["--set", "xray.onset_rstar=100"], &["xray.onset_rstar", "sphere.outer_rstar"]),
        (&["--set", "orbit.radius_rstar=200"], &["orbit.radius_rstar", "sphere.outer_rstar"]),
        (&["--set", "uv.step_kms=0.01"], &["uv.step_kms", "raise the step"]),
        (&["--set", "sphere.memory_gb=1e-9"], &["sphere.memory_gb", "raise it"]),
    ] {
        observe(&sandbox, options).fails(2, words);
    }
    let inflow = run_with(-2e8, &[]);
    observe(&inflow, &[]).fails(2, &["no β law fits", "--from"]);
    assert!(!sandbox.path("obs").exists() && !inflow.path("obs").exists());

    sandbox.run("ldi-observe", &["run", "-o", "run"]).fails(2, &["holds a run"]);
    sandbox.run("ldi-analyze", &["run", "-o", "obs"]).succeeds();
    observe(&sandbox, &[]).fails(2, &["holds statistics"]);
}

#[test]
fn a_released_run_is_observed() {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&repository().join("tests/archive/format-1/run"), "run");
    observe(&sandbox, &[]).fails(2, &["sphere.fit_from_rstar"]);
    observe(&sandbox, &["--set", "sphere.fit_from_rstar=1.01", "--only", "uv"])
        .succeeds()
        .says(&["uv.outer_share"]);
    assert!(
        sandbox.json("obs/summary.json")["uv"]["absorption_kms"]["structured"].as_f64().unwrap()
            > 50.0
    );
}

#[test]
fn a_real_run_has_one_velocity_law_and_two_snapshots_of_it_are_not_healthy() {
    let sandbox = Sandbox::new();
    let sets = "grid.outer_rstar=1.6 grid.spacing_rstar=0.002 init.settle_ks=250 time.end_ks=160 \
                output.snapshot_every_ks=2 time.max_step_s=10";
    let sets: Vec<_> = sets.split_whitespace().collect();
    sandbox
        .run("ldi-init", &with_sets(&["--preset", "resolved-1d", "-o", "init.nc"], &sets))
        .succeeds();
    sandbox.evolve("init.nc", "run", &[]).succeeds();
    let both = || {
        observe(&sandbox, &["--only", "halpha"]).succeeds();
        sandbox.run("ldi-analyze", &["run", "-o", "stats"]).succeeds();
        let (seen, stats) = (sandbox.json("obs/summary.json"), sandbox.json("stats/summary.json"));
        for key in ["beta", "v_inf_kms"] {
            let ratio =
                seen["wind"][key].as_f64().unwrap() / stats["beta_law"][key].as_f64().unwrap();
            assert!((ratio - 1.0).abs() < 1e-9 && stats["healthy"] == true, "{key}: {ratio}");
        }
        seen
    };
    assert_eq!(both()["healthy"], true);
    for index in (0..80).filter(|&index| index != 20) {
        fs::remove_file(sandbox.path(&format!("run/snapshots/{index:06}.nc"))).unwrap();
    }
    let thinned = both();
    assert_eq!(thinned["healthy"], false);
    assert!(!thinned["warnings"].to_string().contains("not means"));
    let table = Table::read(&sandbox.path("obs/halpha.parquet")).unwrap();
    assert!(table.column("wavelength_angstrom").unwrap().description.contains("in air"));
}
