//! The UV lines of one call, and the combinations of their keys that make no sense.

use super::tables::{Settings, Uv};

impl Settings {
    /// As [`from_sets`](Self::from_sets), for the UV `lines`. Each is a name, or `name=ion_fraction`.
    /// All of them share the keys of the table `uv`.
    pub fn for_lines(lines: &[String], sets: &[String]) -> Result<Self, Vec<String>> {
        let for_line = |line: &String| {
            let (name, fraction) =
                line.split_once('=').map_or((&**line, None), |(a, b)| (a, Some(b)));
            if ["halpha", "hα"].contains(&name.to_lowercase().as_str()) {
                return Err(vec![
                    "--line names a UV doublet; for Hα alone, give --only halpha".into(),
                ]);
            }
            let fraction = fraction.map(|fraction| format!("uv.ion_fraction={fraction}"));
            let name = [format!("uv.line={name}")];
            Self::from_sets(&[&name, sets, fraction.as_slice()].concat())
        };
        let Some((first, further)) = lines.split_first() else { return Self::from_sets(sets) };
        let mut settings = for_line(first)?;
        for line in further {
            let uv = for_line(line)?.uv;
            if uv.rest_angstrom.or(uv.doublet_kms).or(uv.abundance).is_some() {
                let fault = "uv.rest_angstrom, uv.doublet_kms and uv.abundance describe one line, but \
                             --line names several; give that line a call of its own";
                return Err(vec![fault.into()]);
            }
            if settings.uv_lines().any(|earlier| earlier.line == uv.line) {
                let name = uv.line.chosen().unwrap_or_default();
                return Err(vec![format!(
                    "the line {name} is asked for twice; name each line once, and with --line alone"
                )]);
            }
            settings.further_uv.push(uv);
        }
        Ok(settings)
    }

    pub(crate) fn uv_lines(&self) -> impl Iterator<Item = &Uv> {
        [&self.uv].into_iter().chain(&self.further_uv)
    }
}

impl Uv {
    /// Returns an error message if the keys conflict, so that one of them would be silently ignored.
    pub(super) fn conflict(&self) -> Option<&'static str> {
        if self.ion_fraction.is_some() && self.kappa0.is_some() {
            Some(
                "uv.kappa0 and uv.ion_fraction both set the line's strength; leave one of them out",
            )
        } else if self.ion_fraction.is_some() && self.line.data().is_none() {
            Some(
                "uv.ion_fraction needs the line's atomic data; name the line with --line, such as --line pv",
            )
        } else if self.abundance.is_some() && self.ion_fraction.is_none() {
            Some(
                "uv.abundance acts only together with an ion fraction; set uv.ion_fraction in place of uv.kappa0",
            )
        } else {
            None
        }
    }
}
