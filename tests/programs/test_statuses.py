"""One sweep of programs that behave and misbehave, and what each of them must come to."""

import json
import subprocess

import pytest

from tests.programs.conftest import actor
from tests.runner.conftest import Lab, alive

HOSTILE = ["$(touch pwned)", "a b;c", "*", "{other}", "UPPER"]
# The part: its further words, its keys, its status, and words of its message.
PARTS = {
    "honest": (["{seed}", "t={time_limit}", *HOSTILE], {}, "ok", ""),
    "typed": ([], {"stdin": "IN = {instance}\nOUT = {solution}\n"}, "ok", ""),
    "chatty": (["{solution}"], {}, "ok", ""),
    "children": ([], {}, "ok", ""),
    "hold": ([], {}, "ok", ""),
    "hang": ([], {}, "timeout", "time limit of 1.5 s"),
    "grow": ([], {}, "memout", "memory limit"),
    "fail": ([], {}, "crashed", "code 1; the last line that it printed: no licence found"),
    "abort": ([], {}, "crashed", "SIGABRT"),
    "flood": ([], {}, "crashed", "longer than 16 MiB"),
    "flood-file": (["{solution}"], {}, "crashed", "longer than 16 MiB"),
    "silent": ([], {}, "crashed", "printed no answer"),
    "silent-file": (["{solution}"], {}, "crashed", "wrote no {solution}"),
    "nonsense": ([], {}, "wrong", "the moon is cheese"),
    "binary": ([], {}, "wrong", "actor: "),
    "short": ([], {}, "wrong", "not feasible"),
    "boast": ([], {}, "wrong", "states the value '1'"),
    "worst": ([], {}, "wrong", "with a verified witness"),
    "deny": ([], {}, "wrong", "but there is one"),
    "rough": ([], {"heuristic": True}, "ok", ""),
    "anytime": ([], {"heuristic": True}, "ok", ""),
    "give-up": ([], {"heuristic": True}, "missed", "found no solution"),
}


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("odd name; $HOME"))
    solvers = [actor(lab.folder, part, *words, **keys) for part, (words, keys, *_) in PARTS.items()]
    lab.configure(["naive", *solvers], seeds=[7], limits={"time": 1.5, "memory": "200M"})
    lab.output = lab.run(code=1)
    lab.runs = lab.by("label")
    return lab


@pytest.mark.parametrize("part", PARTS)
def test_the_status_and_the_message(sweep, part):
    run, (*_, status, words) = sweep.runs[part], PARTS[part]
    assert run["status"] == status and words in run.get("message", "")


def test_output_is_kept_capped_and_only_on_failure(sweep):
    assert sweep.runs["hang"]["output"] == "still thinking\n"
    assert sweep.runs["nonsense"]["output"] == "the moon is cheese\n"
    assert 1000 < len(sweep.runs["flood"]["output"]) <= 4000
    assert "output" not in sweep.runs["chatty"] and "log log" not in sweep.output


def test_words_reach_the_program_as_they_are(sweep):
    lines = map(json.loads, (sweep.folder / "words").read_text().splitlines())
    assert [sweep.environment["PYTHONPATH"], "7", "t=1.5", *HOSTILE] in lines
    assert not (sweep.folder / "pwned").exists()


def test_no_child_is_left(sweep):
    assert len(sweep.pids("children")) >= 2 and not any(map(alive, sweep.pids("children")))


def test_memory_and_start_are_the_programs_own(sweep):
    assert 50 << 20 < sweep.runs["hold"]["peak_bytes"] < 80 << 20
    assert sweep.runs["honest"]["peak_bytes"] < 30 << 20
    assert sweep.runs["honest"]["startup_seconds"] > 0 and "on a tiny instance" in sweep.output


def test_a_heuristic_has_its_excess(sweep):
    best, rough = int(sweep.runs["naive"]["value"]), sweep.runs["rough"]
    assert rough["excess"] == pytest.approx(int(rough["value"]) / best - 1) and rough["excess"] > 0
    assert rough["best_is_optimal"] and sweep.runs["anytime"]["seconds"] > 1.4


def test_a_wrong_answer_can_be_reproduced(sweep):
    line = next(x for x in sweep.output.splitlines() if "reproduce:" in x and "boast" in x)
    command = line.partition("reproduce: ")[2]
    done = subprocess.run(command, shell=True, cwd=sweep.folder, capture_output=True, text=True)
    assert done.stdout.startswith("VALUE 1\n"), done.stderr
