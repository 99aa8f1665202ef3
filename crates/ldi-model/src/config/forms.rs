//! The two forms of a model: a `Request`, with only the keys that were given, and a `Config`, with a
//! value for every key. Each type contains the other, so both are defined here.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt;
use std::sync::Arc;

use super::basis::Basis;
use super::errors::{Fault, Origin};
use super::gas::Gas;
use super::tables::{Boundary, Grid, Init, Lines, Output, Radiation, Star, Time};

/// A whole model. Its default is that of Sundqvist, Owocki & Puls (2018, arXiv:1710.07780).
///
/// After editing fields, call [`resolve`](Self::resolve), since some keys follow others.
/// [`source`](Self::source) says where a value came from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Config {
    /// `[star]`.
    pub star: Star,
    /// `[lines]`.
    pub lines: Lines,
    /// `[gas]`.
    pub gas: Gas,
    /// `[grid]`.
    pub grid: Grid,
    /// `[boundary]`.
    pub boundary: Boundary,
    /// `[init]`.
    pub init: Init,
    /// `[radiation]`.
    pub radiation: Radiation,
    /// `[time]`.
    pub time: Time,
    /// `[output]`.
    pub output: Output,
    pub(super) pedigree: Pedigree,
}

/// The keys that a user or a program has given, and no others.
///
/// [`resolve`](Self::resolve) turns a request into a [`Config`], in which every key has a value. A
/// key that was given always holds, even if its value is the default and a rule would change it:
///
/// ```
/// use ldi_model::config::{Request, Source};
///
/// let mut request = Request::parse("mine.toml", b"[star]\nauto = true", &[]);
/// assert!(request.resolve()?.boundary.absorber);
///
/// request.set(|config| &mut config.boundary.absorber, false);
/// let config = request.resolve()?;
/// assert!(!config.boundary.absorber);
/// assert_eq!(config.source("boundary.absorber"), Some(Source::Given));
/// assert_eq!(config.source("boundary.period_ks"), Some(Source::Derived));
/// # Ok::<(), ldi_model::config::ConfigErrors>(())
/// ```
///
/// A request collects its faults, so that `resolve` can report all of them at once.
#[derive(Clone, Debug)]
pub struct Request {
    /// The name that messages use for the file.
    pub(super) name: String,
    /// The given values. All other keys hold their defaults.
    pub(super) values: Config,
    /// Where each given key came from.
    pub(super) origins: HashMap<&'static str, Origin>,
    /// Keys whose value was refused. They hold their defaults as placeholders, so checks must ignore
    /// them.
    pub(super) refused: HashSet<&'static str>,
    pub(super) faults: Vec<Fault>,
    /// A hint for each given number that may be in another unit or convention.
    pub(super) slips: BTreeMap<&'static str, String>,
    /// Whether the file gives a `grid.n_r` that equals the number of rows implied by its
    /// `grid.outer_rstar`. If so, an override of another key may change the number of rows without
    /// causing a conflict. This is computed just before the first override is applied, and is false
    /// until then.
    pub(super) file_agrees_on_rows: bool,
    /// How many overrides there have been.
    pub(super) overrides: usize,
}

/// How a request was resolved.
pub(super) struct Resolution {
    pub request: Request,
    /// The resolved values. A field of the `Config` that differs from these has been edited since.
    pub values: Config,
    /// The keys that kept the value that they were given.
    pub origins: HashMap<&'static str, Origin>,
    /// The keys that were derived from other keys, each with what it was derived from.
    pub bases: HashMap<&'static str, Basis>,
}

/// The resolution that a `Config` came from; `None` for `Config::default()` and its edits.
#[derive(Clone, Default)]
pub(super) struct Pedigree(pub Option<Arc<Resolution>>);

/// Two models with the same values are the same, however the values came about.
impl PartialEq for Pedigree {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Pedigree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("..")
    }
}
