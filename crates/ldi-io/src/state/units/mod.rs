//! Reads a `units` attribute as astropy, pint, UDUNITS or LaTeX spell it.

mod names;

use self::names::Unit;

/// Far longer than any real unit, and short enough to bound the depth of brackets.
const LONGEST_TEXT: usize = 200;

/// What a value in `found` must be multiplied by to be in `wanted`.
/// None if `found` is not understood, or is another kind of quantity.
pub(super) fn conversion(found: &str, wanted: &str) -> Option<f64> {
    let bare = |text: &str| text.replace([' ', '^', '*', '.', '{', '}'], "");
    // Spaces may be missing altogether, as in "gcm-3".
    let tight = wanted.replace(' ', "");
    if found == wanted || (wanted != "1" && bare(&plain(found)) == tight) {
        return Some(1.0);
    }
    let ratio = parse(found)?.times(parse(wanted)?, -1)?;
    let decade: f64 = format!("1e{}", ratio.decade).parse().ok()?;
    Some(ratio.factor * decade).filter(|factor| ratio.powers == [0; 3] && factor.is_normal())
}

/// The same unit in ASCII, without typesetting.
fn plain(text: &str) -> String {
    let replacements = [
        ("\\mathrm", ""),
        ("\\rm", ""),
        ("\\frac", ""),
        ("\\left", ""),
        ("\\right", ""),
        ("\\cdot", " "),
        ("\\,", " "),
        ("\\ ", " "),
        ("$", ""),
        ("**", "^"),
        (" per ", "/"),
        (" PER ", "/"),
    ];
    let text = if text.contains("\\frac") { text.replace("}{", "}/{") } else { text.into() };
    let text = replacements.iter().fold(text, |text, (old, new)| text.replace(old, new));
    let ascii = |letter| match letter {
        '⁻' | '−' => '-',
        '¹' => '1',
        '²' => '2',
        '³' => '3',
        'µ' | 'μ' => 'u',
        '·' | '⋅' | '×' | '~' => ' ',
        other => other,
    };
    text.chars().map(ascii).collect()
}

fn parse(text: &str) -> Option<Unit> {
    let text = (text.len() <= LONGEST_TEXT).then(|| plain(text))?;
    let text = text.replace(['{', '['], "(").replace(['}', ']'], ")");
    let mut rest = text.as_str();
    product(&mut rest).filter(|_| rest.is_empty())
}

/// Parses a product of units, up to a closing bracket or the end. A slash divides by the next factor
/// alone.
fn product(rest: &mut &str) -> Option<Unit> {
    let mut unit = Unit::ONE;
    loop {
        *rest = rest.trim_start_matches([' ', '*', '.']);
        if rest.is_empty() || rest.starts_with(')') {
            return Some(unit);
        }
        let sign = if skip(rest, '/') { -1 } else { 1 };
        unit = unit.times(factor(rest)?, sign * exponent(rest)?)?;
    }
}

fn factor(rest: &mut &str) -> Option<Unit> {
    if skip(rest, '(') {
        return product(rest).filter(|_| skip(rest, ')'));
    }
    *rest = rest.trim_start();
    if !rest.starts_with(|letter: char| letter.is_ascii_digit()) {
        return Unit::named(take(rest, |letter| letter.is_alphabetic() || letter == '_'));
    }
    let number = take(rest, |letter| letter.is_ascii_digit() || ".eE+-".contains(letter));
    Some(Unit { factor: number.parse().ok()?, ..Unit::ONE })
}

/// Parses an exponent such as `3`, `-3`, ` ^ 3.0` or `^(-3)`. Returns 1 if there is none.
fn exponent(rest: &mut &str) -> Option<i32> {
    let has_caret = skip(rest, '^');
    let has_bracket = has_caret && skip(rest, '(');
    if has_caret {
        *rest = rest.trim_start();
    }
    let digits = take(rest, |letter| letter.is_ascii_digit() || "+-".contains(letter));
    if digits.is_empty() && !has_caret {
        return Some(1);
    }
    *rest = rest.strip_prefix(".0").unwrap_or(rest);
    digits.parse::<i8>().ok().map(i32::from).filter(|_| !has_bracket || skip(rest, ')'))
}

/// Consumes spaces and then `letter`. If `letter` does not come next, consumes nothing and returns
/// false.
fn skip(rest: &mut &str, letter: char) -> bool {
    rest.trim_start().strip_prefix(letter).map(|after| *rest = after).is_some()
}

fn take<'a>(rest: &mut &'a str, belongs: impl Fn(char) -> bool) -> &'a str {
    let taken;
    (taken, *rest) = rest.split_at(rest.find(|letter| !belongs(letter)).unwrap_or(rest.len()));
    taken
}

#[cfg(test)]
mod tests {
    use super::conversion;

    #[test]
    fn spellings_give_their_exact_factor() {
        let cases: [(&str, f64, &[&str]); 9] = [
            ("g cm-3", 1.0, &["g / cm3", "g/cm^3", "g cm**-3", "gram / centimeter ** 3", "gcm⁻³"]),
            ("g cm-3", 1.0, &["g.cm-3", "g·cm⁻³", "g/cc", "$\\mathrm{g\\,cm^{-3}}$", "g cm^(-3)"]),
            (
                "g cm-3",
                1.0,
                &["$\\mathrm{\\frac{g}{cm^{3}}}$", "g / (cm cm2)", "g/cm³", "g/cm/cm2"],
            ),
            ("g cm-3", 1e-3, &["kg m-3", "kg / m3", "kilogram / meter ** 3", "kg.m**-3"]),
            ("cm s-1", 1e5, &["km / s", "km s-1", "kilometers per second", "km/sec", "1000 m/s"]),
            ("cm s-1", 100.0, &["m s^-1", "meter / second", "[m/s]", "10**2 cm.s**-1"]),
            ("s", 1e3, &["ks", "kilosecond", "1e+03 s"]),
            ("cm", 6.957e10, &["solRad", "R_sun"]),
            ("1", 1.0, &["", "dimensionless", "1"]),
        ];
        for (wanted, factor, spellings) in cases {
            for found in spellings {
                assert_eq!(conversion(found, wanted), Some(factor), "{found}");
            }
        }
    }

    #[test]
    fn other_quantities_and_nonsense_give_none() {
        let deep = "(".repeat(100_000);
        for found in
            ["", "km", "km s", "ms-1", "furlong/s", "km/", "(km/s", "km/s)", "0 cm/s", &deep]
        {
            assert_eq!(conversion(found, "cm s-1"), None, "{found}");
        }
    }
}
