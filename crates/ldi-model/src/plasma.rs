//! How fully ionised gas cools and shines, in cgs. `data/NOTICE` credits the two tables.

use crate::Config;
use crate::composition::Composition;

const COOLING: &str = include_str!("../data/cooling.csv");
const EMISSIVITY: &str = include_str!("../data/xray_emissivity.csv");
/// 0.5 keV over Boltzmann's constant, in K: X-rays are the photons above it.
const XRAYS_FROM_K: f64 = 5.802e6;
/// Bremsstrahlung is this times √T n_e Σ n Z², with a Gaunt factor of 1.2.
const FREE_FREE: f64 = 1.2 * 1.426e-27;
/// Above this temperature, in K, the ions that drive the wind and absorb in the UV are gone.
const LINES_END_K: f64 = 3e5;

/// Rates are in erg cm³/s, and a volume emits them times [`pairs`](Self::pairs).
#[derive(Clone, Debug)]
pub struct Plasma {
    floor_k: f64,
    composition: Composition,
    metallicity: f64,
    /// The logarithms of T and of the rate.
    cooling: Vec<[f64; 2]>,
    is_cooling_given: bool,
    emissivity: Vec<[f64; 2]>,
}

impl Plasma {
    /// The gas of a model.
    pub fn new(config: &Config) -> Self {
        let (star, given) = (&config.star, &config.gas.cooling);
        // One molecular weight serves all temperatures, and it is that of the shocked gas. Where the
        // surface has singly ionised helium, the floor therefore lies some 4% below T_eff.
        let composition = Composition::fully_ionised(star.helium);
        Self {
            floor_k: composition.temperature_k(star.sound_speed()),
            composition,
            metallicity: star.metallicity,
            cooling: if given.is_empty() { points(COOLING).collect() } else { given.clone() },
            is_cooling_given: !given.is_empty(),
            emissivity: points(EMISSIVITY).map(|[log_t, rate]| [log_t, rate.log10()]).collect(),
        }
    }

    /// The temperature of the isothermal wind, below which starlight lets no gas fall.
    pub fn floor_k(&self) -> f64 {
        self.floor_k
    }

    /// n_e n_H at a density.
    pub fn pairs(&self, rho: f64) -> f64 {
        self.composition.electron_proton_pairs(rho)
    }

    /// Λ: all that the gas radiates.
    pub fn cooling(&self, temperature_k: f64) -> f64 {
        let rate = look_up(&self.cooling, temperature_k);
        if self.is_cooling_given { rate } else { self.scaled(rate, self.free_free(temperature_k)) }
    }

    /// The part of Λ that is emitted above 0.5 keV.
    pub fn xrays(&self, temperature_k: f64) -> f64 {
        let continuum = self.free_free(temperature_k) * (-XRAYS_FROM_K / temperature_k).exp();
        let rate = self.scaled(look_up(&self.emissivity, temperature_k), continuum);
        rate.min(self.cooling(temperature_k))
    }

    /// The density of the gas in a cell that is cold enough to have spectral lines. It is never quite
    /// zero. The inputs are the cell's density, the heat (the density times T/T_floor − 1), and the
    /// peak (T/T_floor − 1 in the cell's hot part).
    #[inline(always)]
    pub fn cold_density(&self) -> impl Fn(f32, f32, f32) -> f32 + use<> {
        let scale = (self.floor_k / LINES_END_K) as f32;
        #[inline(always)]
        move |density, heat, peak| {
            // The hot part's mass is heat/peak, of which x⁴/(1 + x⁴) has no lines.
            let x = scale * peak;
            let cold = density - heat * scale * (x * x * x) / (1.0 + (x * x) * (x * x));
            if cold < 1e-6 * density { 1e-6 * density } else { cold }
        }
    }

    fn free_free(&self, temperature_k: f64) -> f64 {
        FREE_FREE * temperature_k.sqrt() * self.composition.squared_charge_per_hydrogen()
    }

    /// All but the bremsstrahlung of hydrogen and helium is taken to come from metals.
    fn scaled(&self, solar: f64, continuum: f64) -> f64 {
        solar + (self.metallicity - 1.0) * (solar - continuum).max(0.0)
    }
}

fn points(table: &str) -> impl Iterator<Item = [f64; 2]> {
    let number = |text: &str| text.trim().parse().expect("the built-in tables hold numbers");
    table
        .lines()
        .skip(1)
        .filter_map(|line| line.split_once(','))
        .map(move |(x, y)| [x, y].map(number))
}

/// Interpolates `curve` as a power law between its points, and as a constant beyond its ends.
fn look_up(curve: &[[f64; 2]], temperature_k: f64) -> f64 {
    let log_t = temperature_k.log10();
    let above = curve.partition_point(|point| point[0] < log_t).clamp(1, curve.len() - 1);
    let ([x0, y0], [x1, y1]) = (curve[above - 1], curve[above]);
    10f64.powf(y0 + (y1 - y0) * ((log_t - x0) / (x1 - x0)).clamp(0.0, 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plasma(set: &str) -> Plasma {
        Plasma::new(&Config::load("test", b"", &[set.to_owned()]).unwrap())
    }

    #[test]
    fn lines_follow_the_metallicity_and_bremsstrahlung_does_not() {
        let (solar, poor) = (plasma("star.metallicity=1"), plasma("star.metallicity=0.2"));
        assert!((solar.cooling(1e6).log10() + 21.7883).abs() < 1e-9);
        assert!((solar.xrays(1e7) / 2.1607e-23 - 1.0).abs() < 1e-9);
        assert!((0.2..0.22).contains(&(poor.cooling(1e6) / solar.cooling(1e6))));
        assert!((0.2..0.3).contains(&(poor.xrays(3e6) / solar.xrays(3e6))));
        assert!((0.85..1.0).contains(&(poor.cooling(1e8) / solar.cooling(1e8))));
    }

    #[test]
    fn a_given_curve_is_a_power_law_between_its_points() {
        let given = plasma("gas.cooling=[[5, -21], [7, -25]]");
        let rates = [1e4, 1e6, 1e8].map(|temperature| given.cooling(temperature).log10());
        assert!(rates.iter().zip([-21.0, -23.0, -25.0]).all(|(a, b)| (a - b).abs() < 1e-9));
        assert_eq!(given.xrays(1e7), given.cooling(1e7));
    }
}
