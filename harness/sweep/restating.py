"""What today's config says of the stored runs: their labels, their instances and their optima."""

from collections.abc import Mapping, Sequence

from harness.model.methods import task_name
from harness.model.records import Record, only, publishable, without
from harness.model.statuses import PRUNED
from harness.model.values import identity
from harness.sweep.plan import Run
from harness.sweep.resume import changed_code, is_on_instance


def restated(
    runs: Sequence[Run], records: Mapping[str, Record], remade: Mapping[str, Record]
) -> list[Record]:
    """New records for the stored runs of which the config says something else.

    A run that the config no longer has follows its ``runs`` of the same method or instance.
    """
    planned = {run.run_id: run for run in runs}
    stated = {each: publishable(each.columns) for each in {run.instance for run in runs}}
    methods = {(run.method.task, run.method.label): run for run in runs}.values()
    alike = [(_method_of(publishable(run.columns)), run) for run in methods]
    shared = _by_instance_id(runs, records)
    kept_apart = set(map(identity, records)) if records.keys() - planned.keys() else set()
    changed = []
    for run_id, record in records.items():
        new = dict(record)
        if run := planned.get(run_id):
            new["label"] = run.method.label
            columns = stated[run.instance] | {"instance_id": run.instance.instance_id}
        else:
            # A merge may have added its folder to the label, to tell two results apart.
            if not (run_id in kept_apart and record["label"].endswith("]")):
                new["label"] = _label(record, alike)
            columns = shared.get(record["instance_id"], {})
        now = columns.get("instance_id")
        if now and (record["status"] == PRUNED or is_on_instance(record, now, remade)):
            new = without(new, belongs_to="optimum") | columns
        if new != record:
            changed.append(new)
    return changed


def _by_instance_id(runs: Sequence[Run], records: Mapping[str, Record]) -> dict[str, Record]:
    """Each instance's id and optima, under that id and under those that its records have."""
    shared: dict[str, Record] = {}
    for run in runs:
        now = run.instance.instance_id
        columns = shared.setdefault(now, {"instance_id": now})
        columns |= only(run.instance.columns, belongs_to="optimum")
    for run in (run for run in runs if run.run_id in records):
        shared.setdefault(records[run.run_id]["instance_id"], shared[run.instance.instance_id])
    return shared


def _label(record: Record, methods: Sequence[tuple[object, Run]]) -> str:
    """A record lacks the folders of an absolute path, so there the program must agree too."""
    own = _method_of(record)
    for run in (run for method, run in methods if method == own):
        if publishable(run.method_columns) == run.method_columns or not changed_code(run, record):
            return run.method.label
    return str(record["label"])


def _method_of(record: Record) -> object:
    settings = {key: value for key, value in record.items() if key.startswith("solver.")}
    task = task_name(record["problem"], record.get("question"))
    return task, record["solver"], record["algorithm"], settings
