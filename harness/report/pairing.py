"""Which runs of two results folders are the same run, and whether they were timed alike."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from doubling.wording import counted
from harness.model.columns import COLUMNS
from harness.report.normalising import texts_of
from harness.report.text import exact_text

_CONTENT = ["problem", "instance_digest", "seed", "label"]
# Each is tried on the runs that those before it left. The last two are for runs that have no
# digest, as when they were pruned, and for those whose instance has changed.
_KEYS = (
    [*_CONTENT, "run_id"],
    _CONTENT,
    ["problem", "instance_id", "seed", "label"],
    ["run_id", "label"],
)
_OF_SWEEPS = {
    "jobs": "number of runs at a time",
    "pinned": "use of --pin",
    "min_time": "min_time",
    "python": "version of Python",
    "versions": "version of a library",
}


def paired(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """The rows of one `Runs.frame` that have a partner, whose columns end in ``_old``."""
    sides = [f.assign(seed=texts_of(f["seed"]) + " " + f["target"]) for f in (old, new)]
    found = []
    for key in _KEYS:
        stated = [name for name in key if name != "seed"]
        usable = [side.loc[(side[stated] != "").all(axis=1), key] for side in sides]
        first, second = (
            side.assign(turn=side.groupby(key).cumcount()).reset_index() for side in usable
        )
        pairs = first.merge(second, on=[*key, "turn"])[["index_x", "index_y"]]
        sides = [side[~side.index.isin(pairs[end])] for side, end in zip(sides, pairs, strict=True)]
        found.append(pairs)
    pairs = pd.concat(found).sort_values("index_y")
    partners = old.loc[pairs["index_x"]].add_suffix("_old").set_index(pairs["index_y"])
    return new.join(partners, how="inner")


def differ(both: pd.DataFrame, column: str) -> "pd.Series[bool]":
    """Where both sides state a column, and disagree."""
    old, new = texts_of(both[f"{column}_old"]), texts_of(both[column])
    return (old != new) & (old != "") & (new != "")


def levelled(timed: pd.DataFrame) -> pd.DataFrame:
    """Give both runs of a pair equally many samples, since more samples have a smaller minimum."""
    old, new = _rounds(timed)
    timed = timed.copy()
    for end, longer, shorter in (("_old", old, new), ("", new, old)):
        rows = longer > np.maximum(shorter, 1)
        cut = zip(timed[f"samples{end}"][rows], np.maximum(shorter, 1)[rows], strict=True)
        timed.loc[rows, f"measured{end}"] = np.array([min(each[:count]) for each, count in cut])
    return timed


def _rounds(timed: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    old, new = (np.array([*map(len, timed[f"samples{end}"])], int) for end in ("_old", ""))
    return old, new


def differences(
    timed: pd.DataFrame, both: pd.DataFrame, sweeps: Sequence[Mapping[str, Any]]
) -> Iterator[str]:
    """Notes on the ways in which two sides were measured differently. ``timed`` is of ``both``."""
    old, new = _rounds(timed)
    if count := int(_is_copy(timed).sum()):
        yield (
            f"Note: in {counted(count, 'run')} both sides hold the very same measurement, as when "
            "one folder is a copy of the other. Those cannot show a change."
        )
    for side, own, other in (("OLD", old, new), ("NEW", new, old)):
        if count := int(((own == 0) & (other > 0)).sum()):
            yield (
                f"Note: in {counted(count, 'run')}, {side} was timed differently: it stores only "
                "the median of one round. That is compared with the other folder's first round."
            )
    if count := int((timed["warm"] != timed["warm_old"]).sum()):
        yield (
            f"Note: in {counted(count, 'run')}, an older version timed one side without a warm-up. "
            "That side's times may be some milliseconds too long."
        )
    if count := int(((old != new) & (old > 0) & (new > 0)).sum()):
        yield (
            f"Note: the number of rounds differs in {counted(count, 'run')}; "
            "the same number is taken from both sides."
        )
    things = {column.name: column.condition for column in COLUMNS if column.condition}
    for key, thing in _OF_SWEEPS.items():
        stated = {sweep["sweep_id"]: exact_text(_setting(sweep, key)) for sweep in sweeps}
        both = both.assign(
            **{key + end: both[f"sweep_id{end}"].map(stated) for end in ("_old", "")}
        )
        things[key] = thing
    for column, thing in things.items():
        if count := int(differ(both, column).sum()):
            yield f"Note: the {thing} differs in {counted(count, 'run')}."


def _is_copy(timed: pd.DataFrame) -> "pd.Series[bool]":
    """Both sides have the same run of the same sweep, with the same first sample."""
    same = [
        (timed[key] == timed[f"{key}_old"]) & (timed[key] != "") for key in ("run_id", "sweep_id")
    ]
    firsts = [timed[f"samples{end}"].map(lambda samples: samples[:1]) for end in ("", "_old")]
    return same[0] & same[1] & (firsts[0] == firsts[1])


def _setting(sweep: Mapping[str, Any], key: str) -> Any:
    """Leave out doubling's own version, which is expected to differ."""
    value = sweep.get(key)
    return {k: v for k, v in value.items() if k != "doubling"} if isinstance(value, dict) else value
