//! Colours of curves, and colour maps.

use clap::ValueEnum;

pub type Rgb = [u8; 3];

pub const BLACK: Rgb = [0, 0, 0];
pub const GREY: Rgb = [130, 130, 130];
pub const RED: Rgb = [204, 51, 17];
pub const BLUE: Rgb = [0, 102, 187];
pub const GREEN: Rgb = [0, 153, 136];
pub const ORANGE: Rgb = [238, 153, 34];

/// Colours that colour-blind readers can tell apart too.
pub const DISTINCT: [Rgb; 7] = [BLACK, RED, BLUE, GREEN, ORANGE, [170, 68, 153], [102, 187, 238]];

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
    /// The colour at a fraction of the way along the map. Beyond its ends, the ends.
    pub fn at(self, fraction: f64) -> Rgb {
        let color = match self {
            Self::BlueRed => colorous::RED_BLUE.eval_continuous(1.0 - fraction),
            Self::Viridis => colorous::VIRIDIS.eval_continuous(fraction),
            Self::Inferno => colorous::INFERNO.eval_continuous(fraction),
            Self::Cividis => colorous::CIVIDIS.eval_continuous(fraction),
            Self::Grey => colorous::GREYS.eval_continuous(fraction),
        };
        color.into_array()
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
        let colors: Vec<Rgb> =
            (0..=10).map(|n| Colormap::BlueRed.at(f64::from(n) / 10.0)).collect();
        assert!(colors[0][2] > colors[0][0] && colors[10][0] > colors[10][2]);
        let steps: Vec<f64> = colors.iter().map(lightness).collect();
        for step in 0..5 {
            assert!(steps[step] < steps[step + 1] && steps[10 - step] < steps[9 - step]);
            assert!((steps[step] - steps[10 - step]).abs() < 6.0, "{steps:?}");
        }
    }
}
