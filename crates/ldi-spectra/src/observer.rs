//! From snapshots and settings to observations.

use ldi_model::Config;
use ldi_model::units::{KMS, MSUN_PER_YEAR};

use crate::bundles::{Advance, Probe};
use crate::error::Refusal;
use crate::estimate::finite;
use crate::observables::{Halpha, Orbit, SpectralLine, Uv, Xray};
use crate::results::{Measured, Observable, Observation, Quantity};
use crate::scene::Scene;
use crate::series::Series;
use crate::settings::Settings;
use crate::spectrum::{Role, Spectrum, compare};
use crate::sphere::Snapshots;
use crate::transfer::Kernel;

/// The approximate fraction of the computing time that goes into tracing the structured wind.
const STRUCTURED_SHARE: f64 = 0.75;
/// The approximate fraction of the computing time that goes into a time series.
const SERIES_SHARE: f64 = 0.95;
/// There is a warning if the β law differs from the mean speed v̄ by more than this fraction.
const LARGEST_QUIET_MISFIT: f64 = 0.1;
/// A mean lateral flow counts as rotation from this share of the sound speed on.
const LEAST_ROTATION: f64 = 0.5;

pub struct Observer<'a> {
    scene: Scene<'a>,
    /// An observed spectrum, with which every line that it covers is compared.
    pub spectrum: Option<&'a Spectrum>,
    /// The photospheric profile of Hα.
    pub photosphere: Option<&'a Spectrum>,
    /// Whether to follow the UV lines and Hα in time.
    pub with_series: bool,
}

impl<'a> Observer<'a> {
    /// Finds the mean wind and its β law. There must be at least one snapshot.
    pub fn new(
        config: &'a Config,
        settings: &'a Settings,
        snapshots: &'a Snapshots,
        kernel: Kernel,
    ) -> Result<Self, Refusal> {
        let scene = Scene::new(config, settings, snapshots, kernel, None)?;
        Ok(Self { scene, spectrum: None, photosphere: None, with_series: false })
    }

    /// Computes the `wanted` observables. Returns them in the order of [`Observable::ALL`], followed
    /// by the comparisons and the time series. No result depends on which others are wanted. Any error
    /// is returned before ray tracing begins. The fractions of work reported to `advance` sum to 1.
    pub fn observe(
        &self,
        wanted: &[Observable],
        advance: Advance,
    ) -> Result<Vec<Observation>, Refusal> {
        let scene = &self.scene;
        let lines = self.lines(wanted)?;
        let orbit = wanted.contains(&Observable::Column).then(|| Orbit::new(scene)).transpose()?;
        let series = self.with_series.then(|| Series::new(scene)).transpose()?;
        // These are the UV lines and Hα, which come first.
        let stellar = &lines[..lines.partition_point(|line| line.has_continuum())];
        let targets: Vec<_> = stellar.iter().map(|line| line.target(scene)).collect();
        let role = Role {
            table: "spectrum",
            reading: scene.settings.spectrum,
            radial_velocity: scene.settings.broadening.radial_velocity_kms * KMS,
            brackets_rows: false,
        };
        let pixels = self.spectrum.map(|data| data.around(&targets, role)).transpose()?;

        let series_share = if self.with_series { SERIES_SHARE } else { 0.0 };
        let advance_mean = |done: f64| advance((1.0 - series_share) * done);
        let probes: Vec<_> = lines.iter().map(|line| line.as_ref() as &dyn Probe).collect();
        let views = scene.structured(&probes, &|done| advance_mean(STRUCTURED_SHARE * done));
        let rest = if lines.is_empty() { 1.0 } else { 1.0 - STRUCTURED_SHARE };
        let share = rest / (lines.len() + orbit.iter().len()) as f64;
        let observations = lines.iter().zip(&views).map(|(line, views)| line.observe(scene, views));
        let observations = observations.chain(orbit.iter().map(|orbit| orbit.observe(scene)));
        let mut all: Vec<_> = observations.inspect(|_| advance_mean(share)).collect();

        for (index, pixels) in pixels.into_iter().flatten().enumerate() {
            let (line, target) = (stellar[index].line(), &targets[index]);
            let compared =
                |pixels| compare(&all[index], line, target, pixels, role.radial_velocity);
            all.extend(pixels.map(compared));
        }
        if let Some(series) = series.filter(|_| !stellar.is_empty()) {
            let advance = |done| advance(series_share * done);
            for (index, epochs) in
                series.trace(scene, &probes[..stellar.len()], &advance).iter().enumerate()
            {
                let mut result = series.observe(scene, &*stellar[index], epochs, &all[index]);
                result.warnings.extend(series.cadence_warning(scene).filter(|_| index == 0));
                all.push(result);
            }
        }
        Ok(all)
    }

