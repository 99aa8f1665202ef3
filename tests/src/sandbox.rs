//! A scratch folder in which the tools run.

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

use crate::binary;

/// The standard star on a grid that runs in a moment.
pub const TINY: &str = "\
[grid]
n_r = 64
n_y = 6

[init]
noise = 1e-2

[time]
end_ks = 1

[output]
snapshot_every_ks = 0.25
bursts = []
";

/// A temporary folder, removed on drop. Commands run inside it, so relative paths work.
pub struct Sandbox(TempDir);

impl Default for Sandbox {
    fn default() -> Self {
        Self::new()
    }
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::Builder::new().prefix("ldi test ").tempdir().unwrap())
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_slice(&std::fs::read(self.path(name)).unwrap()).unwrap()
    }

    /// Copies a folder, with all that is in it, to `name`.
    pub fn copy_in(&self, folder: &Path, name: &str) {
        std::fs::create_dir_all(self.path(name)).unwrap();
        for entry in crate::file_names(folder) {
            let (from, to) = (folder.join(&entry), format!("{name}/{entry}"));
            if from.is_dir() {
                self.copy_in(&from, &to);
            } else {
                self.write(&to, std::fs::read(from).unwrap());
            }
        }
    }

    /// A command for one of the tools, not yet started.
    pub fn command(&self, tool: &str, args: &[&str]) -> Command {
        let mut command = Command::new(binary(tool));
        command.args(args).current_dir(self.root()).stdin(Stdio::null());
        command
    }

    pub fn run(&self, tool: &str, args: &[&str]) -> Finished {
        self.command(tool, args).output().unwrap().into()
    }

    /// Runs a line of shell, such as `gzip -r run`. It must succeed.
    #[track_caller]
    pub fn shell(&self, line: &str) {
        let output = Command::new("sh").args(["-ec", line]).current_dir(self.root()).output();
        Finished::from(output.unwrap()).succeeds();
    }

    /// Runs `ldi-init` on [`TINY`] with these `--set` values. It must succeed.
    pub fn init(&self, output: &str, sets: &[&str]) {
        self.write("tiny.toml", TINY);
        self.run("ldi-init", &with_sets(&["tiny.toml", "-o", output], sets)).succeeds();
    }

    /// Runs `ldi-evolve`, on one thread, with these `--set` values.
    pub fn evolve(&self, input: &str, output: &str, sets: &[&str]) -> Finished {
        self.run("ldi-evolve", &with_sets(&[input, "-o", output, "--threads", "1"], sets))
    }
}

/// `args`, then `--set` with each of `sets`.
pub fn with_sets<'a>(args: &[&'a str], sets: &[&'a str]) -> Vec<&'a str> {
    args.iter().copied().chain(sets.iter().flat_map(|&set| ["--set", set])).collect()
}

/// What a tool left behind.
#[derive(Debug)]
pub struct Finished {
    /// None if a signal killed it.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Finished {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Finished {
    #[track_caller]
    pub fn succeeds(self) -> Self {
        self.fails(0, &[])
    }

    /// Asserts the exit code, that standard error holds each of `words`, and that nothing panicked.
    #[track_caller]
    pub fn fails(self, code: i32, words: &[&str]) -> Self {
        assert_eq!(self.code, Some(code), "standard error was:\n{}", self.stderr);
        assert!(!self.stderr.contains("panicked"), "{}", self.stderr);
        self.says(words)
    }

    /// Asserts that standard error holds each of `words`.
    #[track_caller]
    pub fn says(self, words: &[&str]) -> Self {
        for word in words {
            assert!(self.stderr.contains(word), "no {word:?} in:\n{}", self.stderr);
        }
        self
    }
}
