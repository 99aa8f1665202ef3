//! Converts between temperatures in K and the solver's variables `heat` and `peak`. A round trip is exact.

use std::ops::Range;

use ldi_hydro::{COLDEST, HOTTEST, Hydro};
use ldi_model::Heat;
use ndarray::Array3;

/// The solver's own values may pass its limits by a rounding error, and must come back unchanged.
const SLACK: f64 = 1.001;

/// Temperatures beyond the solver's range are clamped to it.
pub(crate) fn load(hydro: &mut Hydro, floor_k: f64, first_row: usize, given: &Heat) {
    let (slab, (rows, n_y, n_z)) = (hydro.slab(), given.temperature.dim());
    assert!(
        slab.rows.start <= first_row && first_row + rows <= slab.rows.end,
        "the rows belong to another rank"
    );
    assert!(
        [n_y, n_z] == slab.shape[1..] && given.temperature_hot.dim() == (rows, n_y, n_z),
        "the temperatures are not as wide as the grid"
    );
    let (cells, state) = (slab.cells(first_row..first_row + rows), hydro.state_mut());
    // Not `min`, which would hide a NaN.
    let excess = |kelvin: f64| (kelvin / floor_k - 1.0).clamp(0.0, SLACK * f64::from(HOTTEST));
    for (cell, (&mean, &hot)) in cells.zip(given.temperature.iter().zip(&given.temperature_hot)) {
        let (mean, peak) = match (excess(mean), excess(hot)) {
            (mean, _) if mean * SLACK < COLDEST.into() => (0.0, 0.0),
            (mean, peak) if peak * SLACK < mean => (mean, mean),
            both => both,
        };
        state.heat[0][cell] = (mean * f64::from(state.density[cell])) as f32;
        state.heat[1][cell] = peak as f32;
    }
}

pub(crate) fn export(hydro: &Hydro, floor_k: f64, rows: Range<usize>) -> Heat {
    let (slab, state) = (hydro.slab(), hydro.state());
    assert!(
        slab.rows.start <= rows.start && rows.end <= slab.rows.end,
        "the rows belong to another rank"
    );
    let kelvin = |excess: &dyn Fn(usize) -> f64| {
        let values = slab.cells(rows.clone()).map(|cell| floor_k * (1.0 + excess(cell))).collect();
        Array3::from_shape_vec([rows.len(), slab.shape[1], slab.shape[2]], values)
            .expect("the rows have this shape")
    };
    let [heat, peak] = &state.heat;
    Heat::new(
        kelvin(&|cell| f64::from(heat[cell]) / f64::from(state.density[cell])),
        kelvin(&|cell| peak[cell].into()),
    )
}
