//! Calls `ldi-plot` to draw the figures that go with `--spectrum` and `--series`.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use ldi_cli::{note, warn};

/// The names of those figures in `ldi-plot`. Each becomes a PNG file in the output folder.
pub const OVERLAY: &str = "overlay";
pub const SERIES: &str = "series";

/// Draws `figures` into `folder`. A failure is only a warning, since the tables are complete by now.
pub fn draw(figures: &[&str], folder: &Path) {
    if figures.is_empty() {
        return;
    }
    let option = |flag: &str| OsString::from_iter([flag.as_ref(), folder.as_os_str()]);
    let mut command = Command::new(plotter());
    let fault = match command.args(figures).args(["--obs=", "--output="].map(option)).output() {
        Ok(output) if output.status.success() => {
            let paths = figures.iter().map(|figure| folder.join(format!("{figure}.png")));
            return paths.for_each(|path| note!("wrote {}", path.display()));
        }
        Ok(output) => String::from_utf8_lossy(&output.stderr).trim().to_owned(),
        Err(cause) => cause.to_string(),
    };
    warn!(
        "the tables are written, but ldi-plot did not draw them ({fault}); run `ldi-plot {}` with \
         {} as --obs",
        figures.join(" "),
        folder.display()
    );
}

/// The `ldi-plot` that was installed with this tool, or else the one on the PATH.
fn plotter() -> PathBuf {
    let beside = env::current_exe().map(|tool| tool.with_file_name("ldi-plot"));
    beside.ok().filter(|path| path.is_file()).unwrap_or_else(|| "ldi-plot".into())
}
