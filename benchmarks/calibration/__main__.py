"""Set the times of real sweeps beside the truth: ``python -m benchmarks.calibration``.

Each sweep of this folder runs once for each ``min_time``. The truth is measured before and after
each of these, and its least value counts. The program needs a C compiler.
"""

import argparse
import math
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import harness
from benchmarks.calibration.truth import true_times
from harness.config.reader import read_config
from harness.sweep.plan import make_plan

SWEEPS = ["built-in", "plug-in", "program", "long-log"]
MIN_TIMES = ["1ms", "5ms", "50ms"]
MEASURES = ["seconds", "cpu_seconds"]
TOLERANCE = 1.2
BANDS = {"< 1 ms": 0.001, "< 4 ms": 0.004, "< 20 ms": 0.02, "< 0.1 s": 0.1, "< 0.4 s": 0.4}
BANDS["longer"] = math.inf


def measure(
    folder: Path, name: str, min_times: list[str], where: dict[str, object], rounds: int | None
) -> pd.DataFrame:
    """The runs of one sweep under each ``min_time``, with their ``truth``.

    ``calm`` is the share of a run's warm loops that came close to the fastest of them.
    """
    path = folder / f"{name}.yaml"
    text, plan = path.read_text(), make_plan(read_config(path), [where] if where else [])
    frames, truths = [], [true_times(plan.runs)]
    for min_time in min_times:
        path.write_text(f"{text}min_time: {min_time}\n")
        out = folder / f"{name}-{min_time}"
        runs = harness.run(path, out, rounds=rounds, where=where, report=False, progress=False)
        frames.append(runs.assign(sweep=name, min_time=min_time))
        truths.append(true_times(plan.runs))
    runs = pd.concat(frames, ignore_index=True)
    loops = pd.DataFrame(truths)
    calm = (loops <= TOLERANCE * loops.min()).mean()
    return runs.assign(truth=runs["run_id"].map(loops.min()), calm=runs["run_id"].map(calm))


def accuracy(runs: pd.DataFrame, column: str) -> str:
    """A step would show as a median that stands out from its neighbours."""
    ratios = runs[column] / runs["truth"]
    bands = pd.cut(runs["truth"], [0, *BANDS.values()], labels=list(BANDS))
    groups = ratios.groupby([runs["sweep"], runs["min_time"], bands], observed=True, sort=False)
    medians = groups.median().unstack().reindex(columns=list(BANDS))
    close = ratios.between(1 / TOLERANCE, TOLERANCE)
    return (
        f"{column}: {close.sum()} of {len(runs)} times ({close.mean():.1%}) are within "
        f"{TOLERANCE}x of the truth. The ratios go from {ratios.min():.2f} to {ratios.max():.2f}. "
        f"Their medians:\n{medians.to_string(float_format='{:.2f}'.format, na_rep='')}"
    )


def planted(runs: pd.DataFrame, column: str) -> dict[str, object]:
    """What a report says of the twins, of the factor 1.5 and of the base 2."""
    found: dict[str, object] = {}
    for rival in ("twin", "more"):
        pair = runs[runs["label"].isin(["work", rival])]
        pair = pair[pair.groupby("n")["label"].transform("nunique") == 2]
        tables = harness.tables(pair, column)
        leaders, (speedup,) = tables["leaders"], tables["speedups"].itertuples()
        found[f"{rival}: sizes with a winner"] = (
            f"{(leaders['verdict'] == 'lead').sum()} of {len(leaders)}"
        )
        ratio = speedup.ratio if speedup.label == "work" else 1 / speedup.ratio
        logs = np.log(pair["truth"]).groupby(pair["label"]).mean()
        found[f"{rival}: factor"] = f"{ratio:.2f} (truly {np.exp(logs[rival] - logs['work']):.2f})"
    growth = harness.tables(runs[runs["label"] == "work"], column)["growth-in-size"]
    for fit in growth.itertuples():
        found["base"] = f"{fit.estimate:.3f} ({fit.low:.3f} to {fit.high:.3f})"
    return found


def describe(runs: pd.DataFrame) -> None:
    print(f"The true times go from {runs['truth'].min():.2g} s to {runs['truth'].max():.2g} s.")
    print(f"If the machine is idle, the loops agree with each other; {runs['calm'].mean():.0%} do.")
    known = runs[runs["sweep"].isin(["plug-in", "program"])].groupby(["sweep", "min_time"])
    for column in MEASURES:
        print(f"\n{accuracy(runs, column)}")
        if found := {key: planted(own, column) for key, own in known}:
            print(f"\n{pd.DataFrame(found).T.to_string()}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.calibration", description=__doc__)
    parser.add_argument("--only", choices=SWEEPS, help="run only this sweep")
    parser.add_argument(
        "--rounds", type=int, help="for a noisy machine; by default as in any sweep"
    )
    parser.add_argument("--quick", action="store_true", help="only try that the benchmark works")
    parser.add_argument("--csv", type=Path, help="save each run's times and truth in this file")
    given = parser.parse_args()
    min_times = MIN_TIMES[:1] if given.quick else MIN_TIMES
    where = {"n": ["7", "9"], "seed": "0"} if given.quick else {}
    rounds = 1 if given.quick else given.rounds
    with tempfile.TemporaryDirectory() as name:
        folder = Path(shutil.copytree(Path(__file__).parent, name, dirs_exist_ok=True))
        subprocess.run(["cc", "-O1", "-o", "work", "work.c"], cwd=folder, check=True)
        sweeps = [given.only] if given.only else SWEEPS
        frames = [measure(folder, sweep, min_times, where, rounds) for sweep in sweeps]
    runs = pd.concat(frames, ignore_index=True)
    if given.csv:
        names = ["sweep", "min_time", "problem", "n", "label", "repeats", "samples"]
        runs[[*names, *MEASURES, "waited_seconds", "truth"]].to_csv(given.csv, index=False)
    logs, runs = runs[runs["sweep"] == "long-log"], runs[runs["sweep"] != "long-log"]
    if len(logs):
        times = logs.groupby("label")["seconds"].min()
        print(f"A slow metric changes a time by {times['slow metric'] / times['no metric']:.2f}x.")
    if len(runs):
        describe(runs)


if __name__ == "__main__":
    main()
