"""The process between a sweep and a worker.

It runs no user code, so it is always free to notice that its standard input has closed, which the
kernel sees to however the sweep ends.
"""

import os
import select
import shutil
import signal
import sys
import tempfile
import traceback
from pathlib import Path

from harness.execution.isolation import processes
from harness.execution.worker import valgrind


def main(connection: int, counting: bool) -> None:
    """Exit with 128 and the number of the signal, if one ends this process or the worker."""
    processes.adopt_orphans()
    try:
        scratch = Path(tempfile.mkdtemp(prefix="doubling-"))
    except OSError as error:
        sys.exit(f"there is no room for temporary files: {error.strerror}")
    worker = os.fork()
    if worker == 0:
        _become_worker(connection, scratch, counting)
    os.close(connection)
    try:
        for number in processes.EVICTIONS:
            signal.signal(number, _leave)
        while not select.select([sys.stdin], [], [], 0.1)[0]:
            pid, status = os.waitpid(worker, os.WNOHANG)
            if pid:
                sys.exit(128 + os.WTERMSIG(status) if os.WIFSIGNALED(status) else 0)
    finally:
        processes.end_descendants()
        processes.end_session()
        shutil.rmtree(scratch, ignore_errors=True)


def _leave(number: int, _: object) -> None:
    for each in processes.EVICTIONS:  # A second one must not cut the cleaning short.
        signal.signal(each, signal.SIG_IGN)
    sys.exit(128 + number)


def _become_worker(connection: int, scratch: Path, counting: bool) -> None:
    try:
        processes.die_with_parent()
        processes.adopt_orphans()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        if counting:
            python = [sys.executable, "-P", "-m", "harness.execution.worker.serving"]
            words = [*valgrind.command(scratch), *python, str(connection), str(scratch)]
            os.execvp(words[0], words)
        from harness.execution.worker.serving import serve

        serve(connection, scratch)
    except OSError as error:
        print(error, file=sys.stderr)
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(1)


if __name__ == "__main__":
    if cores := sys.argv[3:]:
        os.sched_setaffinity(0, map(int, cores))
    main(int(sys.argv[1]), sys.argv[2] == "counting")
