"""A figure or a table takes one declaration, and the code that makes it."""

import subprocess
import sys

import pandas as pd
import pytest
from matplotlib.figure import Figure

import harness
from doubling.errors import InputError
from harness.config.reader import read_config
from harness.model.figures import FIGURES, FigureKind
from harness.report import build, tables
from harness.report.figures.canvas import Drawing
from harness.report.tables.table import Table, plain
from tests.report.sweeps import folder, frame, run

CONFIG = """\
problems: [{type: tsp, n: 5}]
weights: [unit]
solvers: [naive]
report:
  figures: [histogram]
"""


def histogram(runs):
    def draw():
        figure = Figure()
        figure.subplots().hist(runs.frame["measured"])
        return figure

    yield Drawing("histogram", "All times", "How often each time occurs.", draw, runs.exact())


def test_a_declared_figure_is_known_to_configs_and_to_the_page(tmp_path, request):
    config = tmp_path / "sweep.yaml"
    config.write_text(CONFIG)
    with pytest.raises(InputError, match=r"sweep\.yaml:5: .*histogram"):
        read_config(config)
    FIGURES.append(FigureKind(("histogram",), (f"{__name__}:histogram",), folded=True))
    request.addfinalizer(FIGURES.pop)
    chosen = read_config(config).report.figures
    page = build(folder(tmp_path / "out", [run()]), figures=chosen)
    assert [path.name for path in page.parent.glob("figures/*.pdf")] == ["histogram.pdf"]
    assert "<details><summary>All times</summary>" in page.read_text()


def test_a_declared_table_is_in_the_report_and_in_python(tmp_path, monkeypatch):
    def labels(runs):
        data = pd.DataFrame({"label": runs.labels})
        return Table("labels", "Labels", "Who ran.", data, [plain("label")], runs.exact())

    monkeypatch.setattr(tables, "KINDS", [*tables.KINDS, labels])
    assert harness.tables(frame([run()]))["labels"]["label"].tolist() == ["naive"]
    page = build(folder(tmp_path, [run()]), figures=["answer"])
    assert 'id="table-labels"' in page.read_text()
    assert (tmp_path / "tables" / "labels.tex").exists()


def test_the_names_of_figures_are_checked_without_pandas_or_matplotlib():
    script = (
        "import sys, harness.cli.arguments, harness.config.reader, harness.config.report_keys as k;"
        "k.figure_name('cactus'); print({'pandas', 'matplotlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
