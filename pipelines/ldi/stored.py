"""A folder of results, held as it was at one moment."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ldi.records import digest, digest_of
from ldi.tools import LdiError

LARGEST_KEPT_BYTES = 1 << 20


@dataclass(frozen=True)
class StoredResults:
    """The summary and the small tables are in memory. A large table is read when it is wanted."""

    folder: Path
    summary: dict[str, Any]
    summary_digest: str
    tables: dict[str, bytes | None]
    """The content of each Parquet file, by name. None for one that is still on disk."""

    @classmethod
    def read(cls, folder: Path, keeps_all: bool = False) -> "StoredResults | None":
        """None if the folder has no results, or if they are being replaced."""
        try:
            text = (folder / "summary.json").read_bytes()
            tables = {
                path.stem: path.read_bytes()
                if keeps_all or path.stat().st_size <= LARGEST_KEPT_BYTES
                else None
                for path in sorted(folder.glob("[!.]*.parquet"))
            }
            results = cls(folder, json.loads(text), digest(text), tables)
        except (FileNotFoundError, NotADirectoryError, ValueError):
            return None
        return results if results.is_unchanged() else None

    def is_unchanged(self) -> bool:
        """The tools remove the summary before they replace a table, and write the new one last."""
        return digest_of(self.folder / "summary.json") == self.summary_digest

    def table(self, name: str) -> bytes:
        if name not in self.tables:
            raise LdiError(f"{self.folder} has lost {name}.parquet; `ldi reanalyze` makes it anew")
        if (kept := self.tables[name]) is not None:
            return kept
        path = self.folder / f"{name}.parquet"
        data = path.read_bytes() if path.exists() else None
        if data is None or not self.is_unchanged():
            raise changed(self.folder)
        return data


def changed(folder: Path) -> LdiError:
    return LdiError(f"{folder} has changed since this run was opened; open it again with ldi.open")
