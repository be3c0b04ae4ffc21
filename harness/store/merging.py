"""Joining results folders."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, compress
from pathlib import Path

from doubling.errors import InputError
from harness.model.columns import column_names
from harness.model.records import Record, only, without
from harness.model.statuses import PRUNED, WRONG
from harness.model.values import identity
from harness.store.journal import read_runs, read_sweeps
from harness.store.kept import KINDS
from harness.store.limit_effects import hangs_on_memory, hangs_on_time
from harness.store.replacing import write_whole
from harness.store.samples import sample_columns
from harness.store.writer import open_folder

_SAME_METHOD = column_names(merge="same", belongs_to=("method", "run"))
_SAME_RESULT = column_names(merge="same")
_LIMITS = column_names(merge="greatest")


@dataclass
class Merged:
    """What a merge did, for its closing lines: how many runs it joined, or had to keep apart.

    A record is ``superseded`` if a limit stopped it, and the same run had a higher limit elsewhere.
    """

    machines: list[str]
    runs: int = 0
    joined: int = 0
    apart: int = 0
    wrong: int = 0
    superseded: int = 0


def merge(folders: Sequence[Path], out: Path, alike: bool = False) -> Merged:
    """Add the folders to ``out``, and compare the answers that are current in any of them."""
    sources = [(folder, read_runs(folder), read_sweeps(folder)) for folder in folders]
    with open_folder(out) as writer:
        sweeps = {s["sweep_id"]: s for _, _, listed in sources for s in listed}
        for sweep in sorted(sweeps.values(), key=lambda sweep: str(sweep.get("started"))):
            if sweep not in writer.sweeps:
                writer.describe(sweep)
        clusters = {s["sweep_id"] for s in [*sweeps.values(), *writer.sweeps] if s.get("cluster")}
        arriving: list[tuple[Path, Record]] = []
        is_current: list[bool] = []
        for folder, runs, listed in [(out, writer.records, writer.sweeps), *sources]:
            outside = set(listed[-1].get("outside", ()) if listed else ())
            arriving += [(folder, record) for record in runs.values()]
            is_current += [run_id not in outside for run_id in runs]
        _give_one_list(arriving, is_current)
        names = _machines([record for _, record in arriving], sweeps, clusters, alike)
        merged = Merged(sorted(set(names)))
        records: dict[str, Record] = {}
        earlier = {identity(record["run_id"]): record["run_id"] for _, record in arriving}
        places = []
        for (folder, record), name in zip(arriving, names, strict=True):
            plain = {key: value for key, value in record.items() if key != "machine"}
            named = plain | ({"machine": name} if len(merged.machines) > 1 else {})
            while named["run_id"] in earlier:  # An earlier merge has kept it apart.
                named["run_id"] = earlier[named["run_id"]]
            places.append(_place(named, folder.resolve().name, records, merged))
        writer.amend(
            [record for key, record in records.items() if record != writer.records.get(key)]
        )
        outside = records.keys() - compress(places, is_current)
        writer.admit((key for key, record in records.items() if "instance_id" in record), outside)
        if (listed := read_sweeps(out)) and outside != set(listed[-1].get("outside", ())):
            writer.describe(listed[-1] | {"outside": sorted(outside)})
        saved = (folder.glob(f"{kind}/[!.]*") for folder in folders for kind in ("wrong", *KINDS))
        for path in chain.from_iterable(saved):
            if not (copy := out / path.parent.name / path.name).exists():
                copy.parent.mkdir(exist_ok=True)
                write_whole(copy, path.read_bytes())
        merged.runs = len(records)
        merged.wrong = sum(record["status"] == WRONG for record in writer.records.values())
        return merged


def _give_one_list(arriving: list[tuple[Path, Record]], is_current: list[bool]) -> None:
    """Give all runs on an instance the optima that its current runs have, if it has such runs."""
    lists: dict[object, tuple[Path, Record]] = {}
    for folder, record in compress(arriving, is_current):
        own, key = only(record, belongs_to="optimum"), record.get("instance_id")
        first, known = lists.get(key, (folder, {}))
        if own and known and own != known:
            raise InputError(
                f"{first} and {folder} have different optima for {record['file']}; run both "
                "configs again with one list, which repeats no run"
            )
        lists[key] = (first, known) if known else (folder, own)
    for at, (folder, record) in enumerate(arriving):
        if (key := record.get("instance_id")) in lists:
            arriving[at] = folder, without(record, belongs_to="optimum") | lists[key][1]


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


def _place(record: Record, folder: str, records: dict[str, Record], merged: Merged) -> str:
    """Return its id. A second result gets a new one; and a label, unless its machine differs."""
    first, labels = record["run_id"], set()
    while other := records.get(record["run_id"]):
        if _differ_by_limit(other, record):
            merged.superseded += 1
            names = {key: other[key] for key in ("run_id", "label")}
            records[other["run_id"]] = max(other, record, key=_reach) | names
            return str(other["run_id"])
        if _is_same(other, record):
            merged.joined += 1
            records[other["run_id"]] = _joined(other, record)
            return str(other["run_id"])
        if other.get("machine") == record.get("machine"):
            labels.add(other.get("label"))
        record = record | {"run_id": identity(record["run_id"])}
    while record.get("label") in labels:
        record["label"] = f"{record.get('label')} [{folder}]"
    if record["run_id"] != first:
        merged.apart += 1
    records[record["run_id"]] = record
    return str(record["run_id"])


def _differ_by_limit(first: Record, second: Record) -> bool:
    """Whether these are one run under two limits, of which one or both stopped it."""
    if all(first.get(key) == second.get(key) for key in _LIMITS):
        return False
    digests = {each.get("instance_digest") for each in (first, second)} - {None}
    same = len(digests) < 2 and all(first.get(key) == second.get(key) for key in _SAME_METHOD)
    return same and not (_ran_to_its_end(first) and _ran_to_its_end(second))


def _ran_to_its_end(record: Record) -> bool:
    return record["status"] == WRONG or not (hangs_on_time(record) or hangs_on_memory(record))


def _reach(record: Record) -> tuple[float, ...]:
    """Of two results of a run, the one that got further says more."""
    limits = (record.get(key, math.inf) for key in _LIMITS)
    return _ran_to_its_end(record), record["status"] != PRUNED, *limits


def _is_same(first: Record, second: Record) -> bool:
    keys = _SAME_RESULT if "score" in first and "score" in second else (*_SAME_RESULT, "status")
    alike = ("samples" in first) == ("samples" in second)
    if "samples" not in first:  # Version 0.1.0 stored a median, and medians cannot be joined.
        alike &= first.get("seconds") == second.get("seconds")
    return alike and all(first.get(key) == second.get(key) for key in keys)


def _joined(first: Record, second: Record) -> Record:
    """A sample that both have is one sample, as in a copy of a folder."""
    if "samples" not in first:
        return first
    new = _new_samples(first, second, "samples")
    fastest = second if second["seconds"] < first["seconds"] else first
    record = fastest | {key: first[key] for key in ("run_id", "label")}
    for counted in (each for each in (second, first) if "instructions" in each):
        record = without(record, belongs_to="count") | only(counted, belongs_to="count")
    shared = len(new) < len(second["samples"])
    both = [first["repeats"], second["repeats"]]
    repeats = max(both) if shared else sum(both)
    totals = {"rounds": first["rounds"] + len(new), "repeats": repeats}
    totals |= {
        key: max(first[key], second[key]) for key in _LIMITS if key in first and key in second
    }
    cpu_samples = [*first.get("cpu_samples", ()), *_new_samples(first, second, "cpu_samples")]
    record = without(record, merge="greatest") | totals
    return record | sample_columns([*first["samples"], *new], cpu_samples)


def _new_samples(first: Record, second: Record, column: str) -> list[float]:
    return list((Counter(second.get(column, ())) - Counter(first.get(column, ()))).elements())
