//! A spectrum as columns of text: wavelength, flux and perhaps the error, unless a header names them.

use super::Columns;
use super::labels::{Layout, medium_in, unit_in};

const FORMAT: &str = "give columns of wavelength, flux and, if you like, the flux's error";
const COMMENT_MARKS: [char; 6] = ['#', '!', '%', '*', '\\', ';'];

pub fn parse(bytes: &[u8]) -> Result<Columns, String> {
    let text = ldi_model::config::decode(bytes)
        .map_err(|_| "it is neither FITS nor text; save it as one of the two")?;
    let (mut headers, mut rows) = (Vec::new(), Vec::<Vec<f64>>::new());
    for (index, line) in text.lines().enumerate() {
        let (trimmed, number) = (line.trim(), index + 1);
        let is_comment = trimmed.starts_with(COMMENT_MARKS);
        let fields = split(line.split('#').next().unwrap_or_default());
        let values = fields.iter().map(|field| value(field)).collect::<Option<Vec<_>>>();
        match (values, rows.first().map(Vec::len)) {
            _ if !is_comment && fields.iter().all(|field| field.is_empty()) => {}
            (Some(values), None) if !is_comment && values.len() > 1 => rows.push(values),
            (_, None) => headers.push(trimmed.trim_start_matches(COMMENT_MARKS)),
            _ if is_comment => {}
            (Some(values), Some(count)) if values.len() == count => rows.push(values),
            (_, Some(count)) => {
                return Err(format!(
                    "line {number} does not hold {count} numbers, as the lines before it do; mend it, \
                     or begin it with #"
                ));
            }
        }
    }
    let count =
        rows.first().ok_or(format!("it has no line of two or more numbers; {FORMAT}"))?.len();

    let named =
        headers.iter().rev().map(|header| names(header)).filter(|names| names.len() == count);
    let named = named.filter_map(|names| Some((Layout::named(&names)?, names))).next();
    let (layout, label) = match named {
        Some((layout, mut names)) => {
            let label = names.swap_remove(layout.axis);
            (layout, label)
        }
        None => (Layout { axis: 0, flux: 1, errors: (count == 3).then_some(2) }, String::new()),
    };
    let column = |index: usize| rows.iter().map(|row| row[index]).collect();
    Ok(Columns {
        axis: column(layout.axis),
        flux: column(layout.flux),
        errors: layout.errors.map(column),
        unit: unit_in(&label),
        medium: medium_in(&label),
    })
}

/// Splits a line into fields. A comma may be a decimal mark, so it separates them only if nothing else
/// does.
fn split(line: &str) -> Vec<&str> {
    let line = line.trim().trim_matches('|');
    let spaced: Vec<_> = line.split_whitespace().collect();
    let has_decimal_commas = spaced.len() > 1 && spaced.iter().all(|field| value(field).is_some());
    let separator = [';', '|'].into_iter().find(|&mark| line.contains(mark));
    match separator.or((line.contains(',') && !has_decimal_commas).then_some(',')) {
        Some(mark) => line.split(mark).map(str::trim).collect(),
        None => spaced,
    }
}

/// Parses a number, allowing a decimal comma and Fortran's exponent `D`. An empty field is NaN.
fn value(field: &str) -> Option<f64> {
    match field.trim_matches('"') {
        "" | "--" => Some(f64::NAN),
        field if field.starts_with(',') || field.ends_with(',') => None,
        field => field.replace(',', ".").replace(['d', 'D'], "e").parse().ok(),
    }
}

/// The names in a header line. A unit in brackets belongs to the name before it.
fn names(header: &str) -> Vec<String> {
    let fields = match header.contains('\t') {
        true => header.trim().split('\t').collect(),
        false => split(header),
    };
    let (mut names, mut is_open) = (Vec::<String>::new(), false);
    for field in fields {
        match names.last_mut() {
            Some(name) if is_open || field.starts_with(['(', '[']) => *name += &format!(" {field}"),
            _ => names.push(field.into()),
        }
        is_open = (is_open || field.contains(['(', '['])) && !field.contains([')', ']']);
    }
    names
}

#[cfg(test)]
mod tests {
    use ldi_spectra::{Medium, Unit};

    use super::parse;

    #[test]
    fn the_usual_ways_to_write_columns_give_the_same_numbers() {
        for text in [
            "1117.5 0.25\n1118 1\n",
            "\u{feff}# FUSE, 20 km/s bins\r\n\r\n  1117.5\t0.25 # a remark\r\n1.118D3\t1\r\n",
            "zeta Pup\n2\n1117.5, 0.25\n1118, 1\n# end\n",
            "wavelength;flux\n1117,5;0,25\n1118;1\n;\n",
            "1117,5 0,25\n1118 1\n",
            "\"flux\",\"wave\"\n0.25,1117.5\n1,1118\n",
            "| wave | flux |\n| double | double |\n 1117.5 0.25\n 1118 1\n",
        ] {
            let found = parse(text.as_bytes()).unwrap();
            assert_eq!((found.axis, found.flux), (vec![1117.5, 1118.0], vec![0.25, 1.0]), "{text}");
            assert_eq!((found.errors, found.unit), (None, Unit::Auto), "{text}");
        }
    }

    #[test]
    fn a_header_gives_the_unit_and_the_medium() {
        let found = parse(b"# wave_vac (nm) flux (erg / s) error\n656 1 0.1\n").unwrap();
        assert_eq!((found.unit, found.medium), (Unit::Nanometre, Medium::Vacuum));
        assert_eq!(found.errors, Some(vec![0.1]));
    }

    #[test]
    fn a_damaged_line_is_named() {
        for text in ["1 1\n2 1\n3 l\n", "1 1\n2 1\n3\n", "1 1\n2 1\n3 1 1\n"] {
            assert!(parse(text.as_bytes()).unwrap_err().starts_with("line 3"), "{text}");
        }
    }
}
