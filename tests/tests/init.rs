//! `ldi-init`, and what the tools share on the command line.

use std::f64::consts::PI;
use std::fs::{self, File};
use std::process::Stdio;

use ldi_io::StateReader;
use ldi_model::Config;
use ldi_tests::{Finished, Sandbox, TINY, after_shell, file_names, with_sets};
use ndarray::Axis;

const TOOLS: [&str; 5] = ["ldi-init", "ldi-evolve", "ldi-analyze", "ldi-observe", "ldi-plot"];

fn open(sandbox: &Sandbox, name: &str) -> StateReader {
    StateReader::open(&sandbox.path(name)).unwrap()
}

#[test]
fn the_file_holds_the_reported_wind_with_seeded_noise() {
    let sandbox = Sandbox::new();
    sandbox.write("моя звезда.toml", TINY);
    let args = ["моя звезда.toml", "-o", "新 folder/init.nc", "--set", "grid.n_r=200"];
    let report = sandbox.run("ldi-init", &args).succeeds().stdout;
    let reported = |label: &str| -> f64 {
        report.split(label).nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap()
    };
    let state = open(&sandbox, "新 folder/init.nc");
    let (smooth, wind) = (state.smooth(), state.read_all().unwrap());
    let radius = 1.1 * 20.0 * 6.957e10;
    let grams_per_second = 4.0 * PI * radius * radius * smooth.rho[99] * smooth.v[99];
    assert!((grams_per_second / 6.301e25 / reported("mass-loss rate") - 1.0).abs() < 0.01);
    assert!((smooth.v[199] / 1e5 - reported("outer speed")).abs() < 0.1);
    assert!(reported("residual") < 1e-2);

    let contrast = &wind.rho / &smooth.rho.view().insert_axis(Axis(1)).insert_axis(Axis(2)) - 1.0;
    let largest = contrast.iter().map(|x| x.abs()).max_by(f64::total_cmp).unwrap();
    assert!(0.009 < largest && largest <= 0.01 + 1e-12, "{largest}");
    assert!(
        state.provenance().history.contains("ldi-init 'моя звезда.toml' -o '新 folder/init.nc'")
    );

    for (name, seed) in [("a.nc", "init.seed=1"), ("b.nc", "init.seed=1"), ("c.nc", "init.seed=2")]
    {
        sandbox.init(name, &[seed]);
    }
    let [a, b, c] = ["a.nc", "b.nc", "c.nc"].map(|name| open(&sandbox, name).read_all().unwrap());
    assert!(a == b && a != c);
}

#[test]
fn a_failed_write_is_named_and_leaves_no_file() {
    let sandbox = Sandbox::new();
    sandbox.write("tiny.toml", TINY);
    let command = sandbox.command("ldi-init", &["tiny.toml", "-o", "out/init.nc"]);
    let limited = after_shell("ulimit -f 8", &command).output().unwrap();
    Finished::from(limited).fails(1, &["init.nc", "File too large"]);
    assert!(file_names(&sandbox.path("out")).is_empty());
}

#[test]
fn bad_input_is_named_and_leaves_no_file() {
    let sandbox = Sandbox::new();
    sandbox.write("tiny.toml", TINY);
    sandbox.write("bad.toml", "[lines]\nalhpa = 0.6\n[grid]\nn_r = 3\n");
    let tiny = |sets| with_sets(&["tiny.toml"], sets);
    for (args, words) in [
        (vec!["absent.toml"], &["absent.toml", "--preset"][..]),
        (vec!["."], &["cannot read"]),
        (vec!["/dev/zero"], &["1 MiB"]),
        (vec!["bad.toml"], &["bad.toml, line 2", "lines.alpha?", "bad.toml, line 4", "grid.n_r"]),
        (vec!["--preset", "dmeo"], &["demo"]),
        (vec!["--preset", "demo", "tiny.toml"], &["cannot be used with"]),
        (vec!["--from", "tiny.toml"], &["tiny.toml", "NetCDF"]),
        (vec![], &["required"]),
        (tiny(&["grid.n_y=1e6", "grid.n_z=1500"]), &["memory", "grid.n_y"]),
        (tiny(&["boundary.base_density_gcm3=1e-14"]), &["base_density_gcm3"]),
    ] {
        sandbox.run("ldi-init", &[&args[..], &["-o", "init.nc"]].concat()).fails(2, words);
        assert_eq!(file_names(sandbox.root()), ["bad.toml", "tiny.toml"]);
    }
}

