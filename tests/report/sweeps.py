"""Synthetic sweeps, as the frames and folders that the runner would leave."""

import csv

from harness.model.values import identity
from harness.store import RUNS, SWEEPS, Journal
from harness.store.frame import to_frame

HOSTILE = [
    "<script>alert(1)</script>",
    "a_b%",
    "=1+1",
    "_$\\frac{$ & #~^|",
    '[x]* "é λ 漢" --',
    "</script><img src=x onerror=alert(2)>",
]


def run(label="naive", seconds=1.0, **fields):
    """One record. Without a time it is a time-out, unless a status is given."""
    instance = {"problem": "tsp", "n": 8, "seed": 0, "weights": "gap"}
    instance |= {
        k: v
        for k, v in fields.items()
        if k in instance or k.startswith(("problem.", "weights.", "file"))
    }
    answered = seconds is not None
    return {
        "run_id": identity(instance, label),
        "instance_id": identity(instance),
        "label": label,
        "solver": label if label in ("embedding", "gap") else "naive",
        "algorithm": "held-karp",
        "status": "ok" if answered else "timeout",
        "value": "7" if answered else None,
        "seconds": seconds,
        "solve_seconds": seconds,
        "time_limit": 10.0,
        **instance,
        **fields,
    }


def structure_sweep():
    """gap slows down with the doubling, and only naive solves Sidon sets of 64 bits."""
    kinds = [
        (
            {"weights": "doubling", "weights.constant": c, "weights.bits": 10},
            c,
            140 ** (c / 4 - 0.5),
        )
        for c in (2, 3, 4, 5, 6)
    ]
    kinds += [({"weights": "sidon", "weights.bits": 10}, 6.5, 10)]
    kinds += [({"weights": "sidon", "weights.bits": 64}, 6.5, None)]
    return [
        run(label, time, seed=seed, doubling=doubling, **weights)
        for weights, doubling, gap in kinds
        for label, time in {
            "naive": 1e-4,
            "embedding": gap and 0.1,
            "gap": gap and gap / 1e3,
        }.items()
        for seed in range(3)
    ]


def frame(records):
    return to_frame(records)


def folder(path, records, **sweep):
    path.mkdir(parents=True, exist_ok=True)
    with Journal(path / RUNS) as journal:
        journal.append(records)
    if sweep:
        with Journal(path / SWEEPS) as journal:
            journal.append([{"sweep_id": "one", **sweep}])
    return path


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
