//! The broadened model over an observed spectrum, with the residuals.

use anyhow::Result;

use super::labels::{remarks, scope};
use super::line_axis::{FLUX, abscissa, line_title, lines_with};
use super::needs::Obstacle;
use super::observables::{WINDS, broadening, strength};
use crate::draw::color::{BLACK, GREY};
use crate::draw::page::Page;
use crate::draw::text::Text;
use crate::input::Inputs;
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::Proportions;
use crate::layout::numbers::with_error;
use crate::layout::series::{Series, Shape};
use crate::options::{FigureOptions, ProfileAxis};

/// The data are paler than the models, so that their noise hides no model.
const OBSERVED: [u8; 3] = [165, 165, 165];

pub fn compared(inputs: &Inputs) -> Option<Obstacle> {
    let is_absent = lines_with(inputs.obs.as_ref()?, "_comparison").is_empty();
    is_absent.then_some(Obstacle::Impossible("it needs ldi-observe --spectrum"))
}

pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let obs = inputs.obs()?;
    let mut page = Page::new(options.width(), &scope(obs, broadening(obs)));
    for line in lines_with(obs, "_comparison") {
        let table = obs.table(&format!("{line}_comparison"))?;
        let (title, x) = abscissa(&table, options, ProfileAxis::Wavelength)?;
        let observed = Series::line(&x, &table.column("flux_observed")?, OBSERVED);
        let mut fluxes = Chart::new(Axis::linear(&title), Axis::linear(FLUX))
            .with(observed.sized(0.7).named("observed"));
        // Only in Hα does the micro-clumped wind differ from the smooth one. The structured wind is on top.
        for (wind, name, color, shape) in WINDS[..if line == "halpha" { 3 } else { 2 }].iter().rev()
        {
            let model = Series::line(&x, &table.column(&format!("flux_{wind}"))?, *color);
            fluxes.series.push(model.shaped(*shape).named(name));
        }
        let zero = Series::line(&[x[0], x[x.len() - 1]], &[0.0; 2], BLACK).shaped(Shape::Dashed);
        let residuals = Chart::new(Axis::linear(&title), Axis::linear("observed − structured"))
            .with(Series::line(&x, &table.column("residual")?, GREY).sized(0.7))
            .with(zero.sized(0.6));

        let number = |key: &str| obs.number(&format!("{line}_comparison.{key}"));
        let widths = number("observed_width_angstrom").zip(number("width_angstrom.structured"));
        let widths = widths.map(|(observed, model)| {
            let observed = with_error(observed, number("observed_width_angstrom_error"), 3);
            format!(
                "$W$_{{λ}} = {observed} Å observed, {} Å structured",
                with_error(model, None, 3)
            )
        });
        let name = Text::plain(&format!("{};  ", line_title(obs, line)));
        page = page.with_paragraph(&(name + remarks([strength(obs, line), widths]))).with_charts(
            vec![fluxes, residuals],
            1,
            Proportions::Wide(0.28),
        )?;
    }
    Ok(page)
}
