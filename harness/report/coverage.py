"""Which runs a figure or a table shows, and why it leaves out the others."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from doubling.wording import counted


@dataclass(frozen=True)
class Coverage:
    """The runs that are shown, as rows of a `Runs.frame`.

    A figure starts with all the runs that it is about, and narrows them down only through `only`
    and `among`. So its caption can count every run that is missing from it.
    """

    frame: pd.DataFrame
    left_out: tuple[str, ...] = ()

    def only(self, kept: "pd.Series[bool] | np.ndarray", others: str) -> "Coverage":
        """Keep some runs. ``others`` says which the rest are, as in "on instance files"."""
        if kept.all():
            return self
        solved = self.frame["solved"][~kept]
        words = f"{counted(len(solved), 'run')} {others}"
        if not solved.all():
            words += f" ({len(solved) - solved.sum():,} unsolved)"
        return Coverage(self.frame[kept], (*self.left_out, words))

    def among(self, parts: Iterable[pd.DataFrame], others: str) -> "Coverage":
        """Keep the runs that are in one of these parts of the frame."""
        rows = np.concatenate([[], *(part.index for part in parts)])
        return self.only(self.frame.index.isin(rows), others)

    def generated(self) -> "Coverage":
        return self.only(self.frame["file"] == "", "on instance files")

    def latest(self) -> "Coverage":
        """One run of each solver on each instance, as a comparison needs."""
        is_earlier = self.frame.duplicated(["instance", "label"], keep="last")
        return self.only(~is_earlier, "that a later run repeats")

    def text(self) -> str:
        return f"Not shown: {'; '.join(self.left_out)}." if self.left_out else ""
