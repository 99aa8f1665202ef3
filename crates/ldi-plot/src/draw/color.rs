//! Colours of curves, and colour maps.

use clap::ValueEnum;

pub type Rgb = [u8; 3];

pub const BLACK: Rgb = [0, 0, 0];
pub const WHITE: Rgb = [255, 255, 255];
pub const GREY: Rgb = [130, 130, 130];
pub const RED: Rgb = [204, 51, 17];
pub const BLUE: Rgb = [0, 102, 187];
pub const GREEN: Rgb = [0, 153, 136];

/// Colours that colour-blind readers can tell apart too.
pub const DISTINCT: [Rgb; 7] =
    [BLACK, RED, BLUE, GREEN, [238, 153, 34], [170, 68, 153], [102, 187, 238]];

/// A pale version of a colour, for bands. Journals often refuse transparency.
pub fn tint(color: Rgb) -> Rgb {
    color.map(|channel| 255 - (255 - channel) / 5)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Colormap {
    BlueRed,
    Viridis,
    Inferno,
    Cividis,
    #[value(alias = "gray")]
    Grey,
}

impl Colormap {
    /// Finer steps cannot be seen, and make files larger. An odd number has a neutral middle.
    pub const LEVELS: u8 = 101;

    /// The level at a fraction of the way along the map. Beyond its ends, the ends.
    pub fn level(fraction: f64) -> u8 {
        (fraction.clamp(0.0, 1.0) * f64::from(Self::LEVELS - 1)).round() as u8
    }

    /// The colour of each level.
    pub fn palette(self) -> Vec<Rgb> {
        let color = |fraction: f64| match self {
            Self::BlueRed => colorous::RED_BLUE.eval_continuous(1.0 - fraction),
            Self::Viridis => colorous::VIRIDIS.eval_continuous(fraction),
            Self::Inferno => colorous::INFERNO.eval_continuous(fraction),
            Self::Cividis => colorous::CIVIDIS.eval_continuous(fraction),
            Self::Grey => colorous::GREYS.eval_continuous(fraction),
        };
        (0..Self::LEVELS)
            .map(|level| color(f64::from(level) / f64::from(Self::LEVELS - 1)).into_array())
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// CIE L* of an sRGB colour.
    fn lightness(color: &Rgb) -> f64 {
        let [r, g, b] = color.map(|c| ((f64::from(c) / 255.0 + 0.055) / 1.055).powf(2.4));
        116.0 * (0.2126 * r + 0.7152 * g + 0.0722 * b).cbrt() - 16.0
    }

    #[test]
    fn blue_red_darkens_alike_on_both_sides_of_its_middle() {
        let palette = Colormap::BlueRed.palette();
        assert!(palette[0][2] > palette[0][0] && palette[100][0] > palette[100][2]);
        let steps: Vec<f64> = palette.iter().step_by(10).map(lightness).collect();
        for step in 0..5 {
            assert!(steps[step] < steps[step + 1] && steps[10 - step] < steps[9 - step]);
            assert!((steps[step] - steps[10 - step]).abs() < 6.0, "{steps:?}");
        }
    }
}