#[test]
fn only_an_initial_state_is_replaced_without_force() {
    let sandbox = Sandbox::new();
    sandbox.init("init.nc", &[]);
    sandbox.init("init.nc", &["init.seed=5"]);
    assert_eq!(open(&sandbox, "init.nc").config().init.seed, 5);
    sandbox.evolve("init.nc", "run", &["time.end_ks=0"]).succeeds();
    sandbox.write("other.toml", TINY);
    let snapshot = "run/snapshots/000000.nc";
    for (output, cure) in
        [(snapshot, "--force"), ("other.toml", "--force"), ("./tiny.toml", "input")]
    {
        let before = fs::read(sandbox.path(output)).unwrap();
        sandbox.run("ldi-init", &["tiny.toml", "-o", output]).fails(2, &[output, cure]);
        assert!(fs::read(sandbox.path(output)).unwrap() == before);
    }
    sandbox.run("ldi-init", &["tiny.toml", "-o", "run"]).fails(2, &["folder"]);
    sandbox.run("ldi-init", &["tiny.toml", "-o", snapshot, "--force"]).succeeds();
    assert!(open(&sandbox, snapshot).provenance().source.starts_with("ldi-init"));
}

#[test]
fn a_snapshot_of_fewer_dimensions_starts_a_wider_run() {
    let sandbox = Sandbox::new();
    sandbox.init("1d.nc", &["grid.n_y=1"]);
    sandbox.evolve("1d.nc", "1d", &[]).succeeds();
    let snapshot = "1d/snapshots/000004.nc";
    let from =
        |sets| sandbox.run("ldi-init", &with_sets(&["--from", snapshot, "-o", "3d.nc"], sets));

    from(&["grid.n_r=80"]).fails(2, &[snapshot, "grid.n_r is 80 here and 64"]);
    from(&["lines.alpha=0.6"]).succeeds().says(&["warning", "lines.alpha"]);
    from(&["grid.n_y=4", "grid.n_z=3", "init.noise=1e-3"]).succeeds();
    let (narrow, wide) = (open(&sandbox, snapshot), open(&sandbox, "3d.nc"));
    assert_eq!(wide.smooth(), narrow.smooth());
    assert_eq!(wide.time_s(), 0.0);
    assert_eq!(wide.provenance().history.lines().count(), 3);
    let (narrow, wide) = (narrow.read_all().unwrap(), wide.read_all().unwrap());
    assert_eq!(wide.v_r, narrow.v_r.broadcast([64, 4, 3]).unwrap());
    let contrast = &wide.rho / &narrow.rho - 1.0;
    assert!(contrast.iter().all(|x| x.abs() <= 1.001e-3) && contrast.std(0.0) > 4e-4);
    sandbox.evolve("3d.nc", "3d", &["time.end_ks=0.25"]).succeeds();

    sandbox.run("ldi-init", &["tiny.toml", "--from", "3d.nc", "-o", "2d.nc"]).fails(2, &["3d.nc"]);
}

#[test]
fn a_settled_start_is_the_end_of_a_1d_run_on_a_stretched_and_refined_grid() {
    let sandbox = Sandbox::new();
    let grid = ["grid.cells_per_scale_height=2", "grid.refinement=2", "init.noise=0"];
    sandbox.init("1d.nc", &[&grid[..], &["grid.n_y=1"]].concat());
    sandbox.evolve("1d.nc", "1d", &["output.snapshot_every_ks=1"]).succeeds();
    sandbox.init("settled.nc", &[&grid[..], &["grid.n_y=3", "init.settle_ks=1"]].concat());
    let from = ["--from", "1d/checkpoint.nc", "-o", "widened.nc"];
    sandbox.run("ldi-init", &with_sets(&from, &["grid.n_y=3"])).succeeds();

    let [settled, widened] =
        ["settled.nc", "widened.nc"].map(|name| open(&sandbox, name).read_all().unwrap());
    assert_eq!(settled.rho.dim(), (128, 6, 1));
    assert!(settled == widened);
    let finer = with_sets(&from, &["grid.cells_per_scale_height=3"]);
    sandbox.run("ldi-init", &finer).fails(2, &["grid.cells_per_scale_height is 3 here and 2"]);
}

