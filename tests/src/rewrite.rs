//! State files as NCO, nccopy and xarray leave them, written with the bare NetCDF library.

use std::path::Path;

use netcdf::types::NcVariableType;

/// What becomes of a variable on the dimension `time`, given its name and its values in each file.
pub type Combine<'a> = &'a dyn Fn(&str, Vec<Vec<f64>>) -> Vec<Vec<f64>>;

/// Keeps every time, as `ncrcat` does. For one file that is `nccopy -d 4`.
pub fn keep_all(_: &str, times: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    times
}

/// Averages the times, as `ncra` does, but adds no attribute that says so.
pub fn average(_: &str, times: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let mean = |cell| times.iter().map(|values| values[cell]).sum::<f64>() / times.len() as f64;
    vec![(0..times[0].len()).map(mean).collect()]
}

/// Writes one file from several, with the attributes of the first and without ldi's seal.
/// `target` may be one of the sources.
pub fn rewrite_states(sources: &[impl AsRef<Path>], target: &Path, combine: Combine) {
    ldi_io::prepare_hdf5();
    let files: Vec<_> = sources.iter().map(|path| netcdf::open(path).unwrap()).collect();
    let draft = target.with_extension("draft");
    let mut copy = netcdf::create(&draft).unwrap();
    for attribute in files[0].attributes() {
        copy.add_attribute(attribute.name(), attribute.value().unwrap()).unwrap();
    }
    for dimension in files[0].dimensions() {
        match dimension.name().as_str() {
            "time" => drop(copy.add_unlimited_dimension("time").unwrap()),
            name => drop(copy.add_dimension(name, dimension.len()).unwrap()),
        }
    }
    for variable in files[0].variables() {
        let name = variable.name();
        let axes: Vec<_> = variable.dimensions().iter().map(netcdf::Dimension::name).collect();
        let axes: Vec<_> = axes.iter().map(String::as_str).collect();
        let kind: NcVariableType = variable.vartype();
        let mut twin = copy.add_variable_with_type(&name, &axes, &kind).unwrap();
        twin.set_compression(4, false).unwrap();
        for attribute in variable.attributes() {
            twin.put_attribute(attribute.name(), attribute.value().unwrap()).unwrap();
        }
        let read =
            |file: &netcdf::File| file.variable(&name).unwrap().get_values::<f64, _>(..).unwrap();
        let mut extents: Vec<_> = variable.dimensions().iter().map(|axis| 0..axis.len()).collect();
        let mut values = vec![read(&files[0])];
        if axes[0] == "time" {
            values = combine(&name, files.iter().map(read).collect());
            extents[0] = 0..values.len();
        }
        twin.put_values(&values.concat(), extents.as_slice()).unwrap();
    }
    copy.close().unwrap();
    drop(files);
    std::fs::rename(draft, target).unwrap();
}

/// Opens a file for editing, as a fresh copy under the same name. A tool that another test started
/// while this process had the old one open has inherited HDF5's lock on it.
pub fn open_to_edit(path: impl AsRef<Path>) -> netcdf::FileMut {
    let (path, draft) = (path.as_ref(), path.as_ref().with_extension("draft"));
    std::fs::copy(path, &draft).and_then(|_| std::fs::rename(&draft, path)).unwrap();
    ldi_io::prepare_hdf5();
    netcdf::append(path).unwrap()
}
