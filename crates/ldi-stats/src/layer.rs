//! The motion that the stirred layer really has. The stirring only pulls the gas towards a velocity
//! field, so the result differs from the speed that was asked for.

use std::f64::consts::TAU;

use ldi_model::Config;
use ldi_model::units::KMS;

use crate::moments::RowMoments;
use crate::selection::Selection;
use crate::value::{Missing, Value, finite};

/// The correlation time of the stirring, in s: 1/(2πν_char) for its Lorentzian spectrum.
pub(crate) fn stirring_memory_s(config: &Config) -> Option<f64> {
    config.has_stirred_box().then(|| config.stirring_period() / TAU)
}

/// Volume-weighted rms speeds, in cm/s, over the middle half of the layer's height. The
/// pull there has at least half of its full strength.
pub(crate) struct LayerMotion {
    /// The dispersion of v_r.
    pub radial: Value,
    /// The dispersion of one lateral component: in 3D, the rms of those along y and z.
    pub lateral: Value,
    /// The mean lateral flow, less the v_rot R*/r of the star's rotation.
    pub drift: Value,
}

impl LayerMotion {
    /// `None` without `boundary.stirring`.
    pub fn of(selection: &Selection, rows: &[RowMoments]) -> Option<Self> {
        let (mesh, [bottom, top]) = (&selection.mesh, selection.config.stirred_layer_rstar()?);
        let quarter = (top - bottom) / 4.0;
        let middle = mesh.geometry.rows_between(bottom + quarter, top - quarter);
        let rms = |square: &dyn Fn(usize) -> f64| match middle.is_empty() {
            true => Err(Missing::OffGrid),
            false => finite(mesh.mean(middle.clone(), square).sqrt()),
        };
        let lateral = match mesh.dimensions() - 1 {
            0 => Err(Missing::NoLateralAxis),
            axes => rms(&|row| (rows[row].v_y.variance() + rows[row].v_z.variance()) / axes as f64),
        };
        let rotation = |row: usize| selection.config.star.rotation_kms * KMS / mesh.r_rstar(row);
        let drift =
            rms(&|row| (rows[row].v_y.mean - rotation(row)).powi(2) + rows[row].v_z.mean.powi(2));
        Some(Self { radial: rms(&|row| rows[row].v_r.variance()), lateral, drift })
    }
}
