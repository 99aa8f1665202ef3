//! Every shipped model.

use std::fs;

use ldi_io::StateReader;
use ldi_model::Config;
use ldi_tests::{Sandbox, file_names, repository, with_sets};

/// The name and the text of each file in `configs/`.
fn shipped() -> Vec<(String, String)> {
    let folder = repository().join("configs");
    let models: Vec<_> = file_names(&folder)
        .iter()
        .filter_map(|file| Some((file.strip_suffix(".toml")?, folder.join(file))))
        .map(|(name, path)| (name.to_owned(), fs::read_to_string(path).unwrap()))
        .collect();
    assert!(models.iter().any(|(name, _)| name == "paper"));
    models
}

fn load(name: &str, text: &str) -> Config {
    Config::load(name, text.as_bytes(), &[]).unwrap()
}

#[test]
fn every_config_is_a_described_preset_that_draws_no_warning() {
    let sandbox = Sandbox::new();
    let list = sandbox.run("ldi-init", &["--list-presets"]).succeeds().stdout;
    assert_eq!(list.lines().count(), shipped().len());
    assert!(list.starts_with("wind "), "{list}");
    for (name, text) in shipped() {
        let description = text.lines().next().unwrap().strip_prefix("# ").expect(&name);
        let is_listed =
            |line: &str| line.starts_with(&format!("{name} ")) && line.ends_with(description);
        assert!(list.lines().any(is_listed), "{name}");
        let printed = sandbox.run("ldi-init", &["--preset", &name, "--print-config"]).succeeds();
        assert_eq!(load(&name, &printed.stdout), load(&name, &text));
        let is_superseded =
            ["wind-", "star"].iter().any(|old| name.starts_with(old)) || name == "resolved";
        let note = format!("note: the preset `{name}` is superseded by `");
        assert_eq!(
            printed.stderr.lines().count(),
            usize::from(is_superseded),
            "{}",
            printed.stderr
        );
        assert!(printed.stderr.lines().all(|line| line.starts_with(&note)), "{}", printed.stderr);
        if name == "paper" {
            assert_eq!(load(&name, &text), Config::default());
        }
    }
}

#[test]
fn every_config_runs_when_shortened_and_narrowed() {
    for (name, text) in shipped() {
        let (sandbox, config) = (Sandbox::new(), load(&name, &text));
        let grid = &config.grid;
        let (n_r, n_y) = (grid.n_r.min(200), grid.n_y.min(4));
        let mut sets = vec![
            format!("grid.n_r={n_r}"),
            format!("grid.n_y={n_y}"),
            format!("grid.n_z={}", grid.n_z.min(3)),
            format!("init.settle_ks={}", config.init.settle_ks.min(1.0)),
            "time.end_ks=1".to_owned(),
            "output.snapshot_every_ks=1".to_owned(),
            "output.bursts=[]".to_owned(),
        ];
        // Its trial runs take seconds however short the model is, and `targets.rs` tests them.
        if config.boundary.stirring {
            sets.push(format!("grid.riding_speed_kms={}", grid.riding_speed_kms));
            sets.push(format!("grid.riding_beta={}", grid.riding_beta));
        }
        if config.boundary.wavelength_rstar > 0.0 {
            sets.push(format!("boundary.wavelength_rstar={}", n_y as f64 * grid.spacing_rstar));
        }
        let sets: Vec<&str> = sets.iter().map(String::as_str).collect();
        sandbox
            .run("ldi-init", &with_sets(&["--preset", &name, "-o", "init.nc"], &sets))
            .succeeds();
        sandbox.evolve("init.nc", "run", &[]).succeeds();

        // In 2 ks the gas has moved, but the wind has not yet changed its character.
        let last = StateReader::open(&sandbox.path("run/snapshots/000001.nc")).unwrap();
        let change = last.read_all().unwrap().v_r[[n_r - 1, 0, 0]] / last.smooth().v[n_r - 1];
        assert!((change - 1.0).abs() > 1e-6 && (0.5..2.0).contains(&change), "{name}: {change}");
    }
}
