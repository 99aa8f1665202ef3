//! The released keys, their defaults and the presets.

use ldi_model::Config;
use ldi_tests::Sandbox;
use toml::{Table, Value};

const DEFAULTS: &str = include_str!("defaults.toml");

/// The configuration that `ldi-init` makes of these arguments, with every key filled in.
fn resolved(sandbox: &Sandbox, args: &[&str]) -> Table {
    let printed = sandbox.run("ldi-init", &[args, &["--print-config"]].concat()).succeeds().stdout;
    let no_settings: [String; 0] = [];
    Config::load("printed", printed.as_bytes(), &no_settings).unwrap().to_toml().parse().unwrap()
}

fn keys_of(config: &Table) -> impl Iterator<Item = (&str, &str, &Value)> {
    config.iter().flat_map(|(table, keys)| {
        keys.as_table().unwrap().iter().map(move |(key, value)| (&**table, &**key, value))
    })
}

#[test]
fn every_released_key_is_accepted_and_keeps_its_default() {
    let sandbox = Sandbox::new();
    sandbox.write("released.toml", DEFAULTS);
    let released: Table = DEFAULTS.parse().unwrap();
    for config in [resolved(&sandbox, &[]), resolved(&sandbox, &["released.toml"])] {
        for (table, key, value) in keys_of(&released) {
            assert_eq!(config[table].get(key), Some(value), "{table}.{key}");
        }
    }
}

#[test]
fn every_released_preset_is_still_the_same_model() {
    let sandbox = Sandbox::new();
    let mut presets: Table = include_str!("presets.toml").parse().unwrap();
    for added in [include_str!("presets-0.2.0.toml"), include_str!("presets-0.3.0.toml")] {
        presets.extend(added.parse::<Table>().unwrap());
    }
    for (name, changes) in &presets {
        let config = resolved(&sandbox, &["--preset", name]);
        sandbox.write("released.toml", changes.as_table().unwrap().to_string());
        assert_eq!(config, resolved(&sandbox, &["released.toml"]), "{name}");
    }
}
