"""Further rounds of timing. The solvers sleep for known times, which noise can only lengthen."""

import json
import signal

import pytest

from harness import load
from harness.store.samples import Noise, sample_columns
from harness.sweep.rounds import first_round, may_settle, needs_round, next_to_settle, with_round
from tests.runner.conftest import wait_for

pytestmark = pytest.mark.slow


def test_the_least_of_the_rounds_counts_and_a_folder_can_be_given_more(lab):
    lab.script("uneven", rounds=4)
    output = lab.run()
    (run,) = load(lab.out).to_dict("records")
    assert run["rounds"] == len(run["cpu_samples"]) == len(run["samples"]) == 4
    assert all(s >= slept for s, slept in zip(run["samples"], [0.5, 0.1, 0.3, 0.4], strict=True))
    assert run["solve_seconds"] <= run["seconds"] == min(run["samples"])
    assert run["spread"] == pytest.approx(max(run["samples"]) / run["seconds"], 1e-3)
    assert run["settled"] is False and "Noise: in 0 of 1 run, the two fastest" in output
    (line,) = lab.lines()

    assert "further rounds" not in lab.run()
    assert "1 will get further rounds" in lab.run("--rounds", "5")
    assert load(lab.out)["samples"][0][:-1] == run["samples"]
    assert lab.lines()[:-1] == [line]


def test_settling_times_all_runs_of_an_unsettled_instance_within_its_budget(lab):
    lab.script("uneven", "brute", rounds=2, settle="1ms")
    lab.run()
    assert load(lab.out)["rounds"].tolist() == [2, 2]

    records = [record | {"settled": record["algorithm"] == "brute"} for record in lab.records()]
    (lab.out / "runs.jsonl").write_text("".join(json.dumps(record) + "\n" for record in records))
    assert "1 will get further rounds" in lab.run("--settle", "2m")
    uneven, brute = (lab.by("algorithm")[name] for name in ("uneven", "brute"))
    assert uneven["settled"] and brute["settled"]
    assert uneven["rounds"] == brute["rounds"] >= 5
    assert "further rounds" not in lab.run("--settle", "2m")
    assert "settle: " in lab.run("--settle", "soon", code=2)


def test_slow_instances_wait_until_the_quick_ones_have_settled():
    def instances(**seconds):
        return {key: [{"status": "ok", "seconds": time}] for key, time in seconds.items()}

    assert next_to_settle(instances(a=0.1, b=2, c=9, d=8), 10) == ["a", "b"]
    assert next_to_settle(instances(c=9, d=8), 10) == ["d"]
    assert next_to_settle(instances(c=9, d=8), 7) == next_to_settle({}, 7) == []


def test_a_run_whose_rounds_give_no_sample_is_not_timed_for_ever():
    record = {"status": "ok", "seconds": 1.0, "samples": [1.0], "rounds": 1}
    assert may_settle(record) and not may_settle(record | {"rounds": 4})
    assert not may_settle({"status": "timeout"})


def test_each_pass_has_all_runs_in_an_order_of_its_own(lab):
    lab.script("logged", seeds=8, rounds=None)
    lab.run()
    order = (lab.folder / "order").read_text().split()
    passes = [tuple(order[start : start + 8]) for start in range(0, len(order), 8)]
    assert len(passes) == len(set(passes)) == 5
    assert all(set(each) == {r["value"] for r in lab.records()} for each in passes)


def test_what_goes_wrong_in_a_later_round(lab):
    lab.script("later_crash", "later_worse", "later_slow", "brute", rounds=3, limits={"time": 1})
    output = lab.run(code=1)
    runs = lab.by("algorithm")
    assert runs["later_crash"]["message"].startswith("in round 2: AssertionError: only once")
    assert runs["later_worse"]["status"] == "wrong" and "reproduce: doubling solve" in output
    assert "seconds" not in runs["later_crash"] | runs["later_worse"]
    slow = runs["later_slow"]
    assert (slow["status"], slow["rounds"], len(slow["samples"])) == ("ok", 3, 2)
    assert "further rounds" not in lab.run("--dry-run")


def test_the_first_pass_is_a_whole_result_and_pruned_runs_get_no_round(lab):
    lab.script("second_waits", rounds=3)
    sweep = lab.start()
    wait_for(lambda: len(lab.pids("second_waits")) == 2)
    sweep.send_signal(signal.SIGTERM)
    assert "the same command goes on" in lab.finish(sweep, 143)
    (first,) = lab.records()
    assert (first["status"], first["samples"]) == ("ok", [first["seconds"]])

    lab.script(
        "second_waits", "slow_from_six", n=[5, 6, 7], rounds=3, prune=True, limits={"time": 1}
    )
    lab.run()
    runs = load(lab.out).set_index(["algorithm", "n"]).sort_index()
    assert runs.loc["second_waits", "samples"][5][0] == first["seconds"]
    assert runs["rounds"].fillna(0).tolist() == [3, 3, 3, 3, 0, 0]
    assert runs.loc["slow_from_six", "status"].tolist() == ["ok", "timeout", "pruned"]


@pytest.mark.parametrize(
    "change, options, words",
    [
        ({"cpu": "another"}, [], "kind of processor"),
        ({"instance_digest": "another"}, [], "came out differently"),
        ({"code": "another"}, ["--reuse-stale"], "not be timed again"),
    ],
)
def test_samples_of_different_things_are_not_pooled(lab, change, options, words):
    lab.script("brute")
    lab.run()
    (lab.out / "runs.jsonl").write_text(json.dumps(json.loads(lab.lines()[0]) | change) + "\n")
    assert words in lab.run("--rounds", "2", *options)
    assert lab.records()[0]["rounds"] == 1


@pytest.mark.parametrize("seconds, rounds", [(0.99, 5), (1.0, 3), (30, 2), (60, 1)])
def test_long_runs_get_fewer_rounds_unless_a_number_is_given(seconds, rounds):
    record = {"status": "ok", "seconds": seconds, "rounds": rounds}
    assert needs_round(record | {"rounds": rounds - 1}, None) and not needs_round(record, None)
    assert needs_round(record, 6)


def test_the_phases_are_those_of_the_least_sample():
    def timed(seconds):
        columns = {"seconds": seconds, "solve_seconds": seconds / 2, "cpu_seconds": 5 - seconds}
        return {"status": "ok", "repeats": 2, **columns}

    record = with_round(with_round(timed(4) | first_round(timed(4)), timed(2)), timed(3))
    assert (record["samples"], record["solve_seconds"], record["repeats"]) == ([4, 2, 3], 1, 6)
    assert (record["cpu_samples"], record["cpu_seconds"]) == ([1, 3, 2], 1)

    older = timed(1) | {"samples": [1, 1.01], "rounds": 2, "settled": True}
    assert with_round(older, timed(3)) == timed(3) | first_round(timed(3))


def test_noise():
    assert sample_columns([3, 2, 2.1])["settled"] and not sample_columns([3, 2, 2.3])["settled"]
    runs = [[1, 1 + step / 64, 2] for step in range(1, 11)]
    assert Noise.of([*runs, [5], None]) == Noise(10, 2, 1 + 9 / 64, 4)
    assert Noise.of([[5], None]) is None


@pytest.mark.parametrize(
    "line, words",
    [("rounds: 0", "from 1 to"), ("rounds: many", "rounds"), ("count: cycles", "instructions")],
)
def test_bad_values(read, line, words):
    with pytest.raises(ValueError, match=f"sweep.yaml:4: .*{words}"):
        read(f"problems: {{type: tsp, n: 5}}\nweights: unit\nsolvers: naive\n{line}")
