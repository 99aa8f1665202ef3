//! The table of hot gas, with one row for each bin of temperature.

use ldi_model::{HeatIntegrals, HeatSum};

use crate::estimates::{Estimate, Jackknife, shocks_per_parcel};
use crate::table::{Column, StatisticsTable};
use crate::value::{Missing, Value};

type ByBin = fn(&Estimate) -> Result<Vec<f64>, Missing>;

#[rustfmt::skip]
const COLUMNS: [(&str, &str, &str, ByBin); 3] = [
    ("emission_measure_cm3", "cm-3", "n_e n_H times the volume, in this bin", |part| part.sums.hot.rates(HeatSum::EmissionMeasure)),
    ("xray_share", "1", "this bin's share of the X-rays", |part| part.sums.hot.xray_shares(HeatSum::XraysByTemperature)),
    ("shocks_per_parcel", "1", "shocks beyond this temperature for each parcel", shocks_per_parcel),
];

/// The first bin is left out, since it holds the cold wind too.
pub(super) fn table(jackknife: &Jackknife) -> StatisticsTable {
    let bins = || 1..HeatIntegrals::BINS;
    let about = "logarithm of the temperature in K, at the centre of a bin of 0.1 dex";
    let mut columns =
        vec![Column::new("log_t", "1", about, bins().map(HeatIntegrals::log_temperature))];
    for (name, units, description, by_bin) in COLUMNS {
        let values = |part: &Estimate| -> Vec<Value> {
            let found = by_bin(part);
            bins().map(|bin| found.as_ref().map(|all| all[bin]).map_err(|&why| why)).collect()
        };
        let column = Column::new(
            name,
            units,
            description,
            values(&jackknife.whole).into_iter().map(Result::ok),
        );
        let errors = column.errors(jackknife.errors(values).into_iter().map(Result::ok));
        columns.extend([column, errors]);
    }
    StatisticsTable { name: "temperatures", columns }
}
