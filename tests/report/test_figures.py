import math
import re
from itertools import product

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.text import Text

from benchmarks.report_cost import synthetic_runs
from harness.report.figures import chosen, clouds, curves, profiles, scatter, winners
from harness.report.runs import Runs
from harness.report.style import looks, save_figure, theme
from tests.report.sweeps import frame, run


def drawn(kind, records):
    with theme():
        return {drawing.name: drawing for drawing in kind(Runs(frame(records)))}


def every_kind(runs):
    return [drawing for _, drawing in chosen(runs, [], print)]


def palette(runs):
    return {label: look.colour for label, look in looks(runs).items()}


def lines(panel, colour):
    return [line for line in panel.lines if to_hex(line.get_color()) == colour]


def duel():
    naive, gap = [1.0, 1.0, 4.0, None], [10.0, None, 1.0, None]
    records = [run("naive", time, n=n) for n, time in enumerate(naive, 5)]
    return records + [run("gap", time, n=n) for n, time in enumerate(gap, 5)]


def test_embedding_grows_and_is_refused_while_gap_stays_flat():
    records = list(synthetic_runs(sizes=[8], bits=(6, 8, 10, 64, 1024)))
    (panel,) = drawn(curves.time_curves, records)["time-vs-weight-size"].draw().axes
    colours = palette(frame(records))
    (flat,) = lines(panel, colours["gap"])
    assert len(flat.get_ydata()) == 5
    assert np.ptp(flat.get_ydata()) < 0.1
    rising, _, refused = lines(panel, colours["embedding"])
    assert np.diff(rising.get_ydata()[:3]) == pytest.approx([math.log10(4)] * 2, abs=0.1)
    assert (refused.get_marker(), list(refused.get_xdata())) == ("x", [6, 10])
    assert min(refused.get_ydata()) > math.log10(10)


def titles(drawing):
    return [panel.get_title().replace("\n", " ") for panel in drawing.draw().axes]


def test_each_problem_has_all_its_panels():
    records = synthetic_runs(["tsp", "maxcut"], range(6, 18), bits=(2, 4, 6), seeds=1)
    drawings = drawn(curves.time_curves, records)
    for problem in ("tsp", "maxcut"):
        expected = [f"{problem}: n={n}" for n in range(6, 18)]
        assert titles(drawings[f"time-vs-weight-size-{problem}"]) == expected


def test_too_many_panels_are_joined_along_the_axis_that_tells_least():
    records = [
        run(seconds=1e-6 * n * 2**bits, n=n, **{"weights.bits": bits, "weights.bound": bound})
        for n, bits, bound in product((5, 6, 7), range(5), range(6))
    ]
    found = titles(drawn(curves.time_curves, records)["time-vs-n"])
    assert found == [f"tsp: bits={bits}; over all bound" for bits in range(5)]


def test_two_values_make_no_panel():
    records = synthetic_runs(sizes=(6, 7), bits=(2, 4, 6), seeds=1)
    assert [*drawn(curves.time_curves, records)] == ["time-vs-weight-size"]


def test_curves_show_the_spread_of_seeds_or_else_of_rounds():
    records = [run(seconds=time, n=5, seed=seed) for seed, time in enumerate([0.01, 0.1, 1.0])]
    records += [run(seconds=0.1, n=n, samples=[0.1, 1.0]) for n in (6, 7)]
    (panel,) = drawn(curves.time_curves, records)["time-vs-n"].draw().axes
    bars = [segment[:, 1].tolist() for segment in panel.collections[0].get_segments()]
    assert bars == [[-2, 0], [-1, 0], [-1, 0]]


