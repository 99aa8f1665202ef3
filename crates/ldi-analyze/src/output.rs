//! The statistics folder.

use std::path::Path;

use ldi_cli::{bad_input, note};
use ldi_io::{OutputFolder, Provenance};
use ldi_stats::{LawFile, StatisticsTable};

const OBSERVABLES: [&str; 4] = ["uv.parquet", "halpha.parquet", "xray.parquet", "column.parquet"];

pub struct Output {
    folder: OutputFolder,
    provenance: Provenance,
}

impl Output {
    /// Nothing is created until the first table arrives.
    pub fn new(path: &Path) -> anyhow::Result<Self> {
        if OBSERVABLES.iter().any(|name| path.join(name).exists()) {
            return Err(bad_input(format!(
                "{}: it holds the results of ldi-observe, which have a summary.json of their own; \
                 give -o another folder",
                path.display()
            )));
        }
        let folder = OutputFolder::new(path)?.reporting(|line| note!("{line}"));
        Ok(Self { folder, provenance: ldi_cli::provenance() })
    }

    pub fn provenance(&self) -> &Provenance {
        &self.provenance
    }

    /// Adds rows to the file of the table's name.
    pub fn append(&mut self, table: &StatisticsTable) -> anyhow::Result<()> {
        let name = format!("{}.parquet", table.name);
        Ok(self.folder.append_table(&name, &storable(table), &self.provenance)?)
    }

    pub fn write(&mut self, name: &str, text: &str) -> anyhow::Result<()> {
        Ok(self.folder.write(name, text.as_bytes())?)
    }

    /// Writes a law's file. If this wind has no such law, removes the file of an earlier analysis.
    pub fn write_law(&mut self, file: &LawFile) -> anyhow::Result<()> {
        self.folder.remove(file.name);
        file.text.as_ref().map_or(Ok(()), |text| self.write(file.name, text))
    }

    /// Removes the hot-gas table of an earlier analysis, which an isothermal wind must not keep.
    pub fn forget_hot_gas(&mut self) {
        self.folder.remove("temperatures.parquet");
    }

    /// Writes the summary, and renames all files into place together.
    pub fn finish(self, summary: &str) -> anyhow::Result<()> {
        Ok(self.folder.commit("summary.json", summary.as_bytes())?)
    }
}

fn storable(table: &StatisticsTable) -> ldi_io::Table {
    table.columns.iter().fold(ldi_io::Table::new(), |stored, column| {
        let (name, values) = (&column.name, column.values.iter().copied());
        if column.is_integer {
            let whole = values.map(|value| value.map(|value| value as i64));
            stored.with_integers(name, column.units, &column.description, whole)
        } else {
            stored.with_floats(name, column.units, &column.description, values)
        }
    })
}