#[test]
fn a_catalogued_star_is_shown_and_its_sobolev_wind_is_named_so() {
    let star = [
        "star.teff_k=36000",
        "star.log_g=3.4",
        "star.radius_rsun=21",
        "grid.n_r=100",
        "init.settle_ks=0",
    ];
    let args = with_sets(&["--preset", "star", "-o", "init.nc"], &star);
    let report = Sandbox::new().run("ldi-init", &args).succeeds().stdout;
    for words in ["M 40.4 M☉, L 6.673e5 L☉", "Γe 0.431", "M☉/yr in the Sobolev wind"] {
        assert!(report.contains(words), "{report}");
    }
}

#[test]
fn an_opaque_wind_draws_a_warning() {
    let is_warned_of = |log_g| {
        let star = ["star.teff_k=40000", log_g, "star.radius_rsun=25", "grid.spacing_rstar=0.01"];
        let args = with_sets(&["--preset", "wind-1d", "-o", "init.nc"], &star);
        Sandbox::new().run("ldi-init", &args).succeeds().stderr.contains("opaque")
    };
    assert!(is_warned_of("star.log_g=3.236") && !is_warned_of("star.log_g=3.4"));
}

#[test]
fn both_tools_warn_that_hot_gas_on_a_cold_state_keeps_its_weak_lines() {
    let sandbox = Sandbox::new();
    sandbox.init("cold.nc", &["star.auto=true"]);
    let hot = ["gas.energy=true", "time.end_ks=0"];
    let widened = sandbox.run("ldi-init", &with_sets(&["--from", "cold.nc", "-o", "hot.nc"], &hot));
    for finished in [widened, sandbox.evolve("cold.nc", "run", &hot)] {
        finished.succeeds().says(&["lines.q_max stays", "too few X-rays"]);
    }
}

#[test]
fn scripts_can_ask_whether_a_model_is_the_same_run() {
    let sandbox = Sandbox::new();
    sandbox.init("init.nc", &[]);
    let ask = |question: &[&str], sets| {
        let args = [&["tiny.toml"], question].concat();
        sandbox.run("ldi-init", &with_sets(&args, sets)).succeeds().stdout
    };
    assert_eq!(ask(&["--compare", "init.nc"], &["time.end_ks=7"]), "");
    assert_eq!(ask(&["--compare", "init.nc"], &["init.seed=6"]), "init.seed was 1, and is now 6\n");
    assert!(ask(&["--print-free-keys"], &["time.end_ks=7"]).starts_with("time.end_ks=7\n"));
}

#[test]
fn the_printed_defaults_load_as_the_defaults() {
    let printed = Sandbox::new().run("ldi-init", &["--print-config"]).succeeds().stdout;
    assert_eq!(Config::load("printed", printed.as_bytes(), &[]).unwrap(), Config::default());
}

#[test]
fn an_empty_file_draws_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.toml", "");
    sandbox
        .run("ldi-init", &["empty.toml", "--print-config"])
        .succeeds()
        .says(&["sets no key", "`wind`"]);
}

#[test]
fn every_tool_describes_itself() {
    let sandbox = Sandbox::new();
    for tool in TOOLS {
        let print = |args: &[&str]| sandbox.run(tool, args).succeeds().stdout;
        assert!(print(&["--help"]).contains("Example"), "{tool}");
        assert!(print(&["--man-page"]).contains(&format!(".TH {tool}")), "{tool}");
        assert!(print(&["--completions", "bash"]).contains("--output"), "{tool}");
        let version = sandbox.command(tool, &["--version"]).env("LDI_SIMD", "portable").output();
        let version = Finished::from(version.unwrap()).succeeds().stdout;
        assert!(version.starts_with(tool) && version.contains("commit "), "{version}");
        assert!(version.contains("portable"), "{version}");
        sandbox.run(tool, &["--no-such-option"]).fails(2, &["--no-such-option"]);
    }
}

#[test]
fn a_closed_pipe_is_no_failure_and_a_full_disk_is_one() {
    let sandbox = Sandbox::new();
    sandbox.write("tiny.toml", TINY);
    let closed = || Stdio::from(std::io::pipe().unwrap().1);
    for args in [&["--help"][..], &["--print-config"], &["tiny.toml", "-o", "init.nc"]] {
        let status = sandbox.command("ldi-init", args).stdout(closed()).stderr(closed()).status();
        assert_eq!(status.unwrap().code(), Some(0), "{args:?}");
    }
    assert!(sandbox.path("init.nc").exists());
    if let Ok(full) = File::options().write(true).open("/dev/full") {
        let output = sandbox.command("ldi-init", &["--print-config"]).stdout(full).output();
        Finished::from(output.unwrap()).fails(1, &["standard output"]);
    }
}
