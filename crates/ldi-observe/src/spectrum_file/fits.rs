//! A spectrum in FITS: a table with named columns, or a one-dimensional image with a wavelength scale.

use fitsio_pure::hdu::{Hdu, HduInfo, parse_fits};
use fitsio_pure::table::{AsciiColumnData, read_ascii_column};
use fitsio_pure::value::Value;
use fitsio_pure::{bintable, image};
use ldi_spectra::Unit;

use super::Columns;
use super::labels::{Layout, medium_in, unit_in};

const EXPORT: &str = "export wavelength and flux as two columns of text";

/// Reads the first HDU (header and data unit) that holds a spectrum.
pub fn parse(bytes: &[u8]) -> Result<Columns, String> {
    for hdu in &parse_fits(bytes).map_err(damaged)?.hdus {
        match &hdu.info {
            HduInfo::Primary { naxes, .. } | HduInfo::Image { naxes, .. }
                if is_one_row(naxes) && number(hdu, "CRVAL1").is_some() =>
            {
                return from_image(bytes, hdu);
            }
            HduInfo::BinaryTable { tfields, .. } | HduInfo::AsciiTable { tfields, .. } => {
                let names: Vec<_> =
                    (1..=*tfields).map(|n| text(hdu, &format!("TTYPE{n}"))).collect();
                if let Some(layout) = Layout::named(&names) {
                    return from_table(bytes, hdu, &layout);
                }
            }
            _ => {}
        }
    }
    Err(format!(
        "it has neither a table with columns such as WAVE and FLUX, nor a one-dimensional image \
         with CRVAL1; {EXPORT}"
    ))
}

fn is_one_row(axes: &[usize]) -> bool {
    matches!(axes, [pixels, rest @ ..] if *pixels > 1 && rest.iter().all(|&length| length == 1))
}

/// The scale is linear, logarithmic as the FITS standard defines it (`-LOG`), or linear in log₁₀ λ
/// as IRAF writes it (`DC-FLAG` = 1).
fn from_image(bytes: &[u8], hdu: &Hdu) -> Result<Columns, String> {
    let (kind, iraf_flag) = (text(hdu, "CTYPE1").to_uppercase(), number(hdu, "DC-FLAG"));
    let is_logarithmic = kind.ends_with("-LOG");
    let has_other_algorithm = kind.len() == 8 && kind.as_bytes()[4] == b'-' && !is_logarithmic;
    let is_not_wavelength = ["MULTISPE", "FREQ", "ENER", "WAVN", "PIXEL", "LOG"];
    if has_other_algorithm
        || iraf_flag == Some(2.0)
        || is_not_wavelength.iter().any(|start| kind.starts_with(start))
    {
        return Err(format!("its wavelength scale (CTYPE1 = {kind}) is not supported; {EXPORT}"));
    }
    let step = number(hdu, "CD1_1")
        .or_else(|| Some(number(hdu, "CDELT1")? * number(hdu, "PC1_1").unwrap_or(1.0)))
        .ok_or(format!("it has neither CDELT1 nor CD1_1; {EXPORT}"))?;
    let start = number(hdu, "CRVAL1").unwrap_or_default();
    let reference = number(hdu, "CRPIX1").unwrap_or(1.0);
    let (unit, scale) = unit(&text(hdu, "CUNIT1"), &kind)?;
    let position = |pixel: usize| match step * (pixel as f64 + 1.0 - reference) {
        offset if is_logarithmic => scale * start * (offset / start).exp(),
        offset if iraf_flag == Some(1.0) => scale * 10f64.powf(start + offset),
        offset => scale * (start + offset),
    };
    let flux = image::read_image_physical(bytes, hdu).map_err(damaged)?;
    let axis = (0..flux.len()).map(position).collect();
    Ok(Columns { axis, flux, errors: None, unit, medium: medium_in(&kind) })
}

/// Reads a FITS table. A cell may hold one pixel, or an array of them as in the space telescopes'
/// archives.
fn from_table(bytes: &[u8], hdu: &Hdu, layout: &Layout) -> Result<Columns, String> {
    let column = |index: usize| match hdu.info {
        HduInfo::AsciiTable { .. } => {
            Ok(match read_ascii_column(bytes, hdu, index).map_err(damaged)? {
                AsciiColumnData::Float(values) => values,
                AsciiColumnData::Integer(values) => {
                    values.iter().map(|&value| value as f64).collect()
                }
                AsciiColumnData::Character(_) => Vec::new(),
            })
        }
        _ => bintable::read_binary_column_physical(bytes, hdu, index).map_err(damaged),
    };
    let [name, stated, ucd] =
        ["TTYPE", "TUNIT", "TUCD"].map(|key| text(hdu, &format!("{key}{}", layout.axis + 1)));
    let (unit, scale) = unit(&stated, &name)?;
    let axis: Vec<f64> = column(layout.axis)?.iter().map(|value| scale * value).collect();
    let (flux, errors) = (column(layout.flux)?, layout.errors.map(column).transpose()?);
    if axis.len() != flux.len() {
        return Err(format!("its wavelengths and fluxes differ in number; {EXPORT}"));
    }
    let errors = errors.filter(|errors| errors.len() == flux.len());
    Ok(Columns { axis, flux, errors, unit, medium: medium_in(&format!("{name} {ucd}")) })
}

/// Our unit for the one that is `stated`, and the factor between the two. If none is stated, the
/// axis's `name` may give one.
fn unit(stated: &str, name: &str) -> Result<(Unit, f64), String> {
    match stated.to_lowercase().as_str() {
        "" => Ok((unit_in(name), 1.0)),
        "m" => Ok((Unit::Angstrom, 1e10)),
        "um" | "micron" | "microns" => Ok((Unit::Angstrom, 1e4)),
        "0.1 nm" | "0.1nm" => Ok((Unit::Angstrom, 1.0)),
        "m/s" | "m s-1" => Ok((Unit::Kms, 1e-3)),
        _ => match unit_in(stated) {
            Unit::Auto => Err(format!("its axis is in {stated}, not in Å, nm or km/s; {EXPORT}")),
            known => Ok((known, 1.0)),
        },
    }
}

fn value<'a>(hdu: &'a Hdu, keyword: &str) -> Option<&'a Value> {
    hdu.cards.iter().find(|card| card.keyword_str() == keyword)?.value.as_ref()
}

fn number(hdu: &Hdu, keyword: &str) -> Option<f64> {
    match value(hdu, keyword)? {
        Value::Float(number) => Some(*number),
        Value::Integer(number) => Some(*number as f64),
        Value::String(text) => text.trim().parse().ok(),
        _ => None,
    }
}

/// A header keyword's value as text, or an empty string if the keyword is absent.
fn text(hdu: &Hdu, keyword: &str) -> String {
    match value(hdu, keyword) {
        Some(Value::String(text)) => text.trim().into(),
        _ => String::new(),
    }
}

fn damaged(cause: fitsio_pure::Error) -> String {
    format!("it is not a whole FITS file ({cause}); fetch it again, or {EXPORT}")
}
