//! Helpers for the tests that drive the real binaries.
//!
//! ```no_run
//! let sandbox = ldi_tests::Sandbox::new();
//! sandbox.init("init.nc", &["grid.n_y=4"]);
//! sandbox.run("ldi-evolve", &["init.nc", "-o", "run"]).succeeds();
//! sandbox.run("ldi-evolve", &["absent.nc", "-o", "run"]).fails(2, &["absent.nc"]);
//! ```

mod binaries;
mod compare;
mod process;
mod rewrite;
mod sandbox;

pub use binaries::{binary, repository};
pub use compare::{assert_same_run, file_names};
pub use process::{Running, after_shell, send_signal};
pub use rewrite::{Combine, average, keep_all, open_to_edit, rewrite_states};
pub use sandbox::{Finished, Sandbox, TINY, with_sets};
