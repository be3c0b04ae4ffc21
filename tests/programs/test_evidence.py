"""A program's status comes from what it did, behind whichever wrapper."""

import shutil
import signal
import sys

import pytest

import doubling
from doubling.errors import WrongAnswer
from doubling.formats.solutions.exchange import Exchange
from harness.execution.isolation.last_words import out_of_memory
from tests.programs.conftest import on_square, program, script, use
from tests.runner.conftest import wait_for
from tests.runner.test_accidents import pause, send

pytestmark = pytest.mark.slow

THREADS = """
import threading, time
threads = [threading.Thread(target=time.sleep, args=[0.3]) for _ in range(256)]
[thread.start() for thread in threads]
print(1, 3)
"""


@pytest.mark.parametrize(
    "config, code, status, value",
    [
        ("false-memout-usage", 1, "crashed", None),
        ("malloc-checked", 0, "memout", None),
        ("heuristic-in-script", 0, "ok", "18"),
    ],
)
def test_the_record_is_true(bench, config, code, status, value):
    use(bench, config)
    bench.run(code=code)
    assert [(r["status"], r.get("value")) for r in bench.records()] == [(status, value)]


@pytest.mark.parametrize(
    "printed, is_evidence",
    [
        ("terminate called after throwing an instance of 'std::bad_alloc'\n  what(): x", True),
        ("#\n# There is insufficient memory for the Java Runtime Environment\n" + "#\n" * 9, True),
        ('Exception in thread "main" java.lang.OutOfMemoryError: heap\n' + "\tat A\n" * 9, True),
        ("Traceback (most recent call last):\nMemoryError", True),
        ("malloc failed", True),
        ("solver: Cannot allocate memory", True),
        ("usage: solver\n  --spill: out of memory mode", False),
        ("out of memory, so the cache is off\na\nb\nc\nassertion failed", False),
        ("the table is kept when we run out of memory", False),
    ],
)
def test_a_mention_of_memory_is_no_evidence(printed, is_evidence):
    assert bool(out_of_memory(printed)) == is_evidence


def test_threads_are_not_memory_and_a_full_heap_is(bench):
    (bench.folder / "threads.py").write_text(THREADS)
    solvers = [program([sys.executable, "threads.py"], label="threads")]
    expected = {"threads": "ok"}
    if shutil.which("javac"):
        main = "public static void main(String[] a) { long[] t = new long[1 << 27]; }"
        (bench.folder / "Big.java").write_text(f"class Big {{ {main} }}")
        solvers.append(program("java -Xmx64m Big.java", label="java"))
        expected["java"] = "memout"
    on_square(bench, solvers, limits={"memory": "256 MiB"})
    bench.run()
    assert bench.statuses("label") == expected


def test_a_heuristic_is_judged_by_its_last_whole_solution(bench):
    scripts = {
        "improves": "echo 1; echo 1 2; echo 1 3",
        "is-cut-off": "echo 1 2; echo 1 3; printf 1; sleep 60",
        "is-deaf": "trap '' TERM; echo 1 3; sleep 60",
        "has-nothing": "sleep 60",
        "says-nothing": "true",
        "under-timeout": "timeout 60 ./anytime",
    }
    for name, text in scripts.items():
        script(bench.folder, name, text)
    solvers = [program(f"./{name}", label=name, heuristic=True) for name in scripts]
    on_square(bench, solvers, limits={"time": 0.5})
    bench.run()
    found = {label: r.get("value") or r["status"] for label, r in bench.by("label").items()}
    assert found == dict.fromkeys(scripts, "18") | dict.fromkeys([*scripts][3:5], "missed")


@pytest.mark.parametrize(
    "text, interrupted, value",
    [
        ("1 3 2 4\n1 2 3 4\n", False, 4),
        ("1 2 3 4\n1 3 2 4\n", False, 20),
        ("VALUE 20\n1 3 2 4\nVALUE 4\n1 2 3 4\n", False, 4),
        ("1\n3\n2\n4\n\n1\n2\n3\n4\n", False, 4),
        ("1\n3\n2\n4\n1\n2\n3\n4\n", False, 4),
        ("1 3 2 4\n1 2 3", True, 20),
        ("1 3 2", True, None),
        ("1 3 2 4\n1 2 3\n", False, WrongAnswer),
    ],
)
def test_a_series_of_tours(tmp_path, text, interrupted, value):
    (tmp_path / "k4").write_text("1 2 1\n2 3 1\n3 4 1\n4 1 1\n1 3 9\n2 4 9\n")
    exchange = Exchange.of(doubling.read("tsp", tmp_path / "k4"), "tsplib")
    if value is WrongAnswer:
        with pytest.raises(WrongAnswer):
            exchange.last_answer(text, interrupted)
    else:
        assert exchange.last_answer(text, interrupted).value == value


@pytest.mark.parametrize("seconds", [0.6, None])
def test_a_program_that_alone_was_stopped_runs_again(bench, seconds):
    waits = "echo $$ >> pids; while [ ! -e open ]; do sleep 0.02; done; sleep 0.4"
    script(bench.folder, "waits", f"if grep -q '^4 1 6\\|^1 4 6'; then {waits}; fi; echo 1 3")
    on_square(bench, [program("./waits")], limits={"time": 1.5})
    sweep = bench.start()
    pids = wait_for(lambda: bench.pids("pids"))
    pause(pids, seconds) if seconds else send(pids, signal.SIGSTOP)
    (bench.folder / "open").touch()
    bench.finish(sweep)
    assert len(bench.pids("pids")) == 2 and bench.statuses() == {"waits": "ok"}