def test_solvers_that_ran_on_different_graphs_are_each_compared_where_they_ran():
    records = [
        run(label, time, n=n, **{"problem.graph": graph})
        for graph, other in (("complete", "gap"), ("bipartite", "x"))
        for label, time in (("naive", 1.0), (other, 0.1))
        for n in (8, 9)
    ]
    for kind, name in (
        (profiles.cactus, "cactus"),
        (profiles.performance_profile, "performance-profile"),
    ):
        found = titles(drawn(kind, records)[name])
        assert found == ["tsp, bipartite: 2 instances", "tsp, complete: 2 instances"]
    (panel,) = drawn(winners.draw, records)["winners"].draw().axes
    assert [text.get_text() for text in panel.texts] == ["x\n10×*", "gap\n10×*"] * 2


@pytest.mark.parametrize("width", [None, 3.3])
def test_long_labels_stay_whole_and_on_the_figure(width):
    labels = [f"gap (algorithm=williams, product={p}, witness=false)" for p in ("blas", "strassen")]
    records = [
        run(label, 10.0 ** -abs(n - 5 - 3 * at), n=n, **{"weights.size": size})
        for (at, label), n, size in product(enumerate(labels), range(5, 9), range(5))
    ]
    for name, drawing in drawn(every_kind, records).items():
        with theme(width):
            figure = drawing.draw()
            inside = figure.get_tightbbox(FigureCanvasAgg(figure).get_renderer())
        texts = {"".join(text.get_text().split()) for text in figure.findobj(Text)}
        assert all(any(label.replace(" ", "") in text for text in texts) for label in labels), name
        assert figure.get_figwidth() == pytest.approx(width or figure.get_figwidth())
        assert inside.x0 > -0.02 and inside.x1 < figure.get_figwidth() + 0.02, name


def test_no_line_bridges_an_undefined_median():
    records = [run(seconds=time, n=n) for n, time in enumerate([1.0, 2.0, None, 3.0], 5)]
    (panel,) = drawn(curves.time_curves, records)["time-vs-n"].draw().axes
    (solid,) = [line for line in panel.lines if line.get_linestyle() == "-"]
    assert [x for x, y in solid.get_xydata() if np.isnan(y)] == [7]  # NaN breaks a line.


def test_the_profile_and_the_cactus_count_unsolved_instances_against_a_solver():
    colour = palette(frame(duel()))["gap"]
    (panel,) = drawn(profiles.performance_profile, duel())["performance-profile"].draw().axes
    (line,) = lines(panel, colour)
    assert line.get_xydata()[:2].tolist() == [[0, 25], [1, 50]]
    assert line.get_ydata()[-1] == 50
    (panel,) = drawn(profiles.cactus, duel())["cactus"].draw().axes
    assert lines(panel, colour)[0].get_xydata().tolist() == [[1, 0], [2, 1]]


def test_the_scatter_has_each_pair_of_runs_once():
    (panel,) = drawn(scatter.draw, duel())["scatter"].draw().axes
    assert sum(len(points.get_offsets()) for points in panel.collections) == 4


def test_unsolved_runs_without_a_place_on_the_axis_are_set_aside():
    ranges = [("100", 1.0), ("300", 1.5), ("1000", 2.0), (str(10**400), None), (None, None)]
    records = [
        run("gap", time, encoded_range=size, **{"weights.bound": bound})
        for bound, (size, time) in enumerate(ranges)
    ]
    (panel,) = drawn(clouds.time_clouds, records)["time-vs-encoded-range"].draw().axes
    (marks,) = lines(panel, palette(frame(records))["gap"])
    ticks = {tick.get_position()[0]: tick.get_text() for tick in panel.get_xticklabels()}
    assert [ticks[x] for x in marks.get_xdata()] == ["≥10⁴⁰⁰", "?"]


def test_the_scatter_sets_each_solver_against_the_best_one_or_the_baseline():
    runs = frame([run("naive", 1.0), run("embedding", 0.1), run("gap", 0.01)])
    for baseline, expected in (None, [[-2, 0], [-2, -1]]), ("naive", [[0, -1], [0, -2]]):
        (drawing,) = scatter.draw(Runs(runs, baseline=baseline))
        points = drawing.draw().axes[0].collections
        assert [each.get_offsets()[0].tolist() for each in points] == expected


