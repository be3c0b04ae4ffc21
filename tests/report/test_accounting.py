"""Every run that a figure or a table is about is in it, or is counted in its caption.

The runs that are shown are counted from what was drawn or printed. Each setting has one seed, so
that a mark is a run.
"""

import random
import re
from collections import Counter
from itertools import product

import numpy as np
import pytest

import harness
from harness.model.figures import FIGURES
from harness.report import build
from harness.report.figures import chosen
from harness.report.runs import Runs
from harness.report.tables import make_tables
from tests.report.sweeps import folder, frame, run

WEIGHTS = [
    *({"weights": "gap", "weights.bits": bits, "doubling": 3.1} for bits in (8, 16, 64)),
    *(
        {"weights": "doubling", "weights.bits": 8, "weights.constant": c, "doubling": c}
        for c in (2, 4, 6)
    ),
    {"weights": "sidon", "weights.bits": 64, "doubling": 8.5},
]
KINDS = [kind.names[0] for kind in FIGURES]


def uneven_sweep(seed):
    rng = random.Random(seed)
    instances = [
        {"problem": problem, "n": n, **weights}
        for problem, n, weights in product(["tsp", "maxcut"][: 1 + seed % 2], (6, 7, 8, 9), WEIGHTS)
        if rng.random() < (0.8 if problem == "tsp" else 0.3)
    ]
    instances += [{"file": f"{n}.tsp", "weights": "file", "n": n} for n in range(20, 25)]
    solvers = [{"label": label} for label in ("naive", "embedding", "gap")]
    solvers += [
        {"label": f"h (k={k})", "solver.command": "h", "solver.k": k, "heuristic": True}
        for k in (1, 2)
    ]
    records = []
    for instance, solver in product(instances, solvers):
        facts = {"seconds": 2 ** rng.uniform(-12, 3), "max_weight_bits": rng.randint(4, 70)}
        facts |= {"peak_bytes": rng.choice([None, *(2**bits for bits in range(20, 30))])}
        if solver["label"] in ("gap", "embedding") and rng.random() < 0.9:
            facts["encoded_range"] = str(10 ** rng.randint(1, 9))
        if rng.random() < 0.15:
            facts |= {"seconds": None, "status": rng.choice(["timeout", "refused", "wrong"])}
        elif "heuristic" in solver:
            facts["excess"] = rng.random()
        if rng.random() < (0.1 if "heuristic" in solver and "file" not in instance else 0.8):
            records.append(run(**instance, **solver, **facts))
    return records


def not_shown(text):
    sentence = text.partition("Not shown: ")[2]
    return sum(int(count) for count in re.findall(r"(?:^|; )(\d+) (?:unsolved )?runs?\b", sentence))


def marks(figure):
    lines = [line for panel in figure.axes for line in panel.lines if line.get_marker() != "None"]
    points = [line.get_xydata() for line in lines]
    for panel in figure.axes:
        points += [
            each.get_offsets().filled(np.nan)
            for each in panel.collections
            if type(each).__name__ == "PathCollection"
        ]
    return sum(int(np.isfinite(each).all(axis=1).sum()) for each in points)


def setting(record):
    return tuple(record.get(key) for key in ("problem", "instance_id"))


def in_figure(kind, figure, about):
    """The figures that do not have a mark for each run show whole settings or groups."""
    exact = [record for record in about if "heuristic" not in record]
    solvers = Counter(map(setting, exact))
    if kind == "phases":
        return sum(len(panel.get_yticks()) for panel in figure.axes)
    if kind == "scatter":
        rivals = dict(panel.get_title().split(": against ") for panel in figure.axes)
        own = [record for record in exact if record["label"] == rivals.get(record["problem"])]
        return marks(figure) + sum(solvers[setting(record)] > 1 for record in own)
    if kind == "winners":
        is_files = not figure.axes[0].get_xlabel()
        own = Counter(setting(record) for record in exact if ("file" in record) == is_files)
        contests = [count for count in own.values() if count > 1]
        assert sum(len(panel.texts) for panel in figure.axes) == len(contests)
        return sum(contests)
    if kind == "performance-profile":
        groups = [re.search(r"(\d+)\sinstance", panel.get_title())[1] for panel in figure.axes]
        return sum(int(n) * len(panel.lines) for n, panel in zip(groups, figure.axes, strict=True))
    if kind == "tuning":
        assert marks(figure) >= 2
        return sum("heuristic" in record for record in about)
    return marks(figure)


