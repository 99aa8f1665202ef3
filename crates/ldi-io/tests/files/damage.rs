//! Files whose bytes have changed, and files that someone else holds.

use std::fs::{self, File};

use ldi_io::{StateReader, write_state};

use crate::{assert_refused, sample};

#[test]
fn any_changed_byte_and_any_truncation_is_detected() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("state.nc");
    let (header, wind) = sample([40, 5, 1]);
    write_state(&path, &header, &wind).unwrap();
    let bytes = fs::read(&path).unwrap();
    let mut flagged = bytes.clone();
    flagged[11] ^= 1;
    fs::write(&path, flagged).unwrap();
    assert_refused(&path, "damaged");
    // The last 16 bytes are the seal.
    for position in (0..bytes.len() - 16).step_by(97) {
        let mut changed = bytes.clone();
        changed[position] ^= 1;
        fs::write(&path, changed).unwrap();
        assert_refused(&path, "checksum");
        fs::write(&path, &bytes[..position]).unwrap();
        assert_refused(&path, "truncated");
    }
}

#[test]
fn what_is_no_netcdf_file_is_called_so() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("paper.toml");
    assert_refused(&path, "No such file");
    fs::write(&path, "[star]\n").unwrap();
    assert_refused(&path, "not a NetCDF file");
    assert_refused(folder.path(), "folder");
}

#[test]
fn an_edit_in_place_is_no_damage() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("init.nc");
    let (header, mut wind) = sample([40, 5, 1]);
    write_state(&path, &header, &wind).unwrap();
    let mut file = netcdf::append(&path).unwrap();
    file.variable_mut("v_r").unwrap().put_value(42.0, [0, 3, 2]).unwrap();
    file.close().unwrap();
    wind.v_r[[3, 2, 0]] = 42.0;
    assert_eq!(StateReader::open(&path).unwrap().read_all().unwrap(), wind);
}

#[test]
fn a_file_opens_while_python_holds_it_for_writing() {
    let folder = tempfile::tempdir().unwrap();
    let (path, copy) = (folder.path().join("state.nc"), folder.path().join("held.nc"));
    let (header, wind) = sample([40, 5, 1]);
    write_state(&path, &header, &wind).unwrap();
    // HDF5 would share a file that this process has open, so a copy gets its flags and its lock.
    let _editor = netcdf::append(&path).unwrap();
    fs::copy(&path, &copy).unwrap();
    let held = File::open(&copy).unwrap();
    held.lock().unwrap();
    assert_eq!(StateReader::open(&copy).unwrap().read_all().unwrap(), wind);
}
