//! Recognises the files in a run folder, even after they have been compressed or concatenated.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

use crate::StateReader;

pub(super) const SNAPSHOTS: &str = "snapshots";
pub(super) const CHECKPOINT: &str = "checkpoint.nc";
pub(super) const PREVIOUS: &str = "checkpoint.previous.nc";
pub(super) const HISTORY: &str = "history.parquet";
pub(super) const SUMMARY: &str = "summary.json";
pub(super) const STATUS: &str = ".status.json";

/// The extensions of compressed files, and the commands that decompress them.
const PACKINGS: [(&str, &str); 7] = [
    (".gz", "gunzip"),
    (".bz2", "bunzip2"),
    (".xz", "unxz"),
    (".zst", "unzstd"),
    (".lz4", "unlz4"),
    (".Z", "uncompress"),
    (".zip", "unzip"),
];
const ARCHIVES: [&str; 6] = [".tar", ".tgz", ".tbz2", ".txz", ".7z", ".zarr"];

/// What a folder holds, in order of name.
pub(super) fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|e| Ok(e?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// A file's name without its compression extension, and the command that decompresses it, if any.
pub(super) fn unpacked_name(path: &Path) -> (String, Option<&'static str>) {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let packed =
        |(ending, command)| Some((name.strip_suffix::<&str>(ending)?.into(), Some(command)));
    PACKINGS.into_iter().find_map(packed).unwrap_or((name.to_string(), None))
}

/// Whether the name is one that `ldi-evolve` gives to a snapshot, compressed or not.
pub(super) fn is_numbered(path: &Path) -> bool {
    let name = unpacked_name(path).0;
    name.strip_suffix(".nc").is_some_and(|n| !n.is_empty() && n.bytes().all(|b| b.is_ascii_digit()))
}

/// The files that `ldi-evolve` has written, compressed or not. Links count, even if they dangle.
pub(super) fn run_files(run: &Path) -> Vec<PathBuf> {
    let listed = |folder: &Path| entries(folder).unwrap_or_default().into_iter();
    let named = |name| listed(run).filter(move |path| unpacked_name(path).0 == name);
    let snapshots = listed(&run.join(SNAPSHOTS)).filter(|path| is_numbered(path));
    let names = [SUMMARY, HISTORY, CHECKPOINT, PREVIOUS];
    names.into_iter().flat_map(named).chain(snapshots).collect()
}

/// What else shows that the folder has held a run: joined or renamed snapshots, and archives.
pub(super) fn other_traces(run: &Path) -> Vec<PathBuf> {
    let listed = |folder: &Path| entries(folder).unwrap_or_default().into_iter();
    let among_snapshots = listed(&run.join(SNAPSHOTS)).filter(|path| {
        let name = unpacked_name(path).0;
        let holds_data = name.contains(".nc") || is_archive(path) || path.is_dir();
        holds_data && !name.starts_with('.') && !is_numbered(path)
    });
    let beside = listed(run).filter(|path| {
        let name = unpacked_name(path).0;
        let is_joined = || StateReader::open_first(path).is_ok_and(|file| file.frames() > 1);
        let is_named_so = [SNAPSHOTS, "checkpoint"].iter().any(|part| name.starts_with(part));
        (is_archive(path) && (is_named_so || lists_run_files(path)))
            || is_numbered(path)
            || (name.ends_with(".nc") && is_joined())
    });
    among_snapshots.chain(beside).collect()
}

/// Whether the folder has snapshots or a checkpoint.
pub(crate) fn holds_states(folder: &Path) -> bool {
    let mut entries = entries(folder).unwrap_or_default().into_iter();
    entries.any(|path| [SNAPSHOTS, CHECKPOINT].contains(&&*unpacked_name(&path).0))
}

fn is_archive(path: &Path) -> bool {
    let (name, command) = unpacked_name(path);
    command == Some("unzip") || ARCHIVES.iter().any(|ending| name.ends_with(ending))
}

/// Whether an archive holds a run's files. Tar and zip put each member's name in front of its data, so
/// only the start of the archive is searched.
fn lists_run_files(archive: &Path) -> bool {
    const SEARCHED: u64 = 1 << 20;
    let mut start = Vec::new();
    if let Some(file) = File::open(archive).ok().filter(|_| archive.is_file()) {
        let _ = MultiGzDecoder::new(file).take(SEARCHED).read_to_end(&mut start);
    }
    if start.is_empty() && archive.is_file() {
        let _ = File::open(archive).and_then(|file| file.take(SEARCHED).read_to_end(&mut start));
    }
    let text = String::from_utf8_lossy(&start);
    ["snapshots/0", CHECKPOINT, PREVIOUS, HISTORY].iter().any(|name| text.contains(name))
}
