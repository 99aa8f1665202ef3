//! The standard error of a quantity that is measured in the structured wind's profile.
//!
//! Two things are random: the draw of the patches, and the finite time window.
//!
//! - The error of the draw is the standard error of the mean over the views.
//! - For the error of the window, the window is cut into blocks of time, and each block is viewed
//!   alone (batch means). A block's view changes only the gas, though. The β law, the line's opacity
//!   and the X-ray emissivity also come from the window. Their part is found by a jackknife: each
//!   block is dropped in turn, and the micro-clumped wind of the remaining blocks is traced.
//!
//! The blocks' scatter contains the noise of the draw too, so the larger of the two errors is
//! reported, and not their sum.

use crate::bundles::Probe;
use crate::error::Refusal;
use crate::estimate::{Estimate, Missing, Value, finite, scatter};
use crate::mdot_factor::mdot_factor;
use crate::scene::{Aperture, Scene, Views};
use crate::sphere::{RadialWind, Winds};
use crate::transfer::Light;

/// The least relative error of an Ṁ factor. The spherical winds are traced with fewer rays than the
/// structured wind, so that even a smooth run misses a factor of 1 by this much.
const FACTOR_ACCURACY: f64 = 0.003;

/// Reads one number, such as an equivalent width, from the light of a line.
pub type Measure<L> = fn(&L, &Scene, &Light) -> f64;

/// One line in the structured wind, with the data needed to estimate the errors of its measures.
pub struct Sampling<'a, L> {
    pub scene: &'a Scene<'a>,
    pub line: &'a L,
    pub views: &'a Views,
    /// The mean of the views.
    pub light: Light,
    /// The rays that the line's measures depend on.
    aperture: Aperture,
    /// One for each block of time.
    jackknife: Result<Vec<JackknifeSample<'a, L>>, Missing>,
}

/// The window without one block of time.
struct JackknifeSample<'a, L> {
    scene: Scene<'a>,
    line: L,
    /// The light of this sample's micro-clumped wind.
    light: Light,
    /// The light of the same gas, but with the β law and the line of the whole window. This is the
    /// part of the change that a block's view already shows.
    light_of_gas_alone: Light,
}

impl<'a, L: Probe> Sampling<'a, L> {
    /// `make_line` builds the same `line` for another time window.
    pub fn new(
        scene: &'a Scene<'a>,
        views: &'a Views,
        line: &'a L,
        make_line: impl Fn(&Scene) -> Result<L, Refusal>,
        aperture: Aperture,
    ) -> Self {
        let Winds { nodes, micro, continuation, .. } = &scene.winds;
        let without = |block| {
            let sample = scene.without(block)?;
            let sample_line = make_line(&sample)?;
            let gas = continuation.apply(nodes, &sample.winds.micro, micro);
            Ok::<_, Refusal>(JackknifeSample {
                light: sample.rough(aperture, &sample.winds.micro, &sample_line),
                light_of_gas_alone: scene.rough(aperture, &gas, line),
                scene: sample,
                line: sample_line,
            })
        };
        let jackknife = (0..views.by_block.len()).map(without).collect::<Result<_, _>>();
        let jackknife = jackknife.map_err(|_| Missing::Unsteady);
        let (mut light, count) = (Light::dark(line.line().rows), views.whole_window.len() as f64);
        views.whole_window.iter().for_each(|view| light.add(view, [count.recip(); 2]));
        Self { scene, line, views, light, aperture, jackknife }
    }

    pub fn error(&self, measure: Measure<L>) -> Value {
        self.error_of_difference(measure, |_| 0.0)
    }

    /// Finds the factor on the density at which the spherical wind chosen by `pick` gives the same
    /// `measure` as the structured wind. Both winds come from the same time window, so a fluctuation
    /// that they share does not add to the factor's error.
    pub fn mdot_factor(&self, measure: Measure<L>, pick: fn(&Winds) -> &RadialWind) -> Estimate {
        let (scene, line, aperture) = (self.scene, self.line, self.aperture);
        let value = finite(measure(line, scene, &self.light));
        let scaled = |factor: f64| pick(&scene.winds).scaled(factor);
        // With an error of 1 in the measure, the factor's error is its derivative by the measure.
        let rough = mdot_factor(Estimate { value, error: Ok(1.0) }, |factor| {
            measure(line, scene, &scene.rough(aperture, &scaled(factor), line))
        });
        let (Ok(goal), Ok(factor)) = (value, rough.value) else { return rough };
        // One Newton step with the full set of rays removes the quadrature error of the rough
        // solution.
        let miss = goal - measure(line, scene, &scene.spherical(aperture, &scaled(factor), line));
        let factor = factor + rough.error.map_or(0.0, |derivative| derivative * miss);
        let error = self.error_of_difference(measure, |JackknifeSample { scene, line, .. }| {
            measure(line, scene, &scene.rough(aperture, &pick(&scene.winds).scaled(factor), line))
        });
        let error = error.and_then(|error| Ok(error * rough.error?));
        let error = error.map(|error| error.max(FACTOR_ACCURACY * factor));
        Estimate { value: finite(factor), error }
    }

    /// The standard error of `measure` minus another quantity, which `subtracted` gives for each
    /// jackknife sample.
    fn error_of_difference(
        &self,
        measure: Measure<L>,
        subtracted: impl Fn(&JackknifeSample<'a, L>) -> f64,
    ) -> Value {
        let Views { whole_window, by_block } = self.views;
        let measured = |light| measure(self.line, self.scene, light);
        let by_view: Vec<_> = whole_window.iter().map(measured).collect();
        let error_of_draw = scatter(&by_view)? / (by_view.len() as f64).sqrt();
        if by_block.len() < 2 {
            return Err(Missing::OneSnapshot);
        }
        let missed_by_views = |sample: &JackknifeSample<'a, L>| {
            let gas_alone = measure(self.line, self.scene, &sample.light_of_gas_alone);
            measure(&sample.line, &sample.scene, &sample.light) - gas_alone - subtracted(sample)
        };
        let samples = self.jackknife.as_ref().map_err(|&why| why)?;
        let missed: Vec<_> = samples.iter().map(missed_by_views).collect();
        let (blocks, freedom) = (|| by_block.iter().zip(&missed), by_block.len() as f64 - 1.0);
        let centre = blocks().map(|((_, weight), x)| (1.0 - weight) * x).sum::<f64>() / freedom;
        // Jackknife: dropping a block of weight w shifts the mean by −w/(1 − w) times that block's
        // deviation. Inverting this gives the deviation, which is added to the block's own view.
        let by_block = blocks().map(|((light, weight), missed)| {
            (measured(light) - (missed - centre) * (1.0 - weight) / weight, weight)
        });
        let mean: f64 = by_block.clone().map(|(value, weight)| weight * value).sum();
        let variance: f64 = by_block.map(|(value, weight)| weight * (value - mean).powi(2)).sum();
        Ok(finite((variance / freedom).sqrt())?.max(error_of_draw))
    }
}
