import math

import pytest

from benchmarks.report_cost import synthetic_runs
from doubling.algorithms import algorithm_names, get_algorithm
from doubling.discovery import is_built_in
from doubling.exact import format_number
from doubling.problems import PROBLEMS
from harness.report.runs import UNSOLVED, Runs
from harness.report.tables import crossovers, growth, speedups, summaries
from harness.report.tables.table import write_csv
from harness.report.text import csv_text, latex_text, markdown_text
from harness.report.theory import theory_of
from tests.report.sweeps import frame, read_csv, run


@pytest.fixture(scope="module")
def sweep():
    return Runs(frame(synthetic_runs(sizes=range(6, 17), bits=(2, 4, 6, 8, 10, 1024))))


@pytest.mark.parametrize("status", UNSOLVED)
def test_every_way_to_fail_counts_as_unsolved(status):
    records = [run(seconds=2.0), run(seconds=0.1, seed=1, status=status)]
    (row,) = summaries.summary(Runs(frame(records))).data.to_dict("records")
    assert (row["runs"], row["solved"], row[status], row["par2_seconds"]) == (2, 1, 1, 11)
    assert math.isnan(row["median_seconds"])


def test_unlike_runs_never_share_a_median():
    records = [
        run(seconds=1.0),
        run(seconds=2.0, problem="maxcut"),
        run(seconds=3.0, **{"problem.graph": "grid"}),
        run(seconds=4.0, **{"weights.noise": str(2**70)}),
        run(seconds=5.0, **{"weights.noise": str(2**70 + 1)}),
        run(seconds=6.0, algorithm="cpsat"),
        run(seconds=7.0, file="a.tsp", weights="file", instance_id="here"),
        run(seconds=8.0, file="a.tsp", weights="file", instance_id="there"),
    ]
    assert sorted(Runs(frame(records)).cells["median_seconds"]) == [1, 2, 3, 4, 5, 6, 7, 8]


def test_bases_are_recovered_beside_the_theory(sweep):
    data = growth.in_size(sweep).data.dropna()
    assert set(data["label"]) == {"naive", "embedding", "gap"}
    assert (data["theory"] == 2).all()
    assert data["estimate"].median() == pytest.approx(2, abs=0.03)
    assert data["values_censored"].max() > 0


def test_exponents_in_the_weight_are_recovered_beside_the_theory(sweep):
    data = growth.in_weight(sweep).data
    assert dict(zip(data["label"], data["theory"], strict=True)) == {
        "naive": 0,
        "embedding": 1,
        "gap": 0,
    }
    assert data["estimate"].tolist() == pytest.approx(data["theory"].tolist(), abs=0.1)


def test_pure_overhead_gives_no_base():
    table = growth.in_size(Runs(frame(run(seconds=1e-3 + n * 1e-6, n=n) for n in range(4, 10))))
    assert "too flat" in table.rows[0]


def test_steiner_trees_grow_in_their_terminals():
    shape = {"problem": "steiner", "algorithm": "dreyfus-wagner"}
    records = [run(seconds=1e-6 * 3**t, **shape, **{"problem.terminals": t}) for t in range(4, 9)]
    (row,) = growth.in_size(Runs(frame(records))).data.to_dict("records")
    assert (row["quantity"], row["estimate"], row["theory"]) == (
        "base in terminals",
        pytest.approx(3),
        3,
    )


def theory(problem, algorithm, **columns):
    columns |= {"encoded_range": "16", "item_count": 28}
    runs = Runs(frame([run(problem=problem, algorithm=algorithm, **columns)]))
    return theory_of(runs.frame, runs.frame, runs.size_axes[problem])


def test_every_built_in_algorithm_but_the_searches_has_a_theory():
    for problem in (name for name, cls in PROBLEMS.items() if is_built_in(cls)):
        names = [n for n in algorithm_names(problem) if is_built_in(get_algorithm(problem, n).run)]
        found = {n: theory(problem, n, **{"problem.k": 6}) for n in names}
        unknown = {n for n, stated in found.items() if math.isnan(stated.value)}
        searches = {"cpsat", "auto", "highs"}
        assert unknown <= (searches | {"branch-and-bound"} if problem == "tsp" else searches)
        laws = {stated.law for stated in found.values()}
        assert len(laws) == (2 if problem in ("maxcut", "spanning-tree", "subset-sum") else 1)


