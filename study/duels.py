"""One method against the best of some others, instance by instance."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from harness.report.runs import Runs
from harness.report.stats import Speedup, paired_speedup
from study.sweeps import factor

Verdict = Literal["faster", "tied", "slower", "undecided"]


@dataclass(frozen=True)
class Duel:
    """How one method did against the best of the others; ``rival`` was most often that best.

    The rival is named by its algorithm if it ran under `naive`, and else by its solver.
    The ``verdict`` is "undecided" if neither side solved the instances, or if one did but so near
    the time limit that the other may have been as fast.
    """

    speedup: Speedup
    rival: str
    verdict: Verdict

    def __str__(self) -> str:
        """As it reads in "gap is …"."""
        if self.verdict in ("tied", "undecided") or not self.speedup.pairs:
            return self.verdict
        ratio = self.speedup.ratio
        return f"{factor(max(ratio, 1 / ratio))} times {self.verdict}"

    @property
    def against(self) -> str:
        """The same, with the rival's name."""
        return f"{self} {'with' if self.verdict == 'tied' else 'than'} `{self.rival}`"


def baselines(frame: pd.DataFrame) -> pd.DataFrame:
    """The runs of the methods that do not look for a GAP."""
    return frame[~frame["solver"].isin(["gap", "shrink"])]


def fastest(frame: pd.DataFrame) -> pd.DataFrame:
    """Each instance's fastest run, which no single one of these solvers could better.

    If none solved it, a run that timed out stands for them, since it may have been near its end.
    """
    failed = ~frame["status"].isin(["timeout", "pruned"])
    order = frame.assign(failed=failed).sort_values(["measured", "failed"], kind="stable")
    return order.drop_duplicates("instance").sort_values("instance")


def duel(runs: Runs, ours: pd.DataFrame, others: pd.DataFrame) -> Duel:
    """A ratio is a tie if it fails the reports' test for a win."""
    ours, best = fastest(ours), fastest(others)
    theirs = best.set_index("instance")["measured"][ours["instance"]]
    speedup = paired_speedup(theirs, ours["measured"])
    lead = runs.win_test.verdicts(ours, best, "problem").sum()
    verdict: Verdict = "faster" if lead > 0 else "slower"
    if not lead and not speedup.pairs:
        verdict = "undecided"
    elif not lead:
        verdict = "tied"
    rivals = best[best["solved"]] if best["solved"].any() else best
    names = rivals["algorithm"].where(rivals["solver"] == "naive", rivals["solver"])
    return Duel(speedup, names.mode()[0], verdict)
