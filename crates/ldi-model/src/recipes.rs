//! The published fits of the mass-loss rate. L, M and Z are in solar units, and Ṁ in M☉/yr.

use crate::config::Star;

/// How near a jump a star gets a warning, in K. We chose about twice the usual error of T_eff.
const NEAR_JUMP_K: f64 = 2000.0;

/// A fit of the mass-loss rate to a grid of wind models.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recipe {
    /// Vink, de Koter & Lamers (2001, A&A 369, 574), with v∞/v_esc = 2.6 above the first
    /// bistability jump, 1.3 between the two, and 0.7 below the second.
    Vink,
    /// Björklund, Sundqvist, Singh, Puls & Najarro (2023).
    Bjorklund,
    /// Krtička, Kubát & Krtičková (2024, arXiv:2311.01257).
    Krticka,
}

#[doc(hidden)]
impl Recipe {
    /// Every recipe, the oldest first.
    pub const ALL: [Self; 3] = [Self::Vink, Self::Bjorklund, Self::Krticka];

    /// Its authors and year.
    pub fn credit(self) -> &'static str {
        match self {
            Self::Vink => "Vink et al. 2001",
            Self::Bjorklund => "Björklund et al. 2023",
            Self::Krticka => "Krtička et al. 2024",
        }
    }

    /// The rate for a star within the recipe's range. An error completes a sentence about the recipe.
    pub fn mass_loss_rate_msun_yr(self, star: &Star) -> Result<f64, String> {
        let values = [
            ("T_eff in K", star.effective_temperature()),
            ("log L", star.luminosity_lsun.log10()),
            ("M in M☉", star.mass_msun),
            ("Z in Z☉", star.metallicity),
            ("Γe", star.eddington_factor),
        ];
        let any = [0.0, f64::INFINITY];
        let (ranges, log_rate): (_, fn(&Star) -> f64) = match self {
            Self::Vink => ([[12.5e3, 50e3], [4.0, 7.0], any, [0.033, 3.0], [0.0, 0.5]], vink),
            Self::Bjorklund => {
                ([[15e3, 50e3], [4.5, 6.0], [15.0, 80.0], [0.2, 1.0], any], bjorklund)
            }
            Self::Krticka => ([[10e3, 45e3], [4.5, 6.25], any, [0.2, 1.0], any], krticka),
        };
        for ((quantity, value), [least, most]) in values.into_iter().zip(ranges) {
            if !(least..=most).contains(&value) {
                return Err(format!("holds only for {quantity} from {least} to {most}"));
            }
        }
        if self == Self::Vink && matches!(vink_jumps(star), [first, second] if first < second) {
            return Err("holds only where its two bistability jumps are in order".to_owned());
        }
        Ok(10f64.powf(log_rate(star)))
    }

    /// The temperature, in K, of a bistability jump so near the star's T_eff that the star could lie
    /// on either side. The rate changes some tenfold there. Only Vink's recipe has jumps.
    pub fn jump_near(self, star: &Star) -> Option<f64> {
        let is_near = |jump: &f64| (jump - star.effective_temperature()).abs() < NEAR_JUMP_K;
        vink_jumps(star).into_iter().filter(|_| self == Self::Vink).find(is_near)
    }
}

/// The temperatures of the first and second bistability jump, in K, as the authors' own routine
/// places them: both follow from a characteristic density, which rises with L/M and Z.
fn vink_jumps(star: &Star) -> [f64; 2] {
    // Their Γ takes κe = 0.325 cm²/g for every star.
    let eddington = 7.66e-5 * 0.325 * star.luminosity_lsun / star.mass_msun;
    let log_density = -14.94 + 3.1857 * eddington + 0.85 * star.metallicity.log10();
    [61.2 + 2.59 * log_density, 100.0 + 6.0 * log_density].map(|kilokelvin| 1e3 * kilokelvin)
}

fn vink(star: &Star) -> f64 {
    let (temperature, [first_jump, second_jump]) = (star.effective_temperature(), vink_jumps(star));
    let (l, m) = ((star.luminosity_lsun / 1e5).log10(), (star.mass_msun / 30.0).log10());
    // `ratio` is v∞/v_esc.
    let cool = |constant: f64, ratio: f64| {
        let t = (temperature / 20e3).log10();
        constant + 2.210 * l - 1.339 * m - 1.601 * (ratio / 2.0).log10() + 1.07 * t
    };
    let at_solar = if temperature >= first_jump {
        let t = (temperature / 40e3).log10();
        -6.697 + 2.194 * l - 1.313 * m - 1.226 * (2.6f64 / 2.0).log10() + 0.933 * t - 10.92 * t * t
    } else if temperature >= second_jump {
        cool(-6.688, 1.3)
    } else {
        cool(-5.99, 0.7)
    };
    at_solar + 0.85 * star.metallicity.log10()
}

fn bjorklund(star: &Star) -> f64 {
    let (l, t) =
        ((star.luminosity_lsun / 1e6).log10(), (star.effective_temperature() / 45e3).log10());
    let m = (star.mass_msun * (1.0 - star.eddington_factor) / 45.0).log10();
    -5.52 + 2.39 * l - 1.48 * m + 2.12 * t + (0.75 - 1.87 * t) * star.metallicity.log10()
}

fn krticka(star: &Star) -> f64 {
    let (l, z) = ((star.luminosity_lsun / 1e6).log10(), star.metallicity.log10());
    let bump = |at: f64, width: f64| (-((star.effective_temperature() - at) / width).powi(2)).exp();
    let bumps = (1.0 + 0.73 * z) * bump(14_160.0, 3580.0) + 3.84 * bump(37_900.0, 56_500.0);
    -13.82 + 0.358 * z + (1.52 - 0.11 * z) * l + 13.82 * bumps.log10()
}
