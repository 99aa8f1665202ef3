//! Checks that the output would not overwrite a valuable file.

use std::path::Path;

use ldi_cli::bad_input;
use ldi_io::StateReader;

use crate::args::Args;

/// An earlier initial state may be replaced: it costs seconds to make again. A run's files and a
/// typed configuration may not.
pub fn check(path: &Path, args: &Args) -> anyhow::Result<()> {
    let refuse = |why| Err(bad_input(format!("{}: {why}", path.display())));
    if path.to_string_lossy().ends_with('/') || (path.exists() && !path.is_file()) {
        return refuse("this is a folder or a device; give -o a file's name, such as init.nc");
    }
    let Ok(existing) = path.canonicalize() else { return Ok(()) };
    let mut inputs = args.config.iter().chain(&args.from);
    if inputs.any(|input| input.canonicalize().is_ok_and(|input| input == existing)) {
        refuse("this is also an input; give -o another name")
    } else if args.force {
        Ok(())
    } else if path.extension().is_some_and(|extension| extension == "toml") {
        refuse("this is a configuration, and -o writes NetCDF; give another name, or --force")
    } else if StateReader::open(path).is_ok_and(|s| s.provenance().source.starts_with("ldi-evolve"))
    {
        refuse("this was written by a run; give -o another name, or --force")
    } else {
        Ok(())
    }
}
