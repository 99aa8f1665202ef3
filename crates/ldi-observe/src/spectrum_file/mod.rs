//! Reads a spectrum from a text or a FITS file.

mod fits;
mod labels;
mod text;

use std::fs;
use std::path::Path;

use fitsio_pure::gzip;
use ldi_cli::bad_input;
use ldi_spectra::{Medium, Spectrum, Unit};

/// The columns of a file, in the file's order. Missing values are NaN.
#[derive(Debug, Default)]
struct Columns {
    axis: Vec<f64>,
    flux: Vec<f64>,
    errors: Option<Vec<f64>>,
    unit: Unit,
    medium: Medium,
}

/// Reads the spectrum at `path`. `flag` is the command-line option that named it, for error messages.
pub fn read(path: &Path, flag: &str) -> anyhow::Result<Spectrum> {
    let name = path.display().to_string();
    let bytes =
        fs::read(path).map_err(|cause| format!("cannot read it: {cause}; give the name of a file"));
    let spectrum = bytes.and_then(parse).and_then(|columns| columns.cleaned(&name));
    spectrum.map_err(|fault| bad_input(format!("{flag} {name}: {fault}")))
}

fn parse(mut bytes: Vec<u8>) -> Result<Columns, String> {
    if gzip::is_gzip(&bytes) {
        bytes = gzip::decompress(&bytes)
            .map_err(|cause| format!("it cannot be unpacked ({cause}); fetch it again"))?;
    }
    if bytes.starts_with(b"SIMPLE  =") { fits::parse(&bytes) } else { text::parse(&bytes) }
}

impl Columns {
    /// Drops the pixels without a value, and sorts the rest.
    fn cleaned(self, name: &str) -> Result<Spectrum, String> {
        let Self { axis, flux, errors, unit, medium } = self;
        // Archives fill the gaps between detector segments with a flux and an error of exactly 0.
        let real_errors = errors.as_ref().filter(|errors| errors.iter().any(|&error| error > 0.0));
        let is_gap =
            |pixel: usize| flux[pixel] == 0.0 && real_errors.is_some_and(|all| all[pixel] == 0.0);
        let has_value =
            |&pixel: &usize| axis[pixel].is_finite() && flux[pixel].is_finite() && !is_gap(pixel);
        let mut pixels: Vec<usize> = (0..axis.len()).filter(has_value).collect();
        if pixels.is_empty() {
            return Err("it has no pixel with both a wavelength and a flux; check the file".into());
        }
        pixels.sort_by(|&one, &other| axis[one].total_cmp(&axis[other]));
        let error = |&pixel: &usize| {
            Some(errors.as_ref()?[pixel]).filter(|error| error.is_finite() && *error >= 0.0)
        };
        Ok(Spectrum {
            name: name.into(),
            axis: pixels.iter().map(|&pixel| axis[pixel]).collect(),
            flux: pixels.iter().map(|&pixel| flux[pixel]).collect(),
            errors: pixels.iter().map(error).collect(),
            unit,
            medium,
        })
    }
}

#[test]
fn pixels_are_sorted_and_those_without_a_measurement_are_dropped() {
    let text = b"5 0.5 0.1\n4 nan 0.1\n3 0 0\n2 0 0.2\n1 0.9 -1\n";
    let found = parse(text.into()).unwrap().cleaned("test").unwrap();
    assert_eq!((found.axis, found.flux), (vec![1.0, 2.0, 5.0], vec![0.9, 0.0, 0.5]));
    assert_eq!(found.errors, [None, Some(0.2), Some(0.1)]);
}