@pytest.mark.parametrize("seed", range(2))
def test_each_figure_accounts_for_every_run(seed, monkeypatch):
    monkeypatch.setattr("harness.report.figures.layout._MOST_GROUPS", 99)
    monkeypatch.setattr("harness.report.figures.panels.MOST_POINTS", 4)
    records = uneven_sweep(seed)
    drawings = chosen(Runs(frame(records)), KINDS, print)
    assert {kind for kind, _ in drawings} == set(FIGURES)
    for kind, drawing in drawings:
        about = [record for record in records if drawing.problem in ("", record["problem"])]
        if kind.names[0] == "tuning":
            about = [record for record in about if "heuristic" in record]
        shown = in_figure(kind.names[0], drawing.draw(), about)
        assert shown + not_shown(drawing.runs.text()) == len(about), drawing.name


def in_table(table, records):
    """How many runs it shows, and which it is about."""
    data, exact = table.data, [record for record in records if "heuristic" not in record]
    if table.name in ("instances", "settings"):
        about = [record for record in records if ("file" in record) == (table.name == "instances")]
        assert data.filter(like=": status").count().sum() == len(about)
        return data.filter(like=": runs").sum().sum(), about
    if table.name == "quality":
        return data["runs"].sum(), [record for record in records if "heuristic" in record]
    if table.name == "leaders":
        return data["entrants"].map(len).sum(), records
    if table.name == "speedups":
        solvers = Counter(map(setting, exact)).values()
        counted = data[["pairs", "only_solver", "only_baseline", "neither"]].sum().sum()
        assert counted == sum(count * (count - 1) // 2 for count in solvers)
        return sum(count for count in solvers if count > 1), records
    if table.name.startswith("growth"):
        return (data["values_used"] + data["values_censored"]).sum(), records
    if table.name == "crossovers":
        generated = [record for record in exact if "file" not in record]
        return sum(has_a_neighbour(record, generated) for record in generated), records
    return data["runs"].sum(), records


def has_a_neighbour(record, others):
    axes = ["problem", "n", "weights", "weights.bits", "weights.constant"]
    differences = ([axis for axis in axes if record.get(axis) != o.get(axis)] for o in others)
    return any(difference in (["n"], ["weights.bits"]) for difference in differences)


@pytest.mark.parametrize("seed", range(4))
def test_each_table_accounts_for_every_run(seed):
    records = uneven_sweep(seed)
    made = [table for table in make_tables(Runs(frame(records))) if table.rows]
    assert len(made) >= 8
    for table in made:
        shown, about = in_table(table, records)
        assert shown + not_shown(table.note) == len(about), table.name
        footnote = table.latex().rpartition("raggedright")[2] if shown < len(about) else ""
        assert not_shown(footnote) == len(about) - shown


def test_the_page_counts_what_a_figure_lacks_even_if_it_does_not_repeat_the_caption(tmp_path):
    records = [run(problem=p, n=n, seed=seed) for p in "ab" for n in (5, 6, 7) for seed in (0, 1)]
    records[-1] = run(seconds=None, problem="b", n=7, seed=1)
    records += [run(problem=p, n=9, weights="sidon", seconds=None) for p in "ab"]
    page = build(folder(tmp_path, records), figures=["time-vs-n"]).read_text("utf-8")
    lacking = "Not shown: 1 unsolved run in series with fewer than three values of “n”"
    assert page.count(lacking) == 2
    assert page.count("; 1 run solved at settings with too many unsolved runs for a median.") == 1


def test_a_plot_of_any_columns_says_what_it_lacks():
    records = [run(n=n, **{"weights.bits": n}) for n in (5, 6)] + [run(n=7, seconds=None)]
    records += [run(n=6, seconds=None, seed=1, **{"weights.bits": 6})]
    note = harness.plot(frame(records), x="bits", panels=[]).legends[0].texts[-1]
    assert " ".join(note.get_text().split()) == (
        "Not shown: 1 unsolved run without weights.bits; 1 run solved at settings with too many "
        "unsolved runs for a median."
    )
