"""Each declared status reaches all that is shown, and no decision rests on a message's words."""

import pytest

import harness
from harness.cli.terminal.progress import tally
from harness.model.statuses import STATUSES, UNSOLVED
from harness.store import older
from tests.report.sweeps import frame, run


def test_every_unsolved_status_is_in_the_tables_the_figures_and_the_last_lines():
    stored = [name for name in UNSOLVED if STATUSES[name].stored]
    failed = [run("gap", None, status=name, n=n) for n, name in enumerate(stored, 5)]
    runs = frame([run("gap", 1.0, n=4), *failed])
    (row,) = harness.tables(runs)["solvers"].to_dict("records")
    legend = {text.get_text() for each in harness.plot(runs).legends for text in each.get_texts()}
    for name in stored:
        assert row[name] == 1 and STATUSES[name].sign[0] in legend
        assert "{}" in STATUSES[name].deed and tally({name: 2}) == f"2 {name}"


@pytest.mark.parametrize(
    ("status", "message", "columns"),
    [
        (
            "refused",
            "the encoded range is about 2^70 (sums of up to 5 weights, 1 coordinate); the limit of "
            "the algorithm kirchhoff is 16,777,216. Try the solver gap",
            {"range_limit": "16777216"},
        ),
        ("refused", "bjorklund takes only undirected graphs", {}),
        (
            "crashed",
            "while reading the instance: it took more than the setup limit of 10 min",
            {"setup_limit": 600},
        ),
        ("crashed", "ValueError: it took more than the setup limit of 10 min", {}),
    ],
)
def test_the_limit_that_ended_an_older_run_is_read_from_its_message(status, message, columns):
    record = {"status": status, "message": message}
    assert older.with_limits(record) == record | columns


@pytest.mark.slow
def test_a_new_record_states_the_limit_that_ended_it(lab):
    (lab.folder / "slow.py").write_text(
        "import generators, time\n"
        "generators.weight_family('slow')(lambda rng: time.sleep(120) or [1])\n"
    )
    weights = [{"type": "gap", "bits": 70}, "slow"]
    lab.configure(["embedding"], weights=weights, plugins=["slow.py"], limits={"setup": 2})
    lab.run(code=1)
    runs = lab.by("status")
    assert (runs["crashed"]["setup_limit"], runs["refused"]["range_limit"]) == (2, str(2**24))
