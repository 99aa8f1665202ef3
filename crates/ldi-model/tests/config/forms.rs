//! A configuration as people save and type it.

use ldi_model::Config;
use ldi_model::config::InitForce;

use crate::try_load;

const CLEAN: &str = "# Étoile\n[star]\nluminosity_lsun = 7e5\nrotation_kms = -100\n[lines]\nalpha = 0.6\n\
                     [grid]\nn_r = 2000\n[init]\nforce = \"point-star\"\ncutoff = false\n\
                     [output]\nbursts = [{ from_ks = 1, to_ks = 2, every_ks = 0.5 }]\n";

fn clean() -> Config {
    let config = try_load(CLEAN, &[]).unwrap();
    assert_eq!((config.star.luminosity_lsun, config.star.rotation_kms), (7e5, -100.0));
    assert_eq!((config.lines.alpha, config.grid.n_r), (0.6, 2000));
    assert_eq!((config.init.force, config.init.cutoff), (InitForce::PointStar, false));
    assert_eq!(config.output.bursts[0].to_ks, 2.0);
    config
}

#[test]
fn the_encoding_does_not_matter() {
    let mut files: Vec<Vec<u8>> = vec![CLEAN.chars().map(|c| c as u8).collect()];
    for text in [CLEAN.to_owned(), format!("\u{feff}{CLEAN}"), CLEAN.replace('\n', "\r\n")] {
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.push(text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect());
        files.push(text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect());
        files.push(text.into_bytes());
    }
    for file in files {
        assert_eq!(try_load(&file, &[]), Ok(clean()), "{:?}", &file[..8]);
    }
}

#[test]
fn the_spelling_does_not_matter() {
    assert_eq!(try_load(CLEAN.to_uppercase(), &[]), Ok(clean()));
    for (clean_form, typed) in [
        ("\n", "\r"),
        (" ", "\u{a0}"),
        ("-100", "−100"),
        ("2000", "2000.0"),
        ("2000", "2e3"),
        ("2000", "2_000"),
        ("2000", "\" 2000\""),
        ("2000", "02000"),
        ("2000", "2000."),
        ("0.6", "'0.6'"),
        ("0.6", ".6 # = 3/5"),
        ("7e5", "7d5"),
        ("7e5", "7.D+05"),
        ("\"point-star\"", "“Point-Star”"),
        ("\"point-star\"", "point-star"),
        ("false", "False"),
        (
            "bursts = [{ from_ks = 1, to_ks = 2, every_ks = 0.5 }]",
            "[[output.bursts]]\nfrom_ks = 1\nto_ks = 2\nevery_ks = .5",
        ),
    ] {
        assert_eq!(try_load(CLEAN.replace(clean_form, typed), &[]), Ok(clean()), "{typed}");
    }
}

#[test]
fn set_overrides_the_file_and_the_last_one_wins() {
    let sets = ["grid.n_r=30", " Grid.N_R = 2e3", "init.force=point-star", "lines.alpha=.6"];
    let other =
        CLEAN.replace("2000", "500").replace("point-star", "finite-disk").replace("0.6", "0.5");
    assert_eq!(try_load(other, &sets), Ok(clean()));
}
