//! How a variable marks missing cells and packs its values, by the NetCDF and CF conventions.

use netcdf::Variable;
use netcdf::types::{FloatType, IntType, NcVariableType};

use super::attributes::{number_attribute, text_attribute};

#[derive(Debug)]
pub(super) struct Packing {
    fills: Vec<f64>,
    valid: [f64; 2],
    /// What to add to a negative value of a type that stands in for an unsigned one.
    unsigned_span: f64,
    scale: Option<f64>,
    offset: Option<f64>,
}

impl Packing {
    pub(super) fn of(variable: &Variable) -> Self {
        let kind = variable.vartype();
        let numbers = |key| number_attribute(variable.attribute(key));
        // Such an attribute may be wider than its variable.
        let as_stored = |key| -> Vec<f64> {
            let is_f32 = kind == NcVariableType::Float(FloatType::F32);
            numbers(key).iter().map(|&x| if is_f32 { (x as f32).into() } else { x }).collect()
        };
        let is_unsigned = text_attribute(variable.attribute("_Unsigned"))
            .is_some_and(|flag| flag.eq_ignore_ascii_case("true"));
        let unsigned_span = if is_unsigned { 256f64.powi(kind.size() as i32) } else { 0.0 };
        let mut fills = as_stored("_FillValue");
        if fills.is_empty() && !is_unsigned {
            fills.extend(default_fills(&kind));
        }
        fills.extend(as_stored("missing_value"));
        let range = as_stored("valid_range");
        let limit = |end: usize, key| range.get(end).or(as_stored(key).first()).copied();
        let unsigned = |x: f64| if x < 0.0 { x + unsigned_span } else { x };
        Self {
            fills,
            valid: [
                limit(0, "valid_min").map_or(f64::NEG_INFINITY, unsigned),
                limit(1, "valid_max").map_or(f64::INFINITY, unsigned),
            ],
            unsigned_span,
            scale: numbers("scale_factor").first().copied(),
            offset: numbers("add_offset").first().copied(),
        }
    }

    pub(super) fn is_packed(&self) -> bool {
        self.scale.is_some() || self.offset.is_some()
    }

    /// Whether a stored value stands for a masked cell.
    pub(super) fn is_missing(&self, stored: f64) -> bool {
        let value = self.unsigned(stored);
        self.fills.contains(&stored) || value < self.valid[0] || value > self.valid[1]
    }

    /// Applies the scale and offset. A variable without them keeps every bit, even the sign of a zero.
    pub(super) fn unpack(&self, stored: f64) -> f64 {
        let value = self.unsigned(stored) * self.scale.unwrap_or(1.0);
        self.offset.map_or(value, |offset| value + offset)
    }

    fn unsigned(&self, stored: f64) -> f64 {
        if stored < 0.0 { stored + self.unsigned_span } else { stored }
    }
}

/// What NetCDF stores in a cell that is masked or was never written. NumPy casts NaN to the
/// least value of the wider integers.
fn default_fills(kind: &NcVariableType) -> &'static [f64] {
    match kind {
        NcVariableType::Float(FloatType::F32 | FloatType::F64) => &[9.969_209_968_386_869e36],
        NcVariableType::Int(IntType::I8) => &[-127.0],
        NcVariableType::Int(IntType::U8) => &[255.0],
        NcVariableType::Int(IntType::I16) => &[-32_767.0],
        NcVariableType::Int(IntType::U16) => &[65_535.0],
        NcVariableType::Int(IntType::I32) => &[-2_147_483_647.0, -2_147_483_648.0],
        NcVariableType::Int(IntType::U32) => &[4_294_967_295.0],
        NcVariableType::Int(IntType::I64) => &[-9_223_372_036_854_775_806.0],
        NcVariableType::Int(IntType::U64) => &[18_446_744_073_709_551_614.0],
        _ => &[],
    }
}
