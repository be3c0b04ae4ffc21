"""Run the comparisons, each in a fresh process, and print a Markdown table."""

import argparse
import json
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.ratios.table import COMPARISONS, rows

_THREADS = ("OMP", "OPENBLAS", "MKL", "RAYON", "NUMBA")
_SAVED = Path(__file__).parents[2] / "results/ratios.json"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.ratios", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of: {', '.join(COMPARISONS)}")
    parser.add_argument("--quick", action="store_true", help="tiny sizes: the figures mean nothing")
    parser.add_argument("--save", action="store_true", help="keep the figures for the manual")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - COMPARISONS.keys():
        parser.error(f"unknown comparison {min(unknown)!r}; choose from {', '.join(COMPARISONS)}")
    os.environ.update({f"{library}_NUM_THREADS": "1" for library in _THREADS})
    print("| name | what | measured | target | met |\n|---|---|---|---|---|")
    for name in arguments.names or COMPARISONS:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            found = pool.submit(rows, name, arguments.quick).result()
        for row in found:
            met = {True: "yes", False: "**no**", None: ""}[row.met]
            print(f"| {name} | {row.what} | {row.measured} | {row.target} | {met} |", flush=True)
        if arguments.save:
            saved = json.loads(_SAVED.read_text("utf-8"))
            saved[name] = {row.what: row.measured for row in found}
            _SAVED.write_text(json.dumps(saved, indent=2, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    main()
