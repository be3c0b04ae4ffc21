import shlex

import pytest

import generators
from doubling import formats
from harness.store.answers import answer_columns
from harness.store.judge import revisions
from tests.runner.conftest import naive


def test_each_kind_of_lie_is_caught_and_can_be_reproduced(lab):
    liars = ["forge", "tamper", "worst", "boast", "deny", "babble"]
    lab.configure(["naive", *naive("unlucky", *liars)])
    output = lab.run(code=1)
    expected = {"held-karp": "ok", "unlucky": "missed"} | dict.fromkeys(liars, "wrong")
    assert lab.statuses() == expected

    (saved,) = (lab.out / "wrong").iterdir()
    instance = generators.generate({"type": "tsp", "n": 5}, {"type": "gap", "bits": 70}, 0)
    assert formats.read("tsp", saved) == instance.problem
    (line,) = [line for line in output.splitlines() if "--algorithm worst" in line]
    command = shlex.split(line.partition("reproduce: doubling ")[2])
    assert lab.by("algorithm")["worst"]["value"] in lab.doubling(*command)


def test_a_later_sweep_blames_the_earlier_run(lab):
    lab.configure(naive("worst", "unlucky"))
    lab.run()
    assert lab.statuses() == {"worst": "ok", "unlucky": "ok"}
    lab.configure(naive("unlucky", "brute"))
    lab.run()  # A miss is no failure, and the liar has left the config.
    assert lab.statuses() == {"worst": "wrong", "unlucky": "missed", "brute": "ok"}
    lab.configure(naive("worst", "brute"))
    assert "reproduce: doubling solve tsp" in lab.run(code=1)


def answer(value, traits="", sense="min"):
    """Traits: verified, Monte Carlo, plug-in."""
    return answer_columns(value, sense) | {
        "status": "infeasible" if value is None else "ok",
        "verified": "v" in traits,
        "error_bound": 0.01 * ("m" in traits),
        "plugin": "p" in traits,
    }


def verdicts(answers):
    records = [
        r | dict.fromkeys(["run_id", "label", "algorithm"], i) for i, r in enumerate(answers)
    ]
    final = {record["run_id"]: record["status"] for record in records + revisions(records)}
    return " ".join(final.values())


HUGE = 10**5000


@pytest.mark.parametrize(
    "answers, expected",
    [
        ([answer(5, "v"), answer(5)], "ok ok"),
        ([answer(5, "vp"), answer(6, "v"), answer(6, "v")], "ok wrong wrong"),
        ([answer(5, "v", "max"), answer(6, "v", "max")], "wrong ok"),
        ([answer(HUGE, "v"), answer(HUGE + 1, "v")], "ok wrong"),
        ([answer(None), answer(9, "v")], "wrong ok"),
        ([answer(None, "m"), answer(9, "v")], "missed ok"),
        ([answer(None), answer(None, "m")], "infeasible infeasible"),
        ([answer(5, "vm"), answer(6, "v")], "ok wrong"),
        ([answer(5), answer(6, "vm")], "ok missed"),
        ([answer(5, "vm"), answer(6, "vm")], "ok missed"),
        ([answer(4, "m"), answer(5, "v")], "wrong ok"),
        ([answer(4, "p"), answer(5, "v")], "wrong ok"),
        ([answer(4), answer(5, "vp")], "ok wrong"),
        ([answer(4), answer(5)], "wrong wrong"),
        ([answer(4), answer(6), answer(5, "m")], "wrong wrong missed"),
        ([answer(4), answer(5), answer(5)], "wrong ok ok"),
        ([answer([1, 2], "v"), answer([1, 3], "v")], "ok wrong"),
        ([answer([1, None], "v"), answer([1, 99], "v")], "wrong ok"),
        ([answer([1, 2], "v"), answer([2, 1], "v")], "wrong wrong"),
        ([answer([1, 2], "v"), answer([2, 1])], "ok wrong"),
        ([answer([[1, 2]], "v"), answer([[1, 3]], "vm")], "ok missed"),
    ],
)
def test_the_blame_goes_to_what_is_contradicted(answers, expected):
    assert verdicts(answers) == expected
    assert verdicts(answers[::-1]).split() == expected.split()[::-1]


def test_new_evidence_clears_a_run():
    assert verdicts([answer(4) | {"status": "wrong"}, answer(5), answer(4, "v")]) == "ok wrong ok"
