"""The harness from a script and from a notebook."""

import math
from pathlib import Path

import nbclient
import nbformat
import numpy as np
import pytest

import harness
from doubling import InputError
from tests.report.sweeps import frame, run
from tests.runner.conftest import ROOT

pytestmark = pytest.mark.slow

TINY = {"problems": {"type": "tsp", "n": 5}, "weights": "unit", "solvers": "naive", "rounds": 1}
UNGUARDED = f"""
import doubling, harness
print("top")
print(harness.run({TINY}, out="out", report=False)["value"].tolist())
doubling.algorithm("tsp", "inline", "combinatorial")(lambda problem, context: None)
try:
    harness.run({TINY} | dict(solvers=dict(type="naive", algorithm="inline")), out="out")
except doubling.InputError as error:
    print(error)
"""


def test_a_script_needs_no_guard(lab):
    (lab.folder / "script.py").write_text(UNGUARDED)
    output = lab.finish(lab.spawn("script.py"))
    assert output.count("top\n") == 1 and "['5']" in output
    assert "config['solvers']" in output and "move it from the script" in output


def test_the_example_notebook_runs(tmp_path):
    notebook = nbformat.read(ROOT / "examples/notebook.ipynb", 4)
    nbclient.NotebookClient(notebook, timeout=600).execute(cwd=str(tmp_path))
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    assert sum("image/png" in data for data in shown) == 2
    assert any('<progress value="36" max="36">' in data.get("text/html", "") for data in shown)


def test_a_dict_takes_python_values_and_warns_of_faults(lab, monkeypatch):
    monkeypatch.chdir(lab.folder)
    config = TINY | {
        "problems": {"type": "tsp", "n": np.arange(5, 7)},
        "weights": {"type": "gap", "size": 1, "offset": 10**5000},
        "solvers": ["naive"],
        "seeds": (3,),
    }
    runs = harness.run(config, report=False, progress=False)
    assert sorted(runs["n"]) == [5, 6] and set(runs["weights.offset"]) == {10**5000}
    assert runs.equals(harness.load(Path("results/sweep")))
    broken = TINY | {"solvers": {"type": "naive", "command": "false"}}
    with pytest.warns(UserWarning, match="1 crashed"):
        harness.run(broken, Path("out"), report=False, progress=False)


@pytest.mark.parametrize(
    "change, words",
    [
        ({"solvers": ["naive", {"type": "gapp"}]}, r"config\['solvers'\]\[1\]\['type'\]: unknown"),
        ({"seed": [1, 2]}, r"config\['seed'\]: unknown key"),
        ({"name": print}, r"config\['name'\]: a config holds"),
    ],
)
def test_a_mistake_in_a_dict_is_named_by_its_keys(tmp_path, change, words):
    with pytest.raises(InputError, match=words):
        harness.run(TINY | change, tmp_path)


@pytest.fixture(scope="module")
def runs():
    return frame(
        run(label, None if (label, n) == ("gap", 12) else n * bits + seed, n=n, seed=seed, **more)
        for label in ("naive", "gap")
        for n in (8, 10, 12)
        for bits in (4, 8)
        for seed in range(3)
        for more in [{"weights.bits": bits, "encoded_range": str(10 ** (n * bits * 9))}]
    )


def lines(panel):
    return [(line.get_marker(), [*line.get_xdata()], [*line.get_ydata()]) for line in panel.lines]


def test_a_plot_has_medians_and_time_outs_as_such(runs):
    figure = harness.plot(runs, x="n")
    assert [panel.get_title() for panel in figure.axes] == ["tsp, bits=4", "tsp, bits=8"]
    drawn = {marker: (xs, ys) for marker, xs, ys in lines(figure.axes[0])}
    assert drawn["o"] == ([8, 10, 12], pytest.approx(np.log10([33, 41, 49])))
    assert math.isnan(drawn["D"][1][2]) and drawn["^"][0] == [12]
    assert "timed out" in [text.get_text() for text in figure.legends[0].get_texts()]


def test_any_columns_will_do(runs):
    own = runs.assign(gain=runs["seconds"] - 60, kind=runs["n"].map({8: "$a", 10: "b", 12: "b"}))
    pooled = harness.plot(own, "bits", "gain", panels="kind")
    assert [p.get_title() for p in pooled.axes] == ["kind=$a", "kind=b (median over n)"]
    assert ("o", [4, 8], [-27, 5]) in lines(pooled.axes[0])
    named = harness.plot(own, "kind", panels=[])
    assert [tick.get_text() for tick in named.axes[0].get_xticklabels()] == ["$a", "b"]
    assert named._repr_png_().startswith(b"\x89PNG")
    cloud = harness.plot(own, "encoded_range", panels=[]).axes[0]
    assert cloud.collections[0].get_offsets()[:, 0].max() == pytest.approx(12 * 8 * 9)
    for keys, words in [({"x": "nn"}, "did you mean 'n'"), ({"y": "label"}, "no number")]:
        with pytest.raises(InputError, match=words):
            harness.plot(own, **keys)


def test_tables_follow_the_rows_that_are_passed(runs):
    tables = harness.tables(runs[runs["n"] > 8])
    assert tables["solvers"].set_index("label")["solved"].to_dict() == {"naive": 12, "gap": 6}
    assert tables["speedups"]["ratio"].tolist() == [1] and tables["quality"].empty
