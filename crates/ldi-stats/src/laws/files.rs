//! The laws as lines of each code's input file.

use ldi_model::units::KMS;

use super::cmfgen::DelayedCmfgen;
use super::fastwind::Fastwind;
use super::fitted::{LARGEST_GOOD_MISS, LARGEST_GOOD_RMS, Laws, WorstMiss};
use super::powr::Powr;
use super::ramp::Ramp;
use super::steps::{Step, Steps};
use crate::moments::ONSET_CLUMPING;
use crate::value::{Missing, Value};

/// Lines to paste into an atmosphere code's input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LawFile {
    /// The file's name in the statistics folder.
    pub name: &'static str,
    /// Its key in `summary.json`: the law, a dot and a name.
    pub key: &'static str,
    /// The newline-terminated lines, or why the wind has no such law.
    pub text: Result<String, Missing>,
}

/// What the files are made from.
pub(crate) struct Pasteable<'a> {
    pub laws: &'a Laws,
    /// FASTWIND's f_ic, f_vel and h∞.
    pub components: [Result<Ramp, Missing>; 3],
    /// The rms of the measured f_ic and f_vel about their ramps.
    pub component_rms: [Value; 2],
    /// The clumped zones, from the inside out.
    pub zones: Result<Vec<Step>, Missing>,
    /// Short lines of ASCII that name the model and its limits, since a file travels alone.
    pub remarks: Vec<String>,
}

impl Pasteable<'_> {
    pub fn files(&self) -> Vec<LawFile> {
        let Laws { fastwind, delayed_cmfgen, powr, misses, .. } = self.laws;
        let is_clumped = |law: &Fastwind| law.f_cl.outer >= ONSET_CLUMPING;
        let linear = fastwind.and_then(|law| Some(law).filter(is_clumped).ok_or(Missing::NoOnset));
        // FASTWIND has no comment lines, but ignores what follows the numbers of a line.
        let first_line = linear.map(|law| {
            let (numbers, v_inf) = (fastwind_line(&law.f_cl), law.v_inf / KMS);
            let (misfit, remarks) = (misfit(law.rms, misses[0]), self.remarks.join("; "));
            format!("{numbers:24} CLF for VINF = {v_inf:.0}; {misfit}; {remarks}\n")
        });
        let thick = first_line.clone().and_then(|first| {
            let [f_ic, f_vel] =
                self.component_rms.map(|rms| rms.map(rms_remark).unwrap_or_default());
            let names = [format!("FIC{f_ic}"), format!("FVEL{f_vel}"), "HPOR".into()];
            let mut lines = self.components.iter().zip(names);
            lines.try_fold(format!("THICK\n{first}"), |text, (ramp, name)| {
                Ok(format!("{text}{:24} {name}\n", fastwind_line(&(*ramp)?)))
            })
        });
        let comments = |mark: char| -> String {
            self.remarks.iter().map(|remark| format!("{mark} {remark}\n")).collect()
        };
        let vadat = linear.and(*delayed_cmfgen).map(|law| comments('!') + &vadat(law, misses[1]));
        let cards = linear.and(*powr).map(|law| comments('-') + &cards(law, misses[2]));
        let file = |name, key, text| LawFile { name, key, text };
        vec![
            file("fastwind10.txt", "fastwind.indat_v10", thick),
            file("fastwind11.txt", "fastwind.indat_v11", first_line),
            file("cmfgen.txt", "cmfgen.vadat", vadat),
            file("powr.txt", "powr.cards", cards),
            file(
                "fastwind10-steps.txt",
                "fastwind.indat_v10_steps",
                linear.and_then(|law| self.steps(&law)),
            ),
        ]
    }

    /// Formats the step law. Each line has a typical value, the four radii, and the four values.
    fn steps(&self, law: &Fastwind) -> Result<String, Missing> {
        let Steps { steps, worst_miss, rms: [f_ic_rms, f_vel_rms] } =
            Steps::fit(self.zones.as_ref().map_err(|&reason| reason)?)?;
        let line = |value: fn(&Step) -> f64, remark: String| {
            let radii = steps.map(|step| format!("{:.3}", step.from_rstar)).join(" ");
            let values = steps.each_ref().map(|step| number(value(step)));
            format!("{} {radii} {} {remark}\n", values[1], values.join(" "))
        };
        let of_clumping = format!(
            "CLF for VINF = {:.0}; {}at worst off by {:.0}%; {}",
            law.v_inf / KMS,
            label(worst_miss > LARGEST_GOOD_MISS),
            100.0 * worst_miss,
            self.remarks.join("; ")
        );
        Ok("THICK\n".to_owned()
            + &line(|step| step.f_cl, of_clumping)
            + &line(|step| step.f_ic, format!("FIC{}", rms_remark(f_ic_rms)))
            + &line(|step| step.f_vel, format!("FVEL{}", rms_remark(f_vel_rms)))
            + &line(|step| step.h_inf_rstar, "HPOR".into()))
    }

    /// The numbers of `fastwind10.txt` alone.
    pub fn bare_thick_block(&self) -> Result<String, Missing> {
        let mut ramps = [Ok(self.laws.fastwind?.f_cl)].into_iter().chain(self.components);
        ramps
            .try_fold("THICK".into(), |text, ramp| Ok(format!("{text}\n{}", fastwind_line(&ramp?))))
    }
}

