//! Records the commit that the tools are built from.

use std::path::Path;
use std::process::Command;

const ROOT: &str = "../..";
const SOURCES: [&str; 4] = ["crates", "configs", "Cargo.toml", "Cargo.lock"];

fn git(args: &[&str]) -> Option<String> {
    // Without its own .git, the tree may lie inside some other project's repository.
    if !Path::new(ROOT).join(".git").exists() {
        return None;
    }
    let mut git = Command::new("git");
    let output = git.arg("--no-optional-locks").args(args).current_dir(ROOT).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn main() {
    let head = ["HEAD", "logs/HEAD"].map(|file| git(&["rev-parse", "--git-path", file]));
    for path in SOURCES.into_iter().chain(head.iter().flatten().map(String::as_str)) {
        let path = Path::new(ROOT).join(path);
        if path.exists() {
            println!("cargo::rerun-if-changed={}", path.display());
        }
    }
    let commit = git(&["rev-parse", "--short=12", "HEAD"]).unwrap_or_else(|| "unknown".to_owned());
    let changes = git(&[&["status", "--porcelain", "--"], &SOURCES[..]].concat());
    let mark = if changes.is_some_and(|changes| !changes.is_empty()) { "-modified" } else { "" };
    println!("cargo::rustc-env=LDI_COMMIT={commit}{mark}");
}
