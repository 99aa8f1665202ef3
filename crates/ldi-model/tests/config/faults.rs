//! Each fault beside the message that it must get.

use crate::{key_names, try_load};

fn assert_one_fault(result: Result<ldi_model::Config, String>, place: &str, expected: &str) {
    let message = result.expect_err(expected);
    assert!(message.starts_with(place) && message.contains(expected), "{expected}\n{message}");
}

#[test]
fn a_bad_value_is_refused_alike_in_the_file_and_in_set() {
    for (setting, expected) in [
        ("lines.alpha = 1", "lines.alpha must be above 0 and below 1, not 1"),
        ("lines.alpha = 0,65", "decimal point, not a comma"),
        ("lines.alpha = 2/3", "write the result"),
        ("lines.alpha = 0.6 ! CAK", "comments begin with #"),
        ("lines.alpha =", "lines.alpha has no value"),
        ("lines.alpha = [0.6]", "not a list"),
        ("lines.alpha = true", "must be a number"),
        ("lines.alhpa = 0.6", "did you mean lines.alpha?"),
        ("star.alpha = 0.6", "did you mean lines.alpha?"),
        ("star.mass = 40", "did you mean star.mass_msun?"),
        ("n_r = 100", "did you mean grid.n_r?"),
        ("init.sed = 3", "did you mean init.seed?"),
        ("star.xyzzy = 3", "--print-config"),
        ("star.wind_kms = 3", "--print-config"),
        ("star.vinf = 2000", "did you mean star.v_inf_kms?"),
        ("star.Teff = 36000", "did you mean star.teff_k?"),
        ("star.mdot = 1e-6", "did you mean star.mdot_msun_yr?"),
        ("star.vsini_kms = 210", "give it to ldi-observe"),
        ("star.v_rot = 210", "star.rotation_kms"),
        ("star.v_turb_kms = 10", "no microturbulence"),
        ("star.log_L = 5.5", "star.luminosity_lsun"),
        ("lines.beta = 1", "a result of the run"),
        ("time.end_ks = 400 ks", "the key's name gives the unit"),
        ("time.end_ks = 2024-01-02", "must be a number"),
        ("time.courant = 0.95", "to 0.9,"),
        ("grid.n_r = 15", "from 16 to"),
        ("grid.n_r = 100.5", "whole number"),
        ("grid.n_y = -1", "whole number"),
        ("grid.n_y = 1.000", "ambiguous; write 1 or 1000"),
        ("init.seed = 1e17", "whole number"),
        ("init.seed = 99999999999999999999999999999999999999999", "whole number"),
        ("init.cutoff = 1", "true or false"),
        ("init.force = 'finite_disc'", "did you mean finite-disk?"),
        ("lines.q_max = 2001", "must not exceed lines.q0 = 2000"),
        ("lines.q_bar = 1e-2\nlines.q_max = 1e-3", "too weak to lift a wind"),
        ("star.rotation_kms = -526", "break-up speed, 525.9 km/s"),
        ("star.sound_speed_kms = 400", "cannot hold its atmosphere"),
        ("boundary.perturbation = 'sound-wave'\nboundary.amplitude = 1", "must be below 1"),
        ("boundary.perturbation = 'sound-wave'\nboundary.wavelength_rstar = 0.03", "use 0.03333"),
        ("boundary.perturbation = 'sound-wave'\nboundary.wavelength_rstar = 0.001", "use 0.002"),
        ("grid.n_y = 1e6\ngrid.n_z = 1e6", "1.00e15 cells"),
        ("output.snapshot_every_ks = 1e-300", "the limit is 1000000"),
        ("time.max_step_s = 1e-9", "steps"),
        ("output.bursts = [{ from_ks = 0, to_ks = 9, every_ks = 1e-6 }]", "snapshots"),
        ("output.bursts = [{ from_ks = 2, to_ks = 1, every_ks = 1 }]", "item 1: to_ks = 1 lies"),
        ("output.bursts = [{ from_ks = 1, to_ks = 2, every_ks = 0 }]", "every_ks must be above 0"),
        ("output.bursts = [{ from_ks = 1, to_ks = 2 }]", "every_ks is missing"),
        ("output.bursts = [{ from_ks = 1, to_ks = 2, every_ks = .5 }]", "leading zero"),
        ("output.bursts = [{ from_ks = 1, to_ks = 2, every_ks = 0,5 }]", "not a comma"),
        ("radiation.rays = 65", "an order from 1 to 64"),
        ("radiation.rays = 'traid'", "did you mean triad?"),
        ("radiation.rays = []", "sum to 0.000000"),
        ("radiation.rays = [{ direction = [1, 0], weight = 0.9 }]", "sum to 0.900000"),
        ("radiation.rays = [{ direction = [0, 1], weight = 1 }]", "point outward"),
        ("radiation.rays = [{ direction = [1], weight = 1 }]", "[r, y] or [r, y, z]"),
    ] {
        let lines: Vec<&str> = setting.lines().collect();
        let place = format!("star.toml, line {}: ", lines.len());
        assert_one_fault(try_load(setting, &[]), &place, expected);
        assert_one_fault(
            try_load("", &lines),
            &format!("--set {}: ", lines[lines.len() - 1]),
            expected,
        );
    }
}

