"""``doubling solve`` stops at Ctrl-C and at its time limit, whatever it runs."""

import json
import signal

import psutil
import pytest

import doubling
from generators import generate
from tests.runner.conftest import alive, tree_of, wait_for

pytestmark = pytest.mark.slow


def solving(sweep):
    """The process that solves, once it is well under way."""
    return [pid for pid in tree_of(sweep) if sum(psutil.Process(pid).cpu_times()[:2]) > 2]


@pytest.mark.parametrize("algorithm", ["cpsat", "highs", "gray-code"])
def test_ctrl_c_stops_compiled_code(lab, algorithm):
    pytest.importorskip("ortools")
    shape = {"type": "maxcut", "n": 40, "graph": "complete"}
    doubling.write(
        generate(shape, {"type": "uniform", "bits": 8}, 0).problem, lab.folder / "a.json"
    )
    words = ["-m", "harness", "solve", "maxcut", "a.json", "--algorithm", algorithm]
    solve = lab.spawn(*words, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    (child,) = wait_for(lambda: solving(solve))
    solve.send_signal(signal.SIGINT)
    wait_for(lambda: solve.poll() is not None)
    lab.finish(solve, 130)
    assert not alive(child)


def test_the_time_limit(lab):
    doubling.write(generate({"type": "tsp", "n": 5}, {"type": "unit"}, 0).problem, lab.folder / "a")
    words = ["solve", "tsp", "a", "--plugin", "misbehaving.py", "--time-limit"]
    output = lab.doubling(*words, "500ms", "--algorithm", "spin", "--json", code=3)
    assert json.loads(next(x for x in output.splitlines() if x[0] == "{"))["status"] == "timeout"
    assert "time limit of 0.5 s" in output and not any(map(alive, lab.pids("spin")))
    assert "value: 5" in lab.doubling(*words, "1.5", "--algorithm", "compiling")
    assert "killed by SIGSEGV" in lab.doubling(*words, "1m", "--algorithm", "segfault", code=1)
    assert "--time-limit: cannot read 'soon'" in lab.doubling(*words, "soon", code=2)