@pytest.mark.parametrize(
    ("problem", "algorithm", "columns", "expected"),
    [
        ("maxcut", "williams", {}, ("exponential", 2, "R")),
        ("maxcut", "williams", {"solver.product": "strassen"}, ("exponential", 1.913, "R")),
        ("tsp", "bjorklund", {}, ("exponential", 1.657, "n^4 R")),
        ("tsp", "bjorklund", {"problem.graph": "bipartite"}, ("exponential", 2**0.5, "n^3 R")),
        ("clique", "enumeration", {"problem.k": 5}, ("power", 5, "1")),
        ("tsp", "highs", {}, ("exponential", math.nan, "1")),
        ("clique", "highs", {"theory.cost": "2^m", "problem.k": 5}, ("power", math.nan, "1")),
        ("minplus-conv", "ntt", {}, ("power", 1, "R log n")),
        ("minplus-product", "ring-product", {"solver.product": "strassen"}, ("power", 2.807, "R")),
        ("mine", "one", {"theory.cost": "m n + n^2 log n / 4"}, ("power", 2, "log n")),
        (
            "mine",
            "one",
            {"theory.cost": "n^9 + 3^(n/2) (m + R)"},
            ("exponential", 3**0.5, "(m + R)"),
        ),
        ("mine", "one", {"theory.cost": "n^n"}, ("exponential", math.nan, "1")),
        ("mine", "one", {"theory.cost": "2^k n", "theory.size_axis": "k"}, ("exponential", 2, "n")),
    ],
)
def test_the_theory_is_the_leading_term_of_the_cost(problem, algorithm, columns, expected):
    found = theory(problem, algorithm, **columns)
    assert (found.law, found.factor) == expected[::2]
    assert found.value == pytest.approx(expected[1], 1e-3, nan_ok=True)


@pytest.mark.parametrize("is_recorded", [True, False])
def test_a_parameter_in_a_cost_is_divided_out_or_said_to_be_included(is_recorded):
    def timed(n):
        stated = {"theory.cost": "n C"} | ({"theory.C": n * n} if is_recorded else {})
        return run(seconds=1e-6 * n**3, n=n, problem="mine", algorithm="one", **stated)

    (row,) = growth.in_size(Runs(frame(map(timed, [10, 20, 40, 80])))).data.to_dict("records")
    expected = (1, "C", "") if is_recorded else (3, "1", "includes the growth of C")
    assert (round(row["estimate"], 2), row["factor"], row["caveat"]) == expected


def test_crossovers_say_what_their_evidence_is():
    def table(sizes):
        fast = [run("naive", 1e-9 * 3**n, n=n, algorithm="own") for n in sizes]
        slow = [run("gap", 1e-9 * 1.5**20 * 2**n, n=n, algorithm="own") for n in sizes]
        return crossovers.crossovers(Runs(frame(fast + slow)))

    for sizes, kind in ((range(8, 16), "extrapolated"), (range(13, 26, 3), "measured")):
        (row,) = table(sizes).data.to_dict("records")
        assert (row["label"], row["overtakes"], row["kind"]) == ("gap", "naive", kind)
        assert row["size"] == pytest.approx(20, abs=0.1)


def test_a_run_that_is_yet_to_come_is_not_a_loss():
    records = [run("naive", 4.0, seed=seed) for seed in range(3)]
    records += [run("gap", 1.0), run("gap", None, seed=1)]
    table = speedups.speedups(Runs(frame(records)))
    (row,) = table.data.to_dict("records")
    assert (row["ratio"], row["pairs"], row["only_baseline"]) == (4, 1, 1)


@pytest.mark.parametrize(
    ("ratios", "is_tie"),
    [([10, 10, 0.5], True), ([10, 10, 10], False), ([0.1, 0.1, 0.1], False), ([1.25], True)],
)
def test_a_speedup_is_a_tie_exactly_if_the_findings_name_no_leader(ratios, is_tie):
    records = [run("naive", ratio / 10, seed=seed) for seed, ratio in enumerate(ratios)]
    records += [run("gap", 0.1, seed=seed) for seed in range(len(ratios))]
    runs = Runs(frame(records))
    assert (runs.standings["verdict"].item() == "level") == is_tie
    assert ("tie" in speedups.speedups(runs).rows[0]) == is_tie


def test_csv_keeps_numbers_exact(tmp_path):
    huge = format_number(7**6000)
    values = [f"-{huge}", "-5", "-1/3", "-0.25"]
    records = [run(value=value, seed=seed) for seed, value in enumerate(values)]
    records[0] |= {"encoded_range": huge, "peak_bytes": 2**53 - 1, "seconds": 0.1 + 0.2}
    write_csv(frame(records), tmp_path / "runs.csv")
    rows = read_csv(tmp_path / "runs.csv")
    assert [row["value"] for row in rows] == values
    assert (rows[0]["encoded_range"], rows[0]["peak_bytes"]) == (huge, str(2**53 - 1))
    assert (float(rows[0]["seconds"]), rows[1]["encoded_range"]) == (0.1 + 0.2, "")


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@SUM(A1)", "\t=1", " =1", "-1\n=2"])
def test_csv_defuses_formulas(text):
    assert csv_text(text) == f"'{text}"


def test_markup_is_escaped():
    assert latex_text("a_b% $x$ \\end{é}") == r"a\_b\% \$x\$ \textbackslash{}end\{\'e\}"
    assert markdown_text("<b>|*a*\nb") == r"&lt;b&gt;\|\*a\* b"
