//! How far a figure of the structured wind hangs on the draw of the patches and on the window.
//!
//! A view of one block of time shows what the box's gas does to it. The wind beyond the box, the
//! line's strength and the X-rays' sources are found from the window too. Their part is that in the
//! micro-clumped wind, with each block left out in turn.

use crate::bundles::Probe;
use crate::error::Refusal;
use crate::estimate::{Estimate, Missing, Value, finite, scatter};
use crate::mdot_factor::mdot_factor;
use crate::scene::{Scene, Views};
use crate::sphere::{RadialWind, Winds};
use crate::transfer::Light;

/// The spherical winds have fewer rays, so that even a smooth run misses a factor of 1 by this share.
const FACTOR_ACCURACY: f64 = 0.003;

/// One figure of a line's light.
pub type Measure<L> = fn(&L, &Scene, &Light) -> f64;
/// Gives as much of a spherical wind's light as the figures need.
type Trace<'a> = fn(&Scene<'a>, &RadialWind, &dyn Probe) -> Light;

/// One line in the structured wind.
pub struct Sampling<'a, L> {
    pub scene: &'a Scene<'a>,
    pub line: &'a L,
    pub views: &'a Views,
    /// The mean of the views.
    pub light: Light,
    trace: Trace<'a>,
    rests: Result<Vec<Rest<'a, L>>, Missing>,
}

/// The window without one block of time.
struct Rest<'a, L> {
    scene: Scene<'a>,
    line: L,
    /// Of its micro-clumped wind.
    light: Light,
    /// The same, with all but the box's gas as in the whole window.
    light_of_box: Light,
}

impl<'a, L: Probe> Sampling<'a, L> {
    /// `make` is what has made the `line` of the whole window.
    pub fn new(
        scene: &'a Scene<'a>,
        views: &'a Views,
        line: &'a L,
        make: fn(&Scene) -> Result<L, Refusal>,
        trace: Trace<'a>,
    ) -> Self {
        let rest = |block| {
            let rest = scene.without(block)?;
            let (own, Winds { nodes, micro, .. }) = (make(&rest)?, &rest.winds);
            let light = trace(&rest, micro, &own);
            let light_of_box = trace(scene, &micro.continued_by(&scene.winds.micro, nodes), line);
            Ok::<_, Refusal>(Rest { scene: rest, line: own, light, light_of_box })
        };
        let rests = (0..views.by_block.len()).map(rest).collect::<Result<_, _>>();
        let (mut light, share) = (Light::dark(line.line().rows), views.whole_window.len() as f64);
        views.whole_window.iter().for_each(|view| light.add(view, [share.recip(); 2]));
        Self { scene, line, views, light, trace, rests: rests.map_err(|_| Missing::Unsteady) }
    }

    pub fn error(&self, measure: Measure<L>) -> Value {
        self.error_apart_from(measure, |_| 0.0)
    }

    /// The factor on the density of one spherical wind at which it has the structured wind's figure.
    /// That wind is made of the same window, so what a block does to both cancels.
    pub fn mdot_factor(&self, measure: Measure<L>, pick: fn(&Winds) -> &RadialWind) -> Estimate {
        let with = |scene: &Scene<'a>, line: &L, factor: f64| {
            measure(line, scene, &(self.trace)(scene, &pick(&scene.winds).scaled(factor), line))
        };
        let value = finite(measure(self.line, self.scene, &self.light));
        let per_unit_error = Estimate { value, error: Ok(1.0) };
        let found = mdot_factor(per_unit_error, |factor| with(self.scene, self.line, factor));
        let Ok(factor) = found.value else { return found };
        let error = self.error_apart_from(measure, |rest| with(&rest.scene, &rest.line, factor));
        let error = error.and_then(|error| Ok(error * found.error?));
        Estimate { error: error.map(|error| error.max(FACTOR_ACCURACY * factor)), ..found }
    }

    /// The error of a figure less another, which `other` gives without each block. The blocks scatter
    /// by the patches' noise too, so their error and the views' are not added.
    fn error_apart_from(&self, measure: Measure<L>, other: impl Fn(&Rest<'a, L>) -> f64) -> Value {
        let Views { whole_window, by_block } = self.views;
        let figure = |light| measure(self.line, self.scene, light);
        let by_view: Vec<_> = whole_window.iter().map(figure).collect();
        let of_views = scatter(&by_view)? / (by_view.len() as f64).sqrt();
        if by_block.len() < 2 {
            return Err(Missing::OneSnapshot);
        }
        let unseen = |rest: &Rest<'a, L>| {
            let whole = measure(&rest.line, &rest.scene, &rest.light);
            whole - measure(self.line, self.scene, &rest.light_of_box) - other(rest)
        };
        let without: Vec<_> = self.rests.as_ref().map_err(|&why| why)?.iter().map(unseen).collect();
        let (blocks, freedom) = (|| by_block.iter().zip(&without), by_block.len() as f64 - 1.0);
        let middle = blocks().map(|((_, share), rest)| (1.0 - share) * rest).sum::<f64>() / freedom;
        // Leaving a block out moves the rest the other way, by less.
        let alone = blocks().map(|((light, share), rest)| {
            (figure(light) - (rest - middle) * (1.0 - share) / share, share)
        });
        let mean: f64 = alone.clone().map(|(value, share)| share * value).sum();
        let squares: f64 = alone.map(|(value, share)| share * (value - mean).powi(2)).sum();
        Ok(finite((squares / freedom).sqrt())?.max(of_views))
    }
}