    fn lines(&self, wanted: &[Observable]) -> Result<Vec<Box<dyn SpectralLine>>, Refusal> {
        let (scene, mut lines) = (&self.scene, Vec::<Box<dyn SpectralLine>>::new());
        for uv in scene.settings.uv_lines().filter(|_| wanted.contains(&Observable::Uv)) {
            lines.push(Box::new(Uv::new(scene, uv)?));
        }
        if wanted.contains(&Observable::Halpha) {
            lines.push(Box::new(match self.photosphere {
                Some(profile) => Halpha::new(scene)?.with_photosphere(scene, profile)?,
                None => Halpha::new(scene)?,
            }));
        }
        if wanted.contains(&Observable::Xray) {
            lines.push(Box::new(Xray::new(scene)?));
        }
        Ok(lines)
    }

    /// The settings, with the defaults that depend on the run filled in.
    pub fn resolved_settings(&self) -> Settings {
        let Scene { config, settings, patches, winds, .. } = &self.scene;
        let mut all = (*settings).clone();
        all.sphere.patch_deg = Some(patches.height_deg);
        all.sphere.helium = Some(settings.sphere.helium(&config.star));
        all.sphere.inner_rstar = Some(settings.sphere.inner_rstar(config));
        all.uv.kappa0 = settings.uv.fixed_kappa0();
        all.sphere.fit_from_rstar = Some(settings.sphere.fit_from_rstar(config));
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

    /// The parameters of the β law, and the radius beyond which it replaces the simulated wind.
    pub fn wind(&self) -> Vec<Quantity> {
        let (winds, law) = (&self.scene.winds, self.scene.winds.law);
        let numbers = [
            ("beta", "1", "exponent β", law.beta),
            ("v_inf_kms", "km/s", "terminal speed", law.v_inf / KMS),
            ("mdot_msun_yr", "Msun/yr", "true Ṁ", law.mdot / MSUN_PER_YEAR),
            ("outer_clumping", "1", "clumping factor beyond the box", winds.outer_clumping),
            ("inner_rstar", "R*", "radius at which the wind begins", winds.nodes.inner_radius()),
            ("edge_rstar", "R*", "radius of the last cell", winds.nodes.edge_radius()),
            ("v_edge_kms", "km/s", "mean speed in the last cell", winds.edge_speed() / KMS),
            ("rms", "1", "rms of ln v about the β law", law.rms),
        ];
        numbers
            .map(|(key, units, description, value)| {
                Measured { key, units, description }.of(finite(value))
            })
            .into()
    }

    /// The warnings that concern every observable.
    pub fn warnings(&self) -> Vec<String> {
        let Scene { config, settings, snapshots, patches, winds, .. } = &self.scene;
        let (law, mut warnings) = (winds.law, Vec::new());
        let rotates = snapshots.rotation().abs() > LEAST_ROTATION * config.star.sound_speed();
        if rotates || config.star.rotation_kms != 0.0 {
            let is_broadened = settings.broadening.vsini_kms > 0.0;
            let cure = if is_broadened { "" } else { "; broadening.vsini_kms broadens the lines" };
            warnings.push(format!(
                "the wind's rotation, {:.0} km/s on average, is left out of the radiative transfer, and \
                 the neutron star meets a wind that does not turn{cure}",
                snapshots.rotation().abs() / KMS
            ));
        }
        if law.rms > LARGEST_QUIET_MISFIT || law.beta < 0.0 {
            let cure = match settings.sphere.beta {
                Some(_) => "leave out sphere.beta, so that β is fitted",
                None => "use a later or longer window, or fit from another sphere.fit_from_rstar",
            };
            warnings.push(format!(
                "the β law describes the mean wind badly (β = {:.2}, rms {:.0}%), so the outer wind and \
                 the UV emission are in doubt; {cure}",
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
