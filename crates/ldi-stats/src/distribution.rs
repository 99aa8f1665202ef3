//! The distribution of log10 ρ/⟨ρ⟩, by volume and by mass.

use crate::table::Column;

const LOWEST_DEX: f64 = -6.0;
const BINS_PER_DEX: f64 = 20.0;
const BINS: usize = 180;

#[derive(Clone, Debug)]
pub(crate) struct Distribution {
    volume: [f64; BINS],
    mass: [f64; BINS],
}

impl Default for Distribution {
    fn default() -> Self {
        Self { volume: [0.0; BINS], mass: [0.0; BINS] }
    }
}

impl Distribution {
    /// Counts cells, given as ρ/⟨ρ⟩.
    pub fn of(contrasts: impl Iterator<Item = f64>) -> Self {
        let mut counts = Self::default();
        for contrast in contrasts {
            let bin = (((contrast.log10() - LOWEST_DEX) * BINS_PER_DEX) as usize).min(BINS - 1);
            counts.volume[bin] += 1.0;
            counts.mass[bin] += contrast;
        }
        counts
    }

    pub fn add(&mut self, other: &Self, weight: f64) {
        for bin in 0..BINS {
            self.volume[bin] += weight * other.volume[bin];
            self.mass[bin] += weight * other.mass[bin];
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.add(other, 1.0);
    }

    pub fn columns(&self) -> Vec<Column> {
        let centres = (0..BINS).map(|bin| LOWEST_DEX + (bin as f64 + 0.5) / BINS_PER_DEX);
        let per_dex = |bins: [f64; BINS]| {
            let total: f64 = bins.iter().sum();
            bins.map(|bin| bin * BINS_PER_DEX / total)
        };
        vec![
            Column::new("log_contrast", "dex", "log10 of density over its mean", centres),
            Column::new("volume_pdf", "1/dex", "share of the volume", per_dex(self.volume)),
            Column::new("mass_pdf", "1/dex", "share of the mass", per_dex(self.mass)),
        ]
    }
}
