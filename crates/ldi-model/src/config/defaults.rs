//! The default of every key: the model of Sundqvist, Owocki & Puls (2018).
//!
//! A stored file that lacks a key gets the key's default. So the default of a new key must leave
//! existing models unchanged.

use super::forms::{Config, Pedigree};
use super::tables::*;

impl Default for Config {
    fn default() -> Self {
        Self {
            star: Star {
                luminosity_lsun: 8e5,
                mass_msun: 50.0,
                radius_rsun: 20.0,
                eddington_factor: 0.42,
                sound_speed_kms: 23.4,
                rotation_kms: 0.0,
                teff_k: 0.0,
                log_g: 0.0,
                helium: 0.1,
                metallicity: 1.0,
                auto: false,
                mdot_msun_yr: 0.0,
                mdot_recipe: None,
                v_inf_kms: 0.0,
                v_macro_kms: 0.0,
                nu_char_per_day: 0.0,
            },
            lines: Lines {
                alpha: 0.65,
                q_bar: 2000.0,
                q0: 2000.0,
                q_max: 8.0,
                thermal_speed_ratio: 0.28,
                base_strength: 0.74,
                ramp_end_rstar: 1.5,
            },
            gas: super::Gas::default(),
            grid: Grid {
                n_r: 1000,
                n_y: 100,
                n_z: 1,
                spacing_rstar: 0.001,
                outer_rstar: 0.0,
                cells_per_scale_height: 0.0,
                grow_from_rstar: 0.0,
                refinement: 1,
                riding: false,
                riding_speed_kms: 0.0,
                riding_beta: 0.0,
                turning: false,
                base_cell_rstar: 0.0,
            },
            boundary: Boundary {
                base_density_gcm3: 9.6e-12,
                perturbation: Perturbation::None,
                amplitude: 0.1,
                period_ks: 4.0,
                wavelength_rstar: 0.0,
                seed: 1,
                absorber: false,
                photosphere_column: 0.0,
                floor_scale: 1.0,
                stirring: false,
                stirring_length_rstar: 0.0,
            },
            init: Init {
                force: InitForce::FiniteDisk,
                cutoff: true,
                noise: 1e-6,
                seed: 1,
                settle_ks: 0.0,
            },
            radiation: Radiation {
                rays: Rays::Triad,
                kernel: Kernel::Fast,
                force_scale: 1.0,
                lateral_drag: 1.0,
                limb_darkening: false,
                sampling: Sampling::Linear,
                frequency_step: 0.3333,
                scattered_rays: 2,
                density_cap_gcm3: 0.0,
            },
            time: Time { end_ks: 400.0, max_step_s: 2.5, courant: 0.3333 },
            output: Output {
                snapshot_every_ks: 2.0,
                checkpoint_every_min: 5.0,
                forces: false,
                bursts: vec![Burst { from_ks: 390.0, to_ks: 392.0, every_ks: 0.5 }],
            },
            pedigree: Pedigree::default(),
        }
    }
}
