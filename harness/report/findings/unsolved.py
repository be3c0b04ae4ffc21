"""Which instances each solver left unsolved, and why. Wrong answers and crashes are among them."""

from collections.abc import Iterator

import pandas as pd

from doubling.wording import counted, listed
from harness.model.statuses import FAULTS, REFUSED, STATUSES, TIMEOUT, UNSOLVED
from harness.report.findings.wording import Finding, condition, number, some_of, values_apart
from harness.report.runs import Runs, axis_name
from harness.report.text import duration

# Faults come first, and refusals last, since a sentence goes on with their reason.
_IN_A_SENTENCE = sorted(UNSOLVED, key=lambda status: (status not in FAULTS, status == REFUSED))


def faults(runs: Runs) -> Iterator[Finding]:
    """One finding for the whole sweep, with the wrong answers before the crashes."""
    parts = [
        f"{label} {STATUSES[status].deed.format(counted(len(rows), 'instance'))} of {problem}"
        for status in reversed(FAULTS)
        for (label, problem), rows in runs.whole[runs.whole["status"] == status].groupby(
            ["label", "problem"]
        )
    ]
    if parts:
        yield Finding("", f"{listed(parts)}. Such runs count as unsolved.")


def what_happened(failed: pd.DataFrame) -> str:
    """What one solver did on these runs, as in "crashed on 2 and refused 3"."""
    counts, pronoun = failed["status"].value_counts(), "it" if len(failed) == 1 else "them"
    limits = failed["met"][failed["status"] == TIMEOUT].dropna().unique()
    limit = f" of {duration(limits[0])}" if len(limits) == 1 else ""
    deeds = [
        STATUSES[status].deed.format(
            f"{counts[status]:,}" if len(counts) > 1 else pronoun, limit=limit
        )
        for status in _IN_A_SENTENCE
        if status in counts
    ]
    return listed(deeds, most=len(deeds)).removesuffix(f" on {pronoun}")


def solved(runs: Runs, problem: str) -> Iterator[Finding]:
    """A sentence for each group of solvers that fared alike; last, those that solved everything."""
    frame = runs.of_problem[problem]
    groups: dict[tuple[str, str], list[str]] = {}
    for label in runs.labels_in(frame):
        own = frame[frame["label"] == label]
        failed = own[~own["solved"]]
        share, why = f"solved {some_of(len(own) - len(failed), len(own), 'instance')}", ""
        if len(failed):
            why = what_happened(failed) + _why_refused(failed)
            if len(failed) < len(own) or len(own) == 1:
                share = f"did not solve {some_of(len(failed), len(own), 'instance')}"
                share += _place(runs, failed, own)
        groups.setdefault((share, why), []).append(label)
    sentences = []
    for (share, why), labels in sorted(groups.items(), key=lambda group: not group[0][1]):
        cause = f": {'each' if len(labels) > 1 else 'it'} {why}" if why else ""
        sentences.append(f"{listed(labels, most=8)} {share}{cause}.")
    yield Finding(problem, " ".join(sentences))


def _place(runs: Runs, failed: pd.DataFrame, own: pd.DataFrame) -> str:
    """What all of a solver's unsolved instances have in common."""
    parts = []
    for axis, values in values_apart(runs, failed, own, ["file"]).items():
        if failed[axis].dtype != float or failed[axis].nunique() == 1:
            parts.append(condition(axis, values))
        elif failed[axis].min() > own[axis].min():
            parts.append(f"{axis_name(axis)} ≥ {number(failed[axis].min())}")
    return f", {'all ' if len(failed) > 1 else ''}with {listed(parts)}" if parts else ""


def _why_refused(failed: pd.DataFrame) -> str:
    """The usual cause in words, and any other by the first sentence of one run's message."""
    messages = failed["message"][failed["status"] == REFUSED]
    causes = [text.partition("\n")[0].partition(". ")[0].rstrip(".") for text in messages if text]
    if not causes:
        return ""
    if all("encoded range" in cause for cause in causes):
        return " because the encoded range was too large"
    return f", {'for example ' if len(set(causes)) > 1 else ''}with the message “{causes[0]}”"
