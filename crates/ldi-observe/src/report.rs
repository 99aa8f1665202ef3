//! The results from which the output files and the terminal overview are made.

use ldi_io::RunSnapshots;
use ldi_model::units::KS;
use ldi_spectra::{Observation, Observer, Quantity, Settings};

use crate::window::Window;

pub struct Report<'a> {
    pub run: &'a RunSnapshots,
    pub window: &'a Window,
    /// The user's name for the run.
    pub label: String,
    pub settings: Settings,
    /// The files of --spectrum and --photosphere.
    pub spectrum: Option<String>,
    pub photosphere: Option<String>,
    pub wind: Vec<Quantity>,
    pub observations: Vec<Observation>,
    pub warnings: Vec<String>,
}

impl<'a> Report<'a> {
    pub fn new(
        run: &'a RunSnapshots,
        window: &'a Window,
        observer: &Observer,
        observations: Vec<Observation>,
        label: String,
    ) -> Self {
        let mut warnings: Vec<_> =
            window.health.concerns().map(|check| check.to_string()).collect();
        warnings.extend(window.warnings.iter().cloned().chain(observer.warnings()));
        warnings.extend(observations.iter().flat_map(|one| one.warnings.iter().cloned()));
        let (settings, wind) = (observer.resolved_settings(), observer.wind());
        let [spectrum, photosphere] =
            [observer.spectrum, observer.photosphere].map(|file| Some(file?.name.clone()));
        Self { run, window, label, settings, spectrum, photosphere, wind, observations, warnings }
    }

    pub fn dimensions(&self) -> usize {
        self.run.config().grid.dimensions()
    }

    /// The times of the first and the last snapshot used.
    pub fn window_s(&self) -> [f64; 2] {
        let times = &self.window.times_s;
        [times[0], times[times.len() - 1]]
    }

    /// Such as "2D, 76 snapshots, 250 to 400 ks, 4 views".
    pub fn scope(&self) -> String {
        let counted = |count: usize, noun: &str| {
            format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
        };
        let [from, to] = self.window_s().map(|time| (time / KS) as f32);
        let snapshots = counted(self.window.times_s.len(), "snapshot");
        let views = counted(self.settings.sphere.views, "view");
        format!("{}D, {snapshots}, {from} to {to} ks, {views}", self.dimensions())
    }

    /// Each object of the summary: its name, its name for a reader, and its numbers.
    pub fn groups(&self) -> impl Iterator<Item = (&str, &str, &[Quantity])> {
        let observed =
            self.observations.iter().map(|one| (&*one.name, &*one.title, &one.quantities[..]));
        [("wind", "Wind", &self.wind[..])].into_iter().chain(observed)
    }
}
