//! Finds the tools. Cargo builds only a package's own binaries for its tests, so we ask for them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

/// The root of the checkout.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The path of a tool, freshly built in the profile of the running test.
/// If `LDI_BIN_DIR` is set, the tool is taken from that folder instead.
pub fn binary(tool: &str) -> PathBuf {
    static BUILT: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if let Some(folder) = std::env::var_os("LDI_BIN_DIR") {
        return repository().join(folder).join(tool);
    }
    // A test runs as TARGET/PROFILE/deps/NAME.
    let test = std::env::current_exe().unwrap();
    let folder = test.ancestors().nth(2).unwrap();
    let mut built = BUILT.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    if !built.contains(tool) {
        build(tool, folder);
        built.insert(tool.into());
    }
    folder.join(tool)
}

fn build(tool: &str, folder: &Path) {
    let profile = folder.file_name().unwrap().to_str().unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    // `--workspace --examples` selects the same features as `cargo test`, so no library is built twice.
    cargo.current_dir(repository()).args(["build", "--workspace", "--examples", "--bin", tool]);
    cargo.args(["--profile", if profile == "debug" { "dev" } else { profile }]);
    cargo.arg("--target-dir").arg(folder.parent().unwrap());
    if ldi_io::STATIC_NETCDF {
        cargo.args(["--features", "ldi-io/static"]);
    }
    // Build scripts that watch these would run again, here and in the next `cargo test`.
    for (name, _) in std::env::vars_os() {
        if ["CARGO_PKG_", "CARGO_MANIFEST_"].iter().any(|p| name.to_string_lossy().starts_with(p)) {
            cargo.env_remove(name);
        }
    }
    let output = cargo.output().expect("cargo should start");
    assert!(
        output.status.success(),
        "cannot build {tool}:\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
}