def test_a_peak_of_no_bytes_is_drawn_as_one_page():
    records = [run(n=n, peak_bytes=peak) for n, peak in ((5, 0), (6, 2**20), (7, 2**21))]
    (panel,) = drawn(curves.memory_curves, records)["memory-vs-n"].draw().axes
    assert 10 ** panel.lines[0].get_ydata() == pytest.approx([1 / 256, 1, 2])


def test_the_map_names_each_winner():
    (panel,) = drawn(winners.draw, duel())["winners"].draw().axes
    expected = ["naive\n10×", "naive\nalone", "gap\n4×", "none"]
    assert [text.get_text() for text in panel.texts] == expected


def test_the_map_explains_its_own_marks_and_no_others():
    caption = drawn(winners.draw, duel())["winners"].caption
    assert re.findall("“(.*?)”", caption) == ["3×", "Alone", "None"]


def test_files_are_points_and_never_curves():
    records = [run(n=n, file=f"{n}.tsp", weights="file", max_weight_bits=n) for n in (5, 6, 9)]
    names = set(drawn(every_kind, records))
    assert names == {"time-vs-n-of-files", "time-vs-weight-size-of-files", "cactus"}


def test_a_solver_has_one_colour_whatever_else_is_run():
    alone = palette(frame([run("gap")]))
    crowd = palette(frame([run("a", solver="gap"), run("gap"), run("naive"), run("embedding")]))
    assert crowd["gap"] == alone["gap"]
    assert len(set(crowd.values())) == 4
    assert len(set(palette(frame(run(str(name)) for name in range(12))).values())) == 12


@pytest.mark.parametrize(
    ("name", "dull", "telling"),
    [
        ("winners", {}, {"label": "gap", "seconds": 0.001}),
        ("phases", {}, {"find_seconds": 0.05}),
        ("quality", {"heuristic": True, "excess": 0.0}, {"heuristic": True, "excess": 0.1}),
    ],
)
def test_a_figure_with_nothing_to_show_is_drawn_only_by_name(name, dull, telling):
    def names(last, wanted=()):
        records = [run(label, time, n=n) for label, time in (("a", 0.1), ("b", 1)) for n in (8, 9)]
        records.append(run(**{"label": "gap", "seconds": 1.0, "n": 9} | last))
        return {drawing.name for _, drawing in chosen(Runs(frame(records)), wanted, print)}

    assert name not in names(dull)
    assert name in names(dull, [name]) & names(telling)


def test_a_caption_speaks_of_the_grey_band_only_if_there_is_one():
    for last, has_band in ((1.0, False), (None, True)):
        records = [run(seconds=time, n=n) for n, time in enumerate([1.0, 1.0, last], 5)]
        assert ("band" in drawn(curves.time_curves, records)["time-vs-n"].caption) == has_band


def test_saving_is_reproducible_and_leaves_matplotlib_alone(tmp_path):
    before = dict(mpl.rcParams)
    saved = [
        save_figure(drawn(profiles.cactus, duel())["cactus"].draw(), tmp_path / name)
        for name in ("a", "b.1")
    ]
    assert [path.name for path in saved[1]] == ["b.1.png", "b.1.pdf"]
    assert [path.read_bytes() for path in saved[0]] == [path.read_bytes() for path in saved[1]]
    assert dict(mpl.rcParams) == before


def test_a_win_is_starred_where_another_winner_did_not_run():
    records = [run(label, time, n=8) for label, time in {"a": 0.01, "b": 0.1, "c": 1.0}.items()]
    records += [run(label, time, n=9) for label, time in {"b": 0.1, "c": 1.0}.items()]
    (panel,) = drawn(winners.draw, records)["winners"].draw().axes
    assert [text.get_text() for text in panel.texts] == ["a\n10×", "b\n10×*"]
