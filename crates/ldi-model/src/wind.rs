//! The gas in physical units, as it passes between the solver and the files.

use ndarray::{Array1, Array3};

/// Density (g/cm³) and velocity (cm/s) on (r, y, z), for the whole grid or a range of its rows.
#[derive(Clone, Debug, PartialEq)]
pub struct Wind {
    /// The density.
    pub rho: Array3<f64>,
    /// The radial velocity.
    pub v_r: Array3<f64>,
    /// The velocity along y, which is the direction of rotation.
    pub v_y: Array3<f64>,
    /// Zero unless the grid has three dimensions.
    pub v_z: Array3<f64>,
}

impl Wind {
    /// A wind of (n_r, n_y, n_z) cells, all zero.
    pub fn zeros(shape: [usize; 3]) -> Self {
        let zeros = || Array3::zeros(shape);
        Self { rho: zeros(), v_r: zeros(), v_y: zeros(), v_z: zeros() }
    }
}

/// The temperatures, in K, of a wind with `gas.energy`, on (r, y, z).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Heat {
    /// The mass-weighted mean temperature, which gives the pressure.
    pub temperature: Array3<f64>,
    /// The temperature of the cell's hot part, which has the same pressure as the cell. The rest of the
    /// cell is at the floor temperature.
    pub temperature_hot: Array3<f64>,
}

impl Heat {
    /// Combines the two temperatures. For cells that do not mix hot and cold gas, pass the same array
    /// twice.
    pub fn new(temperature: Array3<f64>, temperature_hot: Array3<f64>) -> Self {
        Self { temperature, temperature_hot }
    }
}

/// Line acceleration over effective gravity, on (r, y, z).
#[derive(Clone, Debug, PartialEq)]
pub struct Force {
    /// The radial component.
    pub gamma_r: Array3<f32>,
    /// The component along y.
    pub gamma_y: Array3<f32>,
    /// Zero unless the grid has three dimensions.
    pub gamma_z: Array3<f32>,
}

/// The steady CAK wind on the radial grid: density (g/cm³) and velocity (cm/s).
#[derive(Clone, Debug, PartialEq)]
pub struct SmoothWind {
    /// The density in each row.
    pub rho: Array1<f64>,
    /// The radial velocity in each row.
    pub v: Array1<f64>,
}
