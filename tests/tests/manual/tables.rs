//! Each kind of table, as Markdown.

use ldi_io::Table;
use ldi_model::Config;
use ldi_model::config::Key;
use ldi_spectra::Settings;
use ldi_tests::Sandbox;
use netcdf::AttributeValue;

const FLAGS_OF_EVERY_TOOL: [&str; 4] = ["--help", "--version", "--completions", "--man-page"];

pub fn make(request: &str, sandbox: &Sandbox) -> String {
    match request.split(' ').collect::<Vec<_>>()[..] {
        ["keys"] => keys(Config::KEYS.iter()),
        ["settings", ref names @ ..] => keys(names.iter().map(|&name| {
            Settings::KEYS.iter().find(|key| key.name == name).expect("no such setting")
        })),
        ["flags", tool] => markdown(["option", "meaning"], flags(tool, sandbox)),
        ["columns", file] => columns(file, sandbox),
        ["files", folder, ref names @ ..] => files(folder, names, sandbox),
        ["variables", file] => variables(file, sandbox),
        _ => panic!("there is no table `{request}`"),
    }
}

fn markdown<const N: usize>(
    header: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let line = |cells: [String; N]| format!("| {} |\n", cells.join(" | "));
    let rule = format!("{}|\n", "|---".repeat(N));
    line(header.map(String::from)) + &rule + &rows.into_iter().map(line).collect::<String>()
}

fn keys<'a, T: Default + 'a>(keys: impl Iterator<Item = &'a Key<T>>) -> String {
    let row = |Key { name, about, unit, slot, .. }: &Key<T>| {
        let mut defaults = T::default();
        let slot = slot(&mut defaults);
        let [name, default] = [name, &*slot.to_toml()]
            .map(|text| if text.is_empty() { String::new() } else { format!("`{text}`") });
        [name, default, unit.to_string(), slot.allowed(), about.to_string()]
    };
    markdown(["key", "default", "unit", "allowed", "meaning"], keys.map(row))
}

/// Each of a tool's own flags, with what `-h` says of it.
pub fn flags(tool: &str, sandbox: &Sandbox) -> Vec<[String; 2]> {
    let help = sandbox.run(tool, &["-h"]).succeeds().stdout;
    let lines = help.lines().map(str::trim).filter(|line| line.starts_with('-'));
    let row = |line: &str| {
        let (usage, meaning) = line[line.find("--").unwrap()..].split_once("  ").unwrap();
        let flag = usage.split(' ').next().unwrap();
        let meaning = meaning.trim().replace("possible values", "one of");
        (!FLAGS_OF_EVERY_TOOL.contains(&flag)).then(|| [format!("`{flag}`"), meaning])
    };
    lines.filter_map(row).collect()
}

fn columns(file: &str, sandbox: &Sandbox) -> String {
    let table = Table::read(&sandbox.path(file)).unwrap();
    let rows = table.columns().iter().map(|it| [format!("`{}`", it.name), it.description.clone()]);
    markdown(["column", "content"], rows)
}

fn files(folder: &str, names: &[&str], sandbox: &Sandbox) -> String {
    let row = |name: &&str| {
        let table = Table::read(&sandbox.path(&format!("{folder}/{name}.parquet"))).unwrap();
        let columns: Vec<_> = table.columns().iter().map(|it| format!("`{}`", it.name)).collect();
        [format!("`{name}.parquet`"), columns.join(", ")]
    };
    markdown(["file", "columns"], names.iter().map(row))
}

/// The gas first, the integrals last, and without the hashes, which only the tools read.
fn variables(file: &str, sandbox: &Sandbox) -> String {
    ldi_io::prepare_hdf5();
    let file = netcdf::open(sandbox.path(file)).unwrap();
    let mut all: Vec<_> = file.variables().filter(|it| !it.name().contains("_hash")).collect();
    all.sort_by_key(|it| (it.name().starts_with("integral_"), it.dimensions().len() < 4));
    let rows = all.iter().map(|variable| {
        let axes: Vec<_> = variable.dimensions().iter().map(|axis| axis.name()).collect();
        let Some(Ok(AttributeValue::Str(content))) = variable.attribute_value("long_name") else {
            panic!("{} has no long_name", variable.name());
        };
        [format!("`{}({})`", variable.name(), axes.join(",")), content]
    });
    markdown(["variable", "content"], rows)
}
