//! Files that we write come back as they were; files that others have rewritten do too, or are refused.

mod damage;
mod foreign;
mod output_folder;
mod resaved_tables;

use std::path::Path;

use ldi_io::{
    Header, Provenance, StateReader, StateWriter, Table, list_snapshots, write_atomically,
    write_state,
};
use ldi_model::{Config, Force, SmoothWind, Wind};
use ndarray::{Array1, Array3};

/// A state in which every cell of every field has its own value.
fn sample(shape: [usize; 3]) -> (Header, Wind) {
    let mut config = Config::default();
    [config.grid.n_r, config.grid.n_y, config.grid.n_z] = shape;
    let field = |scale: f64| {
        Array3::from_shape_fn(shape, |(i, j, k)| scale * (0.1 + (i * 10_000 + j * 100 + k) as f64))
    };
    let v_z = field(if shape[2] > 1 { 7.0 } else { 0.0 });
    let wind = Wind { rho: field(1e-19), v_r: field(3.0), v_y: field(-5.0), v_z };
    let line = |from, to| Array1::linspace(from, to, shape[0]);
    let smooth = SmoothWind { rho: line(1e-11, 1e-14), v: line(1e5, 1e8) };
    (Header::new(&config, &smooth, &Provenance::new("a test", "its history")), wind)
}

#[track_caller]
fn assert_refused(path: &Path, words: &str) {
    let error = StateReader::open(path).and_then(|reader| reader.read_all()).unwrap_err();
    let text = error.to_string();
    assert!(error.is_bad_input() && text.starts_with(path.to_str().unwrap()), "{text}");
    assert!(text.contains(words), "no {words:?} in {text}");
}

#[test]
fn states_come_back_exactly_in_every_dimension() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("恒星 wind/init.nc");
    for shape in [[40, 1, 1], [40, 5, 1], [40, 5, 3], [700, 50, 2]] {
        let (header, wind) = sample(shape);
        write_state(&path, &header, &wind).unwrap();
        let reader = StateReader::open(&path).unwrap();
        assert_eq!(reader.read_all().unwrap(), wind);
        assert_eq!(reader.read_rows(7..9).unwrap().v_y, wind.v_y.slice(ndarray::s![7..9, .., ..]));
        assert_eq!((reader.config(), reader.smooth()), (&header.config, &header.smooth));
        assert_eq!(reader.provenance(), header.provenance);
        assert_eq!(reader.read_force(0..1).unwrap(), None);
    }
}

#[test]
fn snapshots_are_f32_with_forces_and_are_listed_by_time() {
    let folder = tempfile::tempdir().unwrap();
    let (mut header, wind) = sample([40, 5, 3]);
    header.config.output.forces = true;
    let [gamma_r, gamma_y, gamma_z] =
        [&wind.v_y, &wind.v_z, &wind.v_r].map(|v| v.mapv(|x| x as f32));
    let force = Force { gamma_r, gamma_y, gamma_z };
    let write = |name: &str, header: &Header| {
        let path = folder.path().join("snapshots").join(name);
        let mut writer = StateWriter::snapshot(&path, header).unwrap();
        writer.append(&wind, Some(&force)).unwrap();
        writer.finish().unwrap();
    };
    for (name, time_s) in
        [("000009.nc", 9.0), ("000002.nc", 2.0), ("._000002.nc", 2.0), ("late.nc", 5.0)]
    {
        header.time_s = time_s;
        write(name, &header);
    }
    let listed = list_snapshots(folder.path()).unwrap();
    assert_eq!(listed.iter().map(|snapshot| snapshot.time_s).collect::<Vec<_>>(), [2.0, 5.0, 9.0]);
    let reader = StateReader::open(&listed[0].path).unwrap();
    assert_eq!(reader.read_all().unwrap().rho, wind.rho.mapv(|x| f64::from(x as f32)));
    assert_eq!(reader.read_force(0..40).unwrap().as_ref(), Some(&force));

    write("copy.nc", &header);
    assert!(list_snapshots(folder.path()).unwrap_err().to_string().contains("same time"));
    (header.time_s, header.config.lines.alpha) = (11.0, 0.6);
    write("copy.nc", &header);
    assert!(list_snapshots(folder.path()).unwrap_err().to_string().contains("lines.alpha"));
}

#[test]
fn a_failed_write_leaves_the_earlier_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("init.nc");
    let (header, good) = sample([40, 5, 1]);
    std::fs::write(folder.path().join(".init.nc.1.partial"), "left by a kill").unwrap();
    write_state(&path, &header, &good).unwrap();
    let mut bad = good.clone();
    bad.v_r[[3, 2, 0]] = f64::NAN;
    assert!(write_state(&path, &header, &bad).unwrap_err().to_string().contains("(3, 2, 0)"));
    assert!(StateWriter::exact(&path, &header).unwrap().finish().is_err());
    assert_eq!(StateReader::open(&path).unwrap().read_all().unwrap(), good);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    assert!(write_atomically(folder.path(), b"text").unwrap_err().is_bad_input());
}

#[test]
fn tables_keep_nulls_and_units_and_hold_no_nan() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("table.parquet");
    for rows in [0, 3] {
        let table = Table::new()
            .with_floats(
                "mass_g",
                "g",
                "mass",
                [1.5, f64::NAN, f64::INFINITY].into_iter().take(rows),
            )
            .with_integers(
                "count",
                "1",
                "a count",
                [Some(i64::MAX), None, Some(-1)].into_iter().take(rows),
            )
            .with_texts(
                "name",
                "a name",
                [Some("ζ Pup".to_owned()), None, None].into_iter().take(rows),
            );
        table.write(&path, &Provenance::default()).unwrap();
        let read = Table::read(&path).unwrap();
        assert_eq!(read, table);
        assert_eq!(read.floats("mass_g").unwrap(), &[Some(1.5), None, None][..rows]);
    }
    std::fs::write(&path, "not a table").unwrap();
    assert!(Table::read(&path).unwrap_err().is_bad_input());
}