fn fastwind_line(ramp: &Ramp) -> String {
    format!("{} {:.2} {:.2}", number(ramp.outer), ramp.v_start, ramp.v_max)
}

fn vadat(law: DelayedCmfgen, miss: Result<WorstMiss, Missing>) -> String {
    let line = |value: &str, key: &str, about: &str| format!("{value:12} {key:12} !{about}\n");
    let parameters = [
        (law.f_inf, "filling factor far out"),
        (law.v_cl / KMS, "speed over which clumping grows, km/s"),
        (0.0, "no second exponential"),
        (1.0, "unused"),
        (law.v_start / KMS, "speed at the onset, km/s"),
        (KMS / law.onset_width, "sharpness of the onset, s/km"),
    ];
    let mut text = line("T", "[DO_CL]", &misfit(law.rms, miss))
        + &line("EXPO", "[CL_LAW]", "with a delayed onset")
        + &line("6", "[N_CL_PAR]", "needs CMFGEN of December 2020 or later");
    for (index, (value, about)) in (1..).zip(parameters) {
        text += &line(&number(value), &format!("[CL_PAR_{index}]"), about);
    }
    text
}

fn cards(law: Powr, miss: Result<WorstMiss, Missing>) -> String {
    let [from, to] = law.speeds.map(|speed| number(speed / KMS));
    format!("- {}\nDENSCON {} VELO {from} {to}\n", misfit(law.rms, miss), number(law.d))
}

fn label(is_poor: bool) -> &'static str {
    if is_poor { "POOR FIT: " } else { "" }
}

/// For the line of f_ic or f_vel.
fn rms_remark(rms: f64) -> String {
    format!("; {}rms {rms:.3}", label(rms > LARGEST_GOOD_RMS))
}

/// The rms is rounded up, so that it covers the rounding of the parameters too.
fn misfit(rms: f64, miss: Result<WorstMiss, Missing>) -> String {
    let worst = miss.map(|WorstMiss { share, r_rstar }| {
        let label = if share.abs() > LARGEST_GOOD_MISS { "POOR FIT:" } else { "at worst" };
        format!(", {label} {:+.0}% at {r_rstar:.2} R*", 100.0 * share)
    });
    format!("rms in f_cl {:.3}{}", 1.01 * rms + 1e-3, worst.unwrap_or_default())
}

/// Four significant digits, without an exponent.
fn number(value: f64) -> String {
    let magnitude = if value == 0.0 { 3.0 } else { value.abs().log10().floor() };
    let decimals = (3.0 - magnitude).clamp(1.0, 12.0) as usize;
    format!("{value:.decimals$}")
}
