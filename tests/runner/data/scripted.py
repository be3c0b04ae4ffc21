"""TSP algorithms whose behaviour a test scripts, round by round. All behave in a warm-up."""

import errno
import hashlib
import os
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from misbehaving import NOTES, honest, leave_note, tours, tsp

from doubling import Answer

COUNTED = "vgpreload" in os.environ.get("LD_PRELOAD", "")


@cache
def call_number(name):
    """All solves of one round are in one process, and count as one call."""
    leave_note(name)
    return len((NOTES / name).read_text().split())


@cache
def log(value):
    with (NOTES / "order").open("a") as order:
        order.write(f"{value}\n")


@tsp
def uneven(problem):
    time.sleep([0.5, 0.1, 0.3, 0.4, 0.1][min(call_number("uneven"), 5) - 1])


@tsp
def logged(problem):
    log(honest(problem).value)


@tsp
def later_crash(problem):
    assert call_number("later_crash") < 2, "only once"


@tsp
def later_worse(problem):
    return Answer(*tours(problem)[0 if call_number("later_worse") < 3 else -1])


@tsp
def later_slow(problem):
    time.sleep(60 * (call_number("later_slow") == 2))


@tsp
def second_waits(problem):
    if call_number("second_waits") == 2:
        time.sleep(120)


@tsp
def first_waits(problem):
    """The first call waits for the test to open the gate, and the others do not."""
    if call_number("first_waits") == 1:
        while not (NOTES / "open").exists():
            time.sleep(0.01)


@tsp
def sleeps(problem):
    leave_note("sleeps")
    time.sleep(120)


@tsp
def stops_itself(problem):
    os.kill(os.getpid(), signal.SIGSTOP)


@tsp
def no_room(problem):
    if not (NOTES / "open").exists():
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def steps(count):
    def run(problem):
        for _ in range(count):
            pass

    run.__name__ = f"steps_{count}"
    tsp(run)


for count in (0, 200_000, 400_000):
    steps(count)


@tsp
def program(problem):
    subprocess.run(["sh", "-c", "i=0; while [ $i -lt 3000 ]; do i=$((i+1)); done"], check=True)


@tsp
def forks(problem):
    if (pid := os.fork()) == 0:
        os._exit(0)
    os.waitpid(pid, 0)


@tsp
def slow_to_count(problem):
    time.sleep(120 * COUNTED)


@cache
def once(seconds):
    time.sleep(seconds)


@tsp
def slow_start(problem):
    once(0.2)


def burn(seconds):
    """Use so much CPU time, however long that takes. Hashing lets other threads run."""
    end = time.thread_time() + seconds
    while time.thread_time() < end:
        hashlib.sha256(bytes(1 << 16))


@tsp
def burns(problem):
    burn(0.7)


@tsp
def burns_from_six(problem):
    leave_note("burns_from_six")
    burn(120 * (problem.n >= 6))


@tsp
def burns_in_threads(problem):
    count = 4 * len(os.sched_getaffinity(0))
    with ThreadPoolExecutor(count) as pool:
        pool.map(burn, [120] * count)


@tsp
def burns_in_children(problem):
    """One after the other, so that none of them reaches a limit by itself."""
    while True:
        if (pid := os.fork()) == 0:
            burn(0.05)
            os._exit(0)
        os.waitpid(pid, 0)
