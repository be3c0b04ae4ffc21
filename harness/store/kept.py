"""The solutions and logs that a results folder keeps, within its room for them."""

import re
from collections.abc import Mapping
from pathlib import Path

from harness.model.records import Record
from harness.model.values import digest
from harness.store.replacing import write_whole

KINDS = {"solutions": ("solution_file", "json"), "logs": ("log_file", "txt")}
"""For each subfolder, the column that names its files, and their suffix."""

_NAME_LENGTH = 120


class KeptFiles:
    """``dropped`` counts the files for which there was no room."""

    def __init__(self, folder: Path, room: int) -> None:
        self._folder, self.dropped = folder, 0
        files = (path for kind in KINDS for path in folder.glob(f"{kind}/*"))
        self._room = room - sum(path.stat().st_size for path in files)

    def replace(self, old: Record, new: Record, files: Mapping[str, bytes]) -> Record:
        """Store a run's files in place of its earlier ones. Return the columns that name them."""
        instance = new.get("file") or f"{new['problem']} n={new.get('n')}"
        words = f"{instance} {new['label']} seed={new['seed']}"
        readable = re.sub(r"[^\w.=-]+", "_", words, flags=re.ASCII)[:_NAME_LENGTH].lstrip(".-")
        columns = {}
        for kind, (column, suffix) in KINDS.items():
            if (earlier := self._folder / kind / Path(old.get(column, "")).name).is_file():
                self._room += earlier.stat().st_size
                earlier.unlink()
            if (data := files.get(kind)) is None:
                continue
            if len(data) > self._room:
                self.dropped += 1
                continue
            self._room -= len(data)
            # The content is in the digest, so that merged folders never clash.
            unique = digest(new["run_id"].encode() + data)[:8]
            columns[column] = f"{kind}/{readable}_{unique}.{suffix}"
            (self._folder / kind).mkdir(exist_ok=True)
            write_whole(self._folder / columns[column], data)
        return columns
