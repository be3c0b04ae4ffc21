import pytest
from typer.testing import CliRunner

from benchmarks.report_cost import synthetic_runs
from doubling.errors import InputError
from harness import load
from harness.cli import build_app
from harness.report.comparison import compare
from tests.report.sweeps import folder, frame, run
from tests.runner.conftest import DATA


def sweep(noise_seed, factor=lambda record: 1):
    records = list(synthetic_runs(sizes=(6, 8, 10), bits=(2, 4), seeds=5, noise_seed=noise_seed))
    return frame(record | {"seconds": record["seconds"] * factor(record)} for record in records)


def test_noise_is_no_change_even_without_a_threshold():
    found = [compare(sweep(0), sweep(seed), threshold=1) for seed in range(1, 11)]
    assert sum(len(its.times) > 0 for its in found) <= 2
    assert not any(its.failed for its in found)


def test_a_slower_solver_is_found_and_sized():
    found = compare(sweep(0), sweep(1, lambda record: 2 if record["label"] == "gap" else 1))
    assert found.times["where"][0] == "gap on tsp, all settings"
    assert found.times["low"][0] < 2 < found.times["high"][0]
    assert found.times["where"].str.startswith("gap").tolist() == [True] * 7
    assert not found.failed


def test_a_change_at_one_setting_is_not_averaged_away():
    def factor(record):
        return 0.5 if (record["label"], record["n"], record["weights.bits"]) == ("gap", 8, 4) else 1

    found = compare(sweep(0), sweep(1, factor))
    assert found.times["where"].tolist() == ["gap on tsp: n=8, bits=4"]
    assert "x faster" in list(found.lines())[-1]


def test_a_small_change_needs_a_lower_threshold():
    old, new = sweep(0), sweep(0, lambda record: 1.1)
    assert compare(old, new).times.empty
    assert not compare(old, new, threshold=1.05).times.empty


@pytest.mark.parametrize(
    ("change", "words", "code"),
    [
        ({}, "Changed answers: none", 0),
        ({"value": str(10**30 + 1)}, f"{10**30} -> {10**30 + 1}", 1),
        ({"value": None, "status": "infeasible"}, "-> infeasible", 1),
        ({"value": None, "seconds": None, "status": "timeout"}, "ok -> timeout", 0),
        ({"value": None, "seconds": None, "status": "crashed"}, "ok -> crashed", 1),
        ({"value": "1", "instance_digest": "b"}, "1 run whose instance has changed", 0),
        ({"label": "other"}, "Only in NEW: 1 run", 0),
    ],
)
def test_the_command(tmp_path, change, words, code):
    first, second = run(value=str(10**30), instance_digest="a"), run(seed=1)
    old = folder(tmp_path / "old", [first, second])
    new = folder(tmp_path / "new", [first | change, second])
    result = CliRunner().invoke(build_app(), ["compare", str(old), str(new)])
    assert words in result.output
    assert result.exit_code == code


@pytest.mark.parametrize("others", [[], [run(n=9)]])
def test_folders_with_nothing_in_common_are_bad_input(others):
    with pytest.raises(InputError, match="no run with the same instance"):
        compare(frame([run()]), frame(others))


def test_runs_without_times_can_be_compared():
    found = compare(frame([run(seconds=None)]), frame([run()]))
    assert found.statuses["status_old"].tolist() == ["timeout"]
    assert found.times.empty


def test_runs_are_paired_by_their_instances_whatever_made_them():
    def side(code, **more):
        runs = [run(seed=0, instance_digest="a"), run(seed=1, instance_digest="a")]
        runs += [run(seed=2, status="pruned", seconds=None)]
        return [record | {"instance_id": code + record["instance_id"]} | more for record in runs]

    assert compare(frame(side("old")), frame(side("new"))).matched == 3
    renamed = [record | {"run_id": record["run_id"] + "x"} for record in side("new")]
    assert compare(frame(side("old")), frame(renamed)).matched == 2


def test_a_released_folder_compares_with_one_of_today(lab):
    lab.configure(["naive"], problems={"type": "minplus-conv", "n": 3}, weights="unit")
    lab.run()
    found = compare(load(DATA / "format1"), load(lab.out))
    assert found.matched == 1 and not found.failed
    assert "timed differently" in str(found.notes) and "Left out" not in str(found.notes)


def test_more_rounds_on_one_side_are_no_speed_up():
    def side(*samples):
        return frame(run(seed=s, seconds=min(samples), samples=samples) for s in range(8))

    found = compare(side(2.0, 3.0), side(2.0, 2.5, 1.0))
    assert found.times.empty and "the number of rounds differs in 8 runs" in str(found.notes)
    assert compare(side(2.0, 3.0, 2.0), side(2.0, 2.5, 1.0)).times["ratio"].tolist() == [0.5]


def test_it_says_where_the_sweeps_differ():
    sweeps = [{"sweep_id": "a", "jobs": 1}, {"sweep_id": "b", "jobs": 4}]
    old, new = frame([run(sweep_id="a", cpu="x")]), frame([run(sweep_id="b", cpu="y")])
    notes = str(compare(old, new, sweeps=sweeps).notes)
    assert "runs at a time differs" in notes and "processor differs" in notes


def test_one_pair_of_counts_shows_a_change_whatever_the_times():
    old = frame([run(instructions=1000), run(n=9, instructions=1000)])
    new = frame([run(instructions=1050, seconds=0.1), run(n=9, instructions=1004, seconds=9.0)])
    found = compare(old, new, measure="instructions")
    assert list(found.lines())[-1].endswith("n=8: 1.05x costlier (1 pair)")
    assert len(found.times) == 1
    with pytest.raises(InputError, match="in NEW, no run has a count"):
        compare(old, frame([run()]), measure="instructions")


def test_one_setting_does_not_change_within_the_measured_noise():
    def sweep(time, second):
        return frame(
            run(seconds=time, samples=[time, time * second], seed=seed) for seed in range(4)
        )

    assert len(compare(sweep(1.0, 1.05), sweep(1.5, 1.05)).times) == 1
    noisy = compare(sweep(1.0, 1.6), sweep(1.5, 1.6))
    assert noisy.times.empty and "times repeat only within 1.60x" in noisy.notes[-1]