#[test]
fn a_bad_file_is_refused_with_its_line() {
    for (text, line, expected) in [
        ("[gird]\nn_r = 100", 1, "did you mean grid?"),
        ("[[grid]]\nn_r = 100", 1, "write [grid]"),
        ("[grid]\nn_r = 100\nn_r = 200", 3, "given twice"),
        ("[grid]\nn_r = 100\n[GRID]\nN_R = 200", 4, "given twice"),
        ("[grid]\nn_r: 100", 2, "write `key = value`"),
        ("[grid]\r\n\r\n; cells\r\nn_r = 100", 3, "comments begin with #"),
        ("[init]\nforce = \"point-star", 2, "cannot read"),
    ] {
        assert_one_fault(try_load(text, &[]), &format!("star.toml, line {line}: "), expected);
    }
    for (bytes, expected) in [
        (&b"\x89HDF\r\n"[..], "NetCDF"),
        (b"PK\x03\x04\0\0", "not a text file"),
        (b"\xFF\xFE#\0x", "cut short"),
        (&vec![b'#'; (1 << 20) + 1], "the limit is 1 MiB"),
    ] {
        assert_one_fault(try_load(bytes, &[]), "star.toml: ", expected);
    }
    assert_one_fault(try_load("", &["grid.n_r"]), "--set grid.n_r: ", "table.key=value");
}

#[test]
fn no_key_takes_nan_inf_or_nonsense() {
    for key in key_names() {
        for value in ["nan", "inf", "-inf", "'NaN'", "1e999", "{}", "what"] {
            assert_one_fault(try_load(format!("{key} = {value}"), &[]), "star.toml, line 1", &key);
        }
    }
}

#[test]
fn all_faults_come_at_once_and_none_follows_from_another() {
    let text = "[star]\nmass_msun = -50\nrotation_kms = 900\n[lines]\nalpha = 0,65\nq_max = 3000\n\
                oops\n[grid]\nn_x = 4\n";
    let message = try_load(text, &["time.courant=2"]).unwrap_err();
    let places: Vec<&str> =
        message.lines().map(|line| line.split(':').next().unwrap().trim()).collect();
    // The break-up speed rests on the refused mass, so line 3 is not judged.
    let expected = [2, 5, 6, 7, 9].map(|line| format!("star.toml, line {line}"));
    assert_eq!(places[0], "6 faults in the configuration", "{message}");
    assert_eq!(places[1..6], expected);
    assert_eq!(places[6..], ["--set time.courant=2"]);
}

#[test]
fn deep_nesting_and_floods_of_faults_get_short_messages() {
    let deep = "[".repeat(100_000);
    for text in
        [format!("a = {deep}"), format!("{}b = 1", "a.".repeat(100_000)), "x\n".repeat(50_000)]
    {
        assert!(try_load(text, &[]).unwrap_err().len() < 10_000);
    }
    assert!(try_load("", &[&format!("output.bursts={deep}")]).unwrap_err().len() < 500);
}
