"""A run's results, for scripts and notebooks. Large packages are imported when they are needed."""

import atexit
import base64
import gzip
import html
import os
import shutil
import tempfile
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ldi import comparison, origin, records, terminal
from ldi.analysis import hashes_of_files
from ldi.model import as_path
from ldi.options import inherited_window, split_off
from ldi.snapshots import RunState, run_in, snapshot_files, state_of
from ldi.stored import StoredResults, changed
from ldi.summaries import explained_checks, health, overview, warnings_in
from ldi.tools import BadInput, ask, call

if TYPE_CHECKING:
    from astropy.table import Table
    from xarray import Dataset

AnyPath = str | os.PathLike[str]
TOOLS = {"stats": "ldi-analyze", "observables": "ldi-observe"}


class Run:
    """The results of one run, as they were when `ldi.run` or `ldi.open` returned it.

    A `Run` never shows the results of a later call on its folder. It keeps its own, or raises
    `ldi.LdiError` if they have been replaced before it read them. Results that the folder lacks, or
    that are out of date, are computed at first use, and nothing is written to the folder.
    A `Run` can be pickled.
    """

    folder: Path
    """The folder that was opened, as an absolute path."""

    def __init__(self, folder: AnyPath, *, snapshots: Path | None = None) -> None:
        self.folder = Path(as_path(folder)).absolute()
        self._run = snapshots.absolute() if snapshots else run_in(self.folder)
        is_in_model = not snapshots and self._run.name == "run"
        self._home = self._run.parent if is_in_model else self.folder
        self._state = state_of(self._run)
        parts = (self._run / "snapshots", self._home / "stats/summary.json")
        if not (self._run.is_file() or any(map(Path.exists, parts)) or self._state.snapshots):
            raise BadInput(f"{folder} holds no run; give the folder of a model, or of snapshots")
        history = self._run / "history.parquet"
        self._history = history.read_bytes() if history.is_file() else None
        self._early_warnings = origin.warnings_of(self._home)
        self._records: dict[str, records.Record] = {}
        self._results: dict[str, StoredResults] = {}
        self._refusal = ""
        for part in TOOLS:
            self._take_if_current(part)

    @cached_property
    def summary(self) -> Mapping[str, Any]:
        """The statistics: Ṁ, the clumping factor and more, with errors under `uncertainty`."""
        return self._part("stats").summary

    @cached_property
    def observed(self) -> Mapping[str, Any]:
        """The summary of the observables. Raises `ldi.BadInput` if ldi-observe refused the wind."""
        return self._part("observables").summary

    @cached_property
    def config(self) -> Mapping[str, Any]:
        """The resolved configuration, table by table, as in `config["star"]["mass_msun"]`."""
        return tomllib.loads(self.summary["config"])

    @property
    def healthy(self) -> bool:
        """Whether the run passes every health check, in its statistics and in its observables."""
        return bool(self._health()["healthy"])

    @property
    def verdict(self) -> str:
        """The verdict in words: the worse of those of the statistics and the observables."""
        return str(self._health()["verdict"])

    @property
    def warnings(self) -> list[str]:
        """The warnings of the initial wind, the statistics and the observables, each once."""
        return warnings_in(self._early_warnings, self.summary, self._observed_so_far())

    @cached_property
    def wind(self) -> "Dataset":
        """All the snapshots as one xarray dataset, in cgs. Values are read when they are used."""
        import xarray

        if not (files := self._snapshots()):
            raise BadInput(f"{self._run} has no snapshots that are plain or gzipped NetCDF files")
        for at, file in enumerate(files):
            if file.suffix == ".gz":
                files[at] = self._scratch / file.stem
                with gzip.open(file) as packed, files[at].open("wb") as unpacked:
                    shutil.copyfileobj(packed, unpacked)
        # To compare the smooth wind of every file would take longer than all the rest.
        return xarray.open_mfdataset(
            files, data_vars="minimal", coords="minimal", compat="override", join="exact"
        )

    @cached_property
    def profiles(self) -> "Table":
        """The mean wind, the clumping factor and the velocity dispersions, against radius."""
        return self._table(self._part("stats").table("profiles"))

    @cached_property
    def tables(self) -> Mapping[str, "Table"]:
        """Every table of the statistics, and the run's `history`, by name."""
        history = {"history": self._table(self._history)} if self._history else {}
        return history | self._tables_of(self._part("stats"))

    @cached_property
    def spectra(self) -> Mapping[str, "Table"]:
        """Every table of the observables, by name.

        `uv`, `halpha`, `xray` and `column` are the usual ones. Further lines have names such as
        `uv_civ`, a time series `halpha_series`, and a comparison with data `uv_comparison`.
        """
        return self._tables_of(self._part("observables"))

    def compare(
        self,
        spectrum: Any,
        line: str = "halpha",
        settings: Mapping[str, Any] | None = None,
        *,
        photosphere: Any = None,
        output: AnyPath | None = None,
        options: Sequence[str] = (),
    ) -> "Table":
        """Lays the model's broadened line over an observed spectrum. Nothing is fitted.

        Args:
            spectrum: A text or FITS file, an astropy table with columns of wavelength and flux, or
                the arrays `(wavelength, flux)` or `(wavelength, flux, error)`. Wavelengths may be
                quantities, and may be velocities.
            line: `"halpha"`, `"civ"`, `"nv"`, `"siiv"` or `"pv"`.
            settings: Settings of ldi-observe, such as `{"uv.ion_fraction": 0.5,
                "broadening.vsini_kms": 210, "broadening.resolving_power": 20000}`. Values may be
                quantities. Settings of an earlier `ldi.run` are not carried over.
            photosphere: A normalised photospheric Hα profile, in any of the forms of `spectrum`.
            output: A folder in which to keep ldi-observe's files, with the figure `overlay.png`.
            options: Further options of ldi-observe. The time window is that of the statistics,
                unless these give another.

        Returns:
            A table with a row for each observed pixel. Its columns include `velocity_kms`,
            `wavelength_angstrom`, `flux_observed`, `flux_structured` (the clumped wind),
            `flux_smooth` and `residual`. Its `meta` has the equivalent widths, the verdict and the
            warnings.

        Raises:
            BadInput: If the spectrum cannot be read or does not cover the line, or if a setting is
                refused.
        """
        with tempfile.TemporaryDirectory(prefix="ldi-") as name:
            scratch = Path(name)
            files = {"spectrum": spectrum, "photosphere": photosphere}
            words = comparison.options_for(line, files, settings or {}, options, scratch)
            words += inherited_window(words, self._options("stats"))
            folder = Path(as_path(output)) if output else scratch / "observables"
            results = self._compute("ldi-observe", words, folder, f"Computing the line {line}")
        name = comparison.table_name(line, results)
        table = self._table(results.table(name))
        table.meta |= comparison.figures_of(name, results, self.summary)
        return table

    def __repr__(self) -> str:
        return f"ldi.open({str(self.folder)!r})"

    def __str__(self) -> str:
        return overview(self.summary, self._observed_so_far())

    def __getstate__(self) -> dict[str, Any]:
        # Both refer to temporary files, which end with this process.
        return {key: at for key, at in vars(self).items() if key not in ("wind", "_scratch")}

    def _repr_html_(self) -> str:
        verdict, _, figures = html.escape(str(self)).partition("\n")
        shown = tuple(f"{check['name']}:" for check in explained_checks(self._health()))
        others = (text for text in self.warnings if not text.startswith(shown))
        figures += "".join(f"warning: {html.escape(text)}\n" for text in others)
        page = f"<p><b>{verdict}</b></p><pre style='white-space: pre-wrap'>{figures}</pre>"
        if picture := self._picture():
            source = f"data:image/png;base64,{base64.b64encode(picture).decode()}"
            page += f"<img alt='The wind' style='max-height: 40em' src='{source}'>"
        return page

    def _picture(self) -> bytes | None:
        name = "density" if self.config["grid"]["n_y"] > 1 else "cut"
        stored, drawn = self._home / f"figures/{name}.png", self._scratch / f"{name}.png"
        record = records.record_of(stored.parent, self._run)
        if record and stored.name in record.files and stored.exists():
            is_current = records.is_current(record, replace(record.inputs, run=self._state))
            if is_current and self._state.covers(record.inputs.run):
                return stored.read_bytes()
        if not self._state.snapshots:
            return stored.read_bytes() if not record and stored.exists() else None
        if not drawn.exists():
            ask("ldi-plot", name, "--run", self._source(), "-o", self._scratch)
        return drawn.read_bytes()

    def _take_if_current(self, part: str) -> None:
        """Takes stored results if they are what their own options give for the present run."""
        results = StoredResults.read(self._home / part)
        if not (record := records.record_of(self._home / part, self._run)):
            return
        self._records[part] = record
        wanted = replace(record.inputs, run=self._state)
        if self._state == RunState() and "stats" in self._records:
            # In a folder of `ldi reanalyze`, only the statistics say which run is meant.
            wanted = replace(wanted, run=self._records["stats"].inputs.run)
        if wanted.window is not None and (wanted.run.snapshots or wanted.version):
            window = inherited_window(wanted.options, self._options("stats"))
            wanted = replace(wanted, window=window)
        if records.is_current(record, wanted):
            if record.refusal:
                self._refusal = record.refusal
            elif results and results.is_unchanged():
                self._results[part] = results

    def _has_outdated(self, part: str) -> bool:
        return part not in self._results and (self._home / part / "summary.json").exists()

    def _options(self, part: str) -> list[str]:
        """The options with which the part was last made, apart from a twin."""
        options = self._records[part].inputs.options if part in self._records else []
        return [word for word in split_off(options, ["--twin"])[1] if word != "--strict"]

    def _part(self, part: str) -> StoredResults:
        if part == "observables" and self._refusal:
            raise BadInput(self._refusal)
        if part not in self._results:
            self._results[part] = self._compute_part(part)
        return self._results[part]

    def _compute_part(self, part: str) -> StoredResults:
        folder, options = self._home / part, self._options(part)
        state = "out of date" if part in self._records else "missing"
        if not self._state.snapshots and self._home == self._run:
            cure = "run `ldi reanalyze` on the run's own folder"
            raise BadInput(f"{folder} is {state}, and there are no snapshots here; {cure}")
        if part == "observables":
            files = self._records[part].inputs.sources if part in self._records else {}
            if lost := [*dict(files.items() - hashes_of_files(options).items())]:
                raise BadInput(f"{folder} is {state}, and {lost[0]} has changed; run it again")
            options += inherited_window(options, self._options("stats"))
        with tempfile.TemporaryDirectory(prefix="ldi-") as scratch:
            reason = f"{folder} is {state}, so {TOOLS[part]} computes the results in memory"
            return self._compute(TOOLS[part], options, Path(scratch, part), reason)

    def _compute(self, tool: str, options: list[str], output: Path, title: str) -> StoredResults:
        with terminal.using(terminal.ModelTerminal(None)) as screen:
            screen.is_simulating = False
            screen.stage(title)
            call(tool, self._source(), *options, "-o", output)
            screen.conclude([], "", [])
        self._snapshots()
        if not (results := StoredResults.read(output, keeps_all=True)):
            raise changed(output)
        return results

    def _snapshots(self) -> list[Path]:
        """The snapshots that the run had when it was opened. Raises if one has changed."""
        present, files = state_of(self._run), snapshot_files(self._run)
        ours = {name: at for name, at in present.snapshots.items() if name in self._state.snapshots}
        is_same = self._state.covers(replace(present, end_s=None, snapshots=ours))
        if not is_same or len(ours) < len(self._state.snapshots):
            raise changed(self._run)
        return [files[name] for name in ours]

    def _source(self) -> Path:
        """A run that holds just `_snapshots`: the run itself, unless it has grown or is growing."""
        files = self._snapshots()
        if len(files) == len(snapshot_files(self._run)) and not (self._run / ".owner").exists():
            return self._run
        links = Path(tempfile.mkdtemp(dir=self._scratch), "snapshots")
        links.mkdir()
        for file in files:
            (links / file.name).symlink_to(file)
        return links.parent

    @cached_property
    def _scratch(self) -> Path:
        folder = Path(tempfile.mkdtemp(prefix="ldi-"))
        # `wind` may outlive this object, so its files stay until Python ends.
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        return folder

    def _observed_so_far(self) -> Mapping[str, Any] | None:
        """The observables' summary if there is one. A verdict is no reason to compute it."""
        return self.observed if "observables" in self._results else None

    def _health(self) -> Mapping[str, Any]:
        return health(self.summary, self._observed_so_far())

    def _tables_of(self, results: StoredResults) -> dict[str, "Table"]:
        return {name: self._table(results.table(name)) for name in results.tables}

    def _table(self, parquet: bytes) -> "Table":
        from ldi.astropy_tables import read_table

        return read_table(parquet, self.config)
