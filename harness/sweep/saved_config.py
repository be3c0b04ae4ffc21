"""The copy of its config that a results folder keeps, so that the folder can be run again.

Comments at the end of the copy say where the original is, and whether absolute paths were cut.
"""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from doubling.errors import InputError
from doubling.formats import read_text
from harness.config.reader import Config, config_of, read_config
from harness.model.records import Record, without_folders
from harness.store.replacing import write_whole

COPY = "sweep.yaml"

_ORIGIN = "\n# Relative paths start beside the original of this copy: "
_CUT = "\n# Its absolute paths are cut down to their last part here."


def open_config(path: Path) -> tuple[Config, Path]:
    """Read a config, or the copy in a results folder. Also return where its results go."""
    if not path.is_dir():
        config = read_config(path)
        return config, config.folder
    if not (copy := path / COPY).is_file():
        raise InputError(f"this folder has no {COPY}; run its config with `--out {path}`", path)
    written = read_text(copy)
    text, place = _parts(written)
    is_cut = _CUT in written
    original = Path(os.path.relpath((path / place).parent.resolve()), place.name)
    if is_cut and not (original.is_file() and without_folders(read_text(original)) == text):
        cause = f"this copy lacks the config's absolute paths, and {original} is missing or differs"
        raise InputError(f"{cause}; run the config itself with `--out {path}`", copy)
    try:
        config = config_of(read_text(original) if is_cut else text, original)
    except InputError as error:
        if error.path != original:
            raise
        raise InputError(error.cause, copy, error.line) from None
    return replace(config, path=copy), path


def save_config(config: Config, folder: Path, sweeps: Sequence[Record]) -> str | None:
    """Write the copy, or return a warning. Only the copy of one of the ``sweeps`` is replaced."""
    if (copy := folder / COPY).resolve() == config.path.resolve():
        return None
    if copy.exists():
        written = read_text(copy)
        if _ORIGIN not in written or _parts(written)[0] not in [s.get("config") for s in sweeps]:
            return f"warning: {copy} was written by hand, so this config is not saved there"
    start, original = folder.resolve(), config.origin.parent.resolve() / config.origin.name
    # A path that leads through the root would show all that an absolute one does.
    is_near = start.parts[:2] == original.parts[:2]
    place = os.path.relpath(original, start) if is_near else original.name
    text = without_folders(config.text)
    write_whole(copy, f"{text}{_ORIGIN}{place}{'' if text == config.text else _CUT}\n")
    return None


def _parts(written: str) -> tuple[str, Path]:
    """The config in a copy, and the path of its original from the folder."""
    text, found, rest = written.rpartition(_ORIGIN)
    place, _, added = rest.replace(_CUT, "").partition("\n")
    return (f"{text}\n{added}" if added else text, Path(place)) if found else (written, Path(COPY))
