//! The benchmark of release 0.3.0, built from the history, to measure against in the same run.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use ldi_simd::InstructionSet;

use crate::case::{Case, HOT_COARSE, LINE};
use crate::clumped::{Model, PAPER, PAPER_CONVERGED, WIND, WIND_2D};

pub const VERSION: &str = "0.3.0";
const COMMIT: &str = "559651483822";
/// The release's models, in its order.
const MODELS: [Model; 3] = [WIND_2D, PAPER_CONVERGED, PAPER];

/// The number of the release's case that stands against ours, if it has one. `wind` stands against `wind-2d`.
pub fn index_of(case: Case) -> Option<usize> {
    let sets = InstructionSet::available();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    // Its cases are each model in each set, then its thread counts, and then its variants.
    let thread_counts = cores.ilog2() as usize + usize::from(!cores.is_power_of_two());
    let variants = MODELS.len() * sets.len() + thread_counts;
    match case.keys {
        "" if case.threads == 1 => {
            let model = if case.model == WIND { WIND_2D } else { case.model };
            let set = sets.iter().position(|&set| set == case.set)?;
            Some(MODELS.len() * set + MODELS.iter().position(|&other| other == model)?)
        }
        LINE => Some(variants + 1),
        HOT_COARSE => Some(variants + 3),
        _ => None,
    }
}

/// Builds it under target/tmp, or finds it there. It gets the same clumped winds.
pub fn benchmark() -> Result<PathBuf, String> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("release-{COMMIT}"));
    let (manifest, target) = (folder.join("crates/ldi-solver/Cargo.toml"), folder.join("target"));
    let say = |error: std::io::Error| format!("{}: {error}", folder.display());
    std::fs::create_dir_all(target.join("tmp")).map_err(say)?;
    if !manifest.exists() {
        let archive = folder.join("source.tar");
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
        output(
            Command::new("git").current_dir(root).args(["archive", COMMIT, "-o"]).arg(&archive),
        )?;
        output(Command::new("tar").current_dir(&folder).arg("-xf").arg(&archive))?;
        // This benchmark does not use criterion, which would triple the time to build it.
        replace(&manifest, "criterion.workspace = true", "").map_err(say)?;
        // Its hot gas gets the real lines, as ours has.
        let cases = folder.join("crates/ldi-solver/benches/step/case.rs");
        replace(&cases, " lines.q_max=8", "").map_err(say)?;
    }
    for model in MODELS {
        let copy = target.join("tmp").join(model.path().file_name().unwrap_or_default());
        std::fs::copy(model.path(), copy).map_err(say)?;
    }

    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(&folder).env("CARGO_TARGET_DIR", &target);
    cargo.args("bench -p ldi-solver --bench step --no-run --message-format json".split(' '));
    let messages = output(&mut cargo)?;
    let program = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        message["executable"].as_str().map(PathBuf::from)
    };
    messages.lines().find_map(program).ok_or_else(|| "cargo built no benchmark".into())
}

fn replace(file: &Path, old: &str, new: &str) -> std::io::Result<()> {
    std::fs::write(file, std::fs::read_to_string(file)?.replace(old, new))
}

fn output(command: &mut Command) -> Result<String, String> {
    match command.stderr(Stdio::inherit()).output() {
        Ok(output) if output.status.success() => Ok(String::from_utf8_lossy(&output.stdout).into()),
        Ok(output) => Err(format!("{command:?} ended with {}", output.status)),
        Err(error) => Err(format!("{command:?}: {error}")),
    }
}
