"""What a solved run still lacks, and how a further round or a count joins its record."""

from collections.abc import Mapping, Sequence

from harness.model.limits import MAX_ROUNDS
from harness.model.records import Record, only, without
from harness.model.statuses import ANSWERED, FAULTS, WRONG
from harness.store.judge import shown_value
from harness.store.samples import sample_columns

# (seconds, rounds): a run gets the rounds of the first pair whose time it is under, or else one.
_ROUNDS = ((1.0, 5), (10.0, 3), (60.0, 2))
_MOST_LOST_ROUNDS = 3


def first_round(columns: Record) -> Record:
    """The columns to add to a run's first outcome."""
    if "seconds" not in columns:
        return {}
    samples = sample_columns([columns["seconds"]], [columns["cpu_seconds"]])
    return {"rounds": 1, "warm": True, **samples}


def needs_round(record: Record, rounds: int | None) -> bool:
    if record["status"] not in ANSWERED:
        return False
    usual = next((count for seconds, count in _ROUNDS if record["seconds"] < seconds), 1)
    return bool(record.get("rounds", 1) < (rounds or usual))


def may_settle(record: Record) -> bool:
    """Whether a run's time has not settled, and a further round could change that.

    A round gives no sample if it meets a limit, or if a heuristic gives another answer in it.
    """
    if record["status"] not in ANSWERED or record.get("settled"):
        return False
    rounds, samples = record.get("rounds", 1), len(record.get("samples", [record["seconds"]]))
    return bool(rounds < MAX_ROUNDS and rounds - samples < _MOST_LOST_ROUNDS)


def next_to_settle(instances: Mapping[str, Sequence[Record]], time_left: float) -> list[str]:
    """Which instances, given with their solved runs, get the next round in the time that is left.

    All runs of an instance are timed again, since the least of more samples is lower and would
    favour one solver. Instances that need more than an equal share of the time wait for the
    quicker ones, so that a few slow ones cannot use it all.
    """
    costs = {
        key: sum(record["seconds"] for record in records)
        for key, records in instances.items()
        if any(map(may_settle, records))
    }
    if not costs:
        return []
    share = max(time_left / len(costs), min(costs.values()))
    return [key for key, cost in costs.items() if cost <= share and cost < time_left]


def needs_count(record: Record, limit: float) -> bool:
    uncounted = record["status"] in ANSWERED and "instructions" not in record
    return uncounted and record.get("count_limit", 0) < limit


def with_round(record: Record, later: Record) -> Record:
    """A round that meets a limit leaves no sample. A fault in any round is the run's result.

    Samples that an older version took without a warm-up give way to the first new one.
    """
    rounds = record.get("rounds", 1) + 1
    status, message = later["status"], later.get("message")
    if status in ANSWERED and _contradicts(later, record):
        if record.get("heuristic"):  # Its time for another answer is no sample for this one.
            return record | {"rounds": rounds}
        values = (shown_value(each.get("value")) for each in (later, record))
        status, message = WRONG, "gives {}, but gave {} before".format(*values)
        if later.get("value") == record.get("value"):
            message = "gives other counts than before"
    if status in FAULTS:
        kept = without(record, belongs_to=("answer", "round", "count"))
        kept.pop("score", None)
        kept |= {"output": later["output"]} if later.get("output") else {}
        return kept | {"status": status, "message": f"in round {rounds}: {message}"}
    if status not in ANSWERED:
        return record | {"rounds": rounds}
    if not record.get("warm"):
        timing = only(later, belongs_to="round") | first_round(later)
        return without(record, belongs_to="round") | timing
    samples = [*record["samples"], later["seconds"]]
    fastest = later if later["seconds"] < record["seconds"] else record
    return (
        record
        | only(fastest, merge="fastest")
        | {"rounds": rounds, "repeats": record["repeats"] + later["repeats"]}
        | sample_columns(samples, [*record["cpu_samples"], later["cpu_seconds"]])
    )


def with_count(record: Record, counted: Record, limit: float) -> Record:
    if "instructions" not in counted:
        columns = {"count_message": counted.get("count_message") or counted["message"]}
    elif counted["instance_digest"] != record["instance_digest"]:
        columns = {"count_message": "its instance came out differently when it was made again"}
    elif _contradicts(counted, record):
        columns = {"count_message": f"under Valgrind it gives {shown_value(counted['value'])}"}
    else:
        columns = {"instructions": counted["instructions"]}
    return without(record, belongs_to="count") | columns | {"count_limit": limit}


def _contradicts(later: Record, record: Record) -> bool:
    is_certain = not (record.get("error_bound") or later.get("error_bound"))
    return is_certain and any(later.get(key) != record.get(key) for key in ("value", "polynomial"))
