//! States in other units than cgs, with and without a label that says so.

use ldi_io::{RunSnapshots, StateReader};

use crate::{edited_input, prepared};

#[test]
fn labelled_units_are_converted_and_a_wrong_label_is_noticed() {
    let sandbox = prepared();
    let original = StateReader::open(&sandbox.path("init.nc")).unwrap().read_all().unwrap();
    for (variables, factor, units) in [
        (&["v_r"][..], 1e-5, "km / s"),
        (&["v_r", "v_smooth"], 1e-2, "m s-1"),
        (&["rho"], 1e3, "kilogram / meter ** 3"),
        (&["rho", "rho_smooth"], 1e3, "kg m-3"),
    ] {
        sandbox.shell("rm -rf run; cp init.nc other.nc");
        let edit = |change: &dyn Fn(&mut netcdf::VariableMut)| {
            let mut file = ldi_tests::open_to_edit(sandbox.path("other.nc"));
            variables.iter().for_each(|name| change(&mut file.variable_mut(name).unwrap()));
            file.close().unwrap();
        };
        edit(&|variable| {
            let extents: Vec<_> = variable.dimensions().iter().map(|axis| 0..axis.len()).collect();
            let values = variable.get_values::<f64, _>(..).unwrap();
            let values: Vec<_> = values.iter().map(|value| value * factor).collect();
            variable.put_values(&values, extents.as_slice()).unwrap();
        });
        let warnings =
            || RunSnapshots::open(&sandbox.path("other.nc")).unwrap().warnings().concat();
        assert!(warnings().contains("UNITS"), "{variables:?}");
        let named = variables[variables.len() - 1];
        sandbox.evolve("other.nc", "run", &["time.end_ks=0"]).succeeds().says(&["UNITS", named]);

        edit(&|variable| assert!(variable.put_attribute("units", units).is_ok()));
        assert_eq!(warnings(), "");
        let wind = StateReader::open(&sandbox.path("other.nc")).unwrap().read_all().unwrap();
        for ratio in [wind.rho / &original.rho, wind.v_r / &original.v_r] {
            assert!(ratio.iter().all(|ratio| (ratio - 1.0).abs() < 1e-15), "{units}");
        }
    }
}

#[test]
fn ordinary_edits_are_not_taken_for_wrong_units() {
    let sandbox = prepared();
    for (speed, density) in [(0.0, 1.0), (0.2, 10.0), (3.0, 0.1)] {
        edited_input(&sandbox, "edited.nc", |_, wind| {
            wind.v_r *= speed;
            wind.rho *= density;
        });
        let state = StateReader::open(&sandbox.path("edited.nc")).unwrap();
        assert_eq!(state.units_warning().unwrap(), None);
    }
}
