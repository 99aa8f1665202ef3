//! The units of mass, length and time that a state file may name.

use ldi_model::units::{SOLAR_MASS, SOLAR_RADIUS, YEAR};

/// A unit: `factor` × 10^`decade` × g^a cm^b s^c. The decade is kept apart so that
/// powers of metric units come out exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Unit {
    pub factor: f64,
    pub decade: i32,
    pub powers: [i32; 3],
}

const MASS: [i32; 3] = [1, 0, 0];
const LENGTH: [i32; 3] = [0, 1, 0];
const TIME: [i32; 3] = [0, 0, 1];
const PREFIXES: [(&str, &str, i32); 8] = [
    ("", "", 0),
    ("n", "nano", -9),
    ("u", "micro", -6),
    ("m", "milli", -3),
    ("c", "centi", -2),
    ("d", "deci", -1),
    ("k", "kilo", 3),
    ("M", "mega", 6),
];
/// The symbol, the words, the decade in cgs and the kind.
const METRIC: [(&str, &[&str], i32, [i32; 3]); 3] = [
    ("g", &["gram", "gramme", "gm"], 0, MASS),
    ("m", &["meter", "metre"], 2, LENGTH),
    ("s", &["second", "sec"], 0, TIME),
];
const OTHERS: [(&[&str], f64, [i32; 3]); 9] = [
    (&["dimensionless"], 1.0, [0; 3]),
    (&["cc"], 1.0, [0, 3, 0]),
    (&["min", "minute"], 60.0, TIME),
    (&["h", "hr", "hour"], 3600.0, TIME),
    (&["d", "day"], 86_400.0, TIME),
    (&["yr", "julian_year"], YEAR, TIME),
    (&["solrad", "rsun", "r_sun", "solar_radius"], SOLAR_RADIUS, LENGTH),
    (&["au", "astronomical_unit"], 1.495_978_707e13, LENGTH),
    (&["solmass", "msun", "m_sun", "solar_mass"], SOLAR_MASS, MASS),
];

impl Unit {
    pub(super) const ONE: Self = Self { factor: 1.0, decade: 0, powers: [0; 3] };

    /// Looks up a unit. Symbols are case-sensitive, because ms is not Ms. Words are not, and may be
    /// plural.
    pub(super) fn named(name: &str) -> Option<Self> {
        let lower = name.to_lowercase();
        let is_word = |word: &str| lower == word || (word.len() > 2 && lower == format!("{word}s"));
        for (symbol, words, base, powers) in METRIC {
            for (short, long, decade) in PREFIXES {
                if name == format!("{short}{symbol}")
                    || words.iter().any(|word| is_word(&format!("{long}{word}")))
                {
                    return Some(Self { factor: 1.0, decade: base + decade, powers });
                }
            }
        }
        let found = OTHERS.into_iter().find(|(words, ..)| words.iter().any(|word| is_word(word)));
        found.map(|(_, factor, powers)| Self { factor, decade: 0, powers })
    }

    /// This unit times a power of another. None if the powers overflow.
    pub(super) fn times(self, other: Self, power: i32) -> Option<Self> {
        let add = |ours: i32, theirs: i32| ours.checked_add(theirs.checked_mul(power)?);
        let [a, b, c] = [0, 1, 2].map(|base| add(self.powers[base], other.powers[base]));
        Some(Self {
            factor: self.factor * other.factor.powi(power),
            decade: add(self.decade, other.decade)?,
            powers: [a?, b?, c?],
        })
    }
}
