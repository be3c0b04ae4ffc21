"""Joining results folders."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.config.digests import identity
from harness.store.journal import read_runs, read_sweeps
from harness.store.records import Record
from harness.store.replacing import write_whole
from harness.store.samples import sample_columns
from harness.store.writer import open_folder

_SAME_RESULT = ("machine", "code", "instance_digest", "heuristic", "value")
_OF_LIMITS = ("time_limit", "memory_limit")
_OF_A_COUNT = ("instructions", "count_limit")


@dataclass
class Merged:
    """Of the ``runs``, so many were ``joined`` from several records, or kept ``apart``."""

    machines: list[str]
    runs: int = 0
    joined: int = 0
    apart: int = 0
    wrong: int = 0


def merge(folders: Sequence[Path], out: Path, alike: bool = False) -> Merged:
    """Add the folders to ``out``, and compare all their answers."""
    sources = [(folder, read_runs(folder), read_sweeps(folder)) for folder in folders]
    with open_folder(out) as writer:
        sweeps = {s["sweep_id"]: s for _, _, listed in sources for s in listed}
        for sweep in sorted(sweeps.values(), key=lambda sweep: str(sweep.get("started"))):
            if sweep not in writer.sweeps:
                writer.describe(sweep)
        clusters = {s["sweep_id"] for s in [*sweeps.values(), *writer.sweeps] if s.get("cluster")}
        arriving = [(out, record) for record in writer.records.values()]
        arriving += [(folder, record) for folder, runs, _ in sources for record in runs.values()]
        names = _machines([record for _, record in arriving], sweeps, clusters, alike)
        merged = Merged(sorted(set(names)))
        records: dict[str, Record] = {}
        for (folder, record), name in zip(arriving, names, strict=True):
            plain = {key: value for key, value in record.items() if key != "machine"}
            named = plain | ({"machine": name} if len(merged.machines) > 1 else {})
            _place(named, folder.resolve().name, records, merged)
        writer.amend(
            [record for key, record in records.items() if record != writer.records.get(key)]
        )
        writer.admit(key for key, record in records.items() if "instance_id" in record)
        for path in (path for folder in folders for path in folder.glob("wrong/[!.]*")):
            if not (copy := out / "wrong" / path.name).exists():
                copy.parent.mkdir(exist_ok=True)
                write_whole(copy, path.read_bytes())
        merged.runs = len(records)
        merged.wrong = sum(record["status"] == "wrong" for record in writer.records.values())
        return merged


def _machines(
    records: Sequence[Record], sweeps: dict[str, Record], clusters: set[str], alike: bool
) -> list[str]:
    """A machine is a host with its processor; the nodes of a cluster that are alike are one."""
    pairs = []
    for record in records:
        origin = record if "cpu" in record else sweeps.get(record.get("sweep_id", ""), {})
        shared = alike or record.get("sweep_id") in clusters
        pairs.append(("" if shared else origin.get("host", ""), origin.get("cpu", "unknown")))
    hosts = Counter(host for host, _ in set(pairs))
    return [host if host and hosts[host] == 1 else f"{host} {cpu}".strip() for host, cpu in pairs]


def _place(record: Record, folder: str, records: dict[str, Record], merged: Merged) -> None:
    """A second result of one run gets an id of its own; and a label, unless its machine differs."""
    first = record["run_id"]
    while (other := records.get(record["run_id"])) and not _is_same(other, record):
        record = record | {"run_id": identity(record["run_id"])}
        if other.get("machine") == record.get("machine"):
            record["label"] = f"{record.get('label')} [{folder}]"
    merged.joined += bool(other)
    merged.apart += not other and record["run_id"] != first
    records[record["run_id"]] = _joined(other, record) if other else record


def _is_same(first: Record, second: Record) -> bool:
    keys = (
        _SAME_RESULT
        if "score" in first and "score" in second
        else (*_SAME_RESULT, "status", *_OF_LIMITS)
    )
    alike = ("samples" in first) == ("samples" in second)
    if "samples" not in first:  # A median cannot be joined with another.
        alike &= first.get("seconds") == second.get("seconds")
    return alike and all(first.get(key) == second.get(key) for key in keys)


def _joined(first: Record, second: Record) -> Record:
    """A sample that both have is one sample, as in a copy of a folder."""
    if "samples" not in first:
        return first
    new: list[float] = list((Counter(second["samples"]) - Counter(first["samples"])).elements())
    fastest = second if second["seconds"] < first["seconds"] else first
    record = fastest | {key: first[key] for key in ("run_id", "label")}
    for counted in (each for each in (second, first) if "instructions" in each):
        record |= {key: counted[key] for key in _OF_A_COUNT}
        record.pop("count_message", None)
    shared = len(new) < len(second["samples"])
    both = [first["repeats"], second["repeats"]]
    repeats = max(both) if shared else sum(both)
    totals = {"rounds": first["rounds"] + len(new), "repeats": repeats}
    return record | totals | sample_columns([*first["samples"], *new])
