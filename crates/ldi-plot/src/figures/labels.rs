//! The words that several figures share.

use crate::draw::color::{BLACK, GREEN, RED, Rgb};
use crate::draw::page::Page;
use crate::draw::text::{Text, math};
use crate::input::Summary;
use crate::layout::numbers::interval;
use crate::options::FigureOptions;

pub const RADIUS: &str = "$r$/$R$_{∗}";
pub const TIME: &str = "$t$ (ks)";
pub const SPEED: &str = "$v$_{r} (km s^{−1})";
pub const CLUMPING: &str = "clumping factor $f$_{cl}";
pub const SICK: &str = "NOT healthy";

/// The directions of the correlations: their names in the files and in legends, and their colours.
pub const DIRECTIONS: [(&str, &str, Rgb); 3] =
    [("lateral", "lateral, $y$", BLACK), ("z", "lateral, $z$", GREEN), ("radial", "radial", RED)];

/// Joins remarks into a heading, for what a reader could not tell from the axes.
pub fn remarks(parts: impl IntoIterator<Item = Option<String>>) -> Text {
    math(&parts.into_iter().flatten().collect::<Vec<_>>().join(";  "))
}

/// Such as "250–400 ks".
pub fn window((from, to): (f64, f64)) -> String {
    format!("{} ks", interval(from, to, 3))
}

/// Says that `things` are those of the band of radii.
pub fn in_band(stats: &Summary, things: &str) -> Option<String> {
    let (from, to) = stats.band();
    Some(format!("{things} at {}\u{a0}$R$_{{∗}}", interval(from, to, 4)))
}

/// The times that a summary covers, a remark, and any doubt about the run. A figure travels
/// without its report, so it carries the doubt itself.
pub fn scope(summary: &Summary, remark: Option<String>) -> Text {
    let unsteady = (*summary.get("steady") == false).then(|| "not yet steady".into());
    let sick = summary.is_sick().then(|| format!("the run is {SICK}"));
    remarks([Some(format!("$t$ = {}", window(summary.window_ks))), remark, unsteady, sick])
}

/// A page that is headed by the [`scope`].
pub fn page_about(summary: &Summary, remark: Option<String>, options: &FigureOptions) -> Page {
    Page::new(options.width(), &scope(summary, remark))
}
