//! From snapshots and settings to observations.

use ldi_model::Config;
use ldi_model::units::{KMS, MSUN_PER_YEAR};

use crate::bundles::{Advance, Probe};
use crate::error::Refusal;
use crate::estimate::finite;
use crate::observables::{Halpha, Orbit, SpectralLine, Uv, Xray};
use crate::results::{Figure, Observable, Observation, Quantity};
use crate::scene::Scene;
use crate::settings::Settings;
use crate::sphere::Snapshots;
use crate::transfer::Kernel;

/// About the share of the time that the structured wind takes.
const STRUCTURED_SHARE: f64 = 0.75;
/// The share of v̄ by which the β law may miss it without a warning.
const LARGEST_QUIET_MISFIT: f64 = 0.1;
/// A mean lateral flow counts as rotation from this share of the sound speed on.
const LEAST_ROTATION: f64 = 0.5;

pub struct Observer<'a> {
    scene: Scene<'a>,
}

impl<'a> Observer<'a> {
    /// Finds the mean wind and its β law. There must be at least one snapshot.
    pub fn new(
        config: &'a Config,
        settings: &'a Settings,
        snapshots: &'a Snapshots,
        kernel: Kernel,
    ) -> Result<Self, Refusal> {
        Ok(Self { scene: Scene::new(config, settings, snapshots, kernel, None)? })
    }

    /// In the order of [`Observable::ALL`]. No result depends on which others are `wanted`. The shares
    /// that `advance` is told sum to 1.
    pub fn observe(
        &self,
        wanted: &[Observable],
        advance: Advance,
    ) -> Result<Vec<Observation>, Refusal> {
        let (scene, mut orbit) = (&self.scene, None);
        let mut lines: Vec<Box<dyn SpectralLine>> = Vec::new();
        for observable in Observable::ALL.into_iter().filter(|one| wanted.contains(one)) {
            match observable {
                Observable::Uv => lines.push(Box::new(Uv::new(scene)?)),
                Observable::Halpha => lines.push(Box::new(Halpha::new(scene)?)),
                Observable::Xray => lines.push(Box::new(Xray::new(scene)?)),
                Observable::Column => orbit = Some(Orbit::new(scene)?),
            }
        }
        let probes: Vec<_> = lines.iter().map(|line| line.as_ref() as &dyn Probe).collect();
        let views = scene.structured(&probes, &|done| advance(STRUCTURED_SHARE * done));
        let rest = if lines.is_empty() { 1.0 } else { 1.0 - STRUCTURED_SHARE };
        let share = rest / (lines.len() + orbit.iter().len()) as f64;
        let observations = lines.iter().zip(&views).map(|(line, views)| line.observe(scene, views));
        let observations = observations.chain(orbit.iter().map(|orbit| orbit.observe(scene)));
        Ok(observations.inspect(|_| advance(share)).collect())
    }

    /// The settings, with what was found from the run filled in.
    pub fn resolved_settings(&self) -> Settings {
        let Scene { config, settings, patches, winds, .. } = &self.scene;
        let mut all = (*settings).clone();
        all.sphere.patch_deg = Some(patches.height_deg);
        all.sphere.helium = Some(settings.sphere.helium(&config.star));
        all.sphere.beta = Some(winds.law.beta);
        all.sphere.v_inf_kms = Some(winds.law.v_inf / KMS);
        all.sphere.outer_clumping = Some(winds.outer_clumping);
        all.uv.rest_angstrom = settings.uv.rest_angstrom();
        all.uv.doublet_kms = Some(settings.uv.doublet_kms());
        all.halpha.temperature_k = Some(settings.halpha.temperature_k(&config.star));
        all.halpha.radiation_k = Some(settings.halpha.radiation_k(&config.star));
        all.halpha.doppler_kms = Some(settings.halpha.doppler_kms(&config.star));
        all
    }

    /// The β law, and where it takes over.
    pub fn wind(&self) -> Vec<Quantity> {
        let (winds, law) = (&self.scene.winds, self.scene.winds.law);
        let numbers = [
            ("beta", "1", "exponent β", law.beta),
            ("v_inf_kms", "km/s", "terminal speed", law.v_inf / KMS),
            ("mdot_msun_yr", "Msun/yr", "true Ṁ", law.mdot / MSUN_PER_YEAR),
            ("outer_clumping", "1", "clumping factor beyond the box", winds.outer_clumping),
            ("edge_rstar", "R*", "radius of the last cell", winds.nodes.edge_radius()),
            ("v_edge_kms", "km/s", "mean speed in the last cell", winds.edge_speed() / KMS),
            ("rms", "1", "rms of ln v about the β law", law.rms),
        ];
        numbers
            .map(|(key, units, description, value)| {
                Figure { key, units, description }.of(finite(value))
            })
            .into()
    }

    /// Those that concern every observable.
    pub fn warnings(&self) -> Vec<String> {
        let Scene { config, settings, snapshots, patches, winds, .. } = &self.scene;
        let (law, mut warnings) = (winds.law, Vec::new());
        let rotates = snapshots.rotation().abs() > LEAST_ROTATION * config.star.sound_speed();
        if rotates || config.star.rotation_kms != 0.0 {
            warnings.push(format!(
                "the wind's rotation, {:.0} km/s on average, is left out: lines are not broadened by it, and \
                 the neutron star meets a wind that does not turn",
                snapshots.rotation().abs() / KMS
            ));
        }
        if law.rms > LARGEST_QUIET_MISFIT || law.beta < 0.0 {
            warnings.push(format!(
                "the β law describes the mean wind badly (β = {:.2}, rms {:.0}%), so the outer wind and \
                 the UV emission are in doubt; use a later or longer window, or change \
                 sphere.fit_from_rstar or sphere.beta",
                law.beta,
                100.0 * law.rms
            ));
        }
        let jump = law.speed(winds.nodes.edge_radius()) / winds.edge_speed() - 1.0;
        if jump.abs() > LARGEST_QUIET_MISFIT {
            warnings.push(format!(
                "with this sphere.v_inf_kms the speed jumps by {:+.0}% where the box ends, which leaves \
                 a step in the profiles; leave the key out to make the β law meet the run",
                100.0 * jump
            ));
        }
        if settings.sphere.patch_deg.is_some_and(|asked| asked != patches.height_deg) {
            warnings
                .push("sphere.patch_deg is ignored: in 3D a patch is as large as the box".into());
        }
        warnings
    }
}
