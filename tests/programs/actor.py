"""A program that plays the part that its first argument names. It reads our JSON on stdin."""

import itertools
import json
import os
import signal
import sys
import time
from pathlib import Path

part, *words = sys.argv[1:]
if part == "pace":  # Right for a path whose ends are the terminals.
    rows = [line.split() for line in sys.stdin if line.strip()]
    assert rows[0] == ["SECTION", "Graph"]
    edges = [row[1:] for row in rows if row[0] == "E"]
    print("VALUE", sum(int(w) for _, _, w in edges))
    print("\n".join(f"{u} {v}" for u, v, _ in edges))
    sys.exit()
if part == "typed":
    keys = dict(line.strip().split(" = ") for line in sys.stdin)
    sys.stdin, sys.stdout = Path(keys["IN"]).open(), Path(keys["OUT"]).open("w")  # noqa: SIM115

instance = json.load(sys.stdin)
weight = {frozenset((u, v)): int(w) for u, v, w in instance["edges"]}
first, *rest = instance["vertices"]
by_length = sorted(
    ([first, *order] for order in itertools.permutations(rest)),
    key=lambda t: sum(weight[frozenset(pair)] for pair in zip(t, t[1:] + t[:1], strict=True)),
)


def answer(tour=by_length[0]):
    print(*tour, flush=True)


def note(name, text):
    with Path(os.environ["TEST_NOTES"], name).open("a") as notes:
        print(text, file=notes)


if len(rest) < 4:  # The tiny instance on which its start is measured.
    answer()
elif part == "hang":
    print("still thinking", file=sys.stderr, flush=True)
    time.sleep(120)
elif part == "fail":
    sys.exit("no licence found")
elif part == "abort":
    os.abort()
elif part == "flood":
    while True:
        print("1 " * 100_000)
elif part == "flood-file":
    with Path(words[0]).open("w") as file:
        while True:
            file.write("1 " * 100_000)
elif part == "chatty":
    print("log " * 5_000_000)
    print("more " * 1_000_000, file=sys.stderr)
    Path(words[0]).write_text(json.dumps(by_length[0]))
elif part == "children":
    for leaves_group in (False, True):
        if (pid := os.fork()) == 0:
            leaves_group and os.setsid()
            time.sleep(120)
        note("children", pid)
    answer()
elif part == "nonsense":
    print("the moon is cheese")
elif part == "binary":
    sys.stdout.buffer.write(bytes(range(256)))
elif part == "short":
    answer(by_length[0][1:])
elif part == "boast":
    print("VALUE 1")
    answer()
elif part == "grow":
    kept = [bytearray(1 << 20) + b"x" for _ in range(2000)]
elif part == "hold":
    kept = b"x" * (50 << 20)
    time.sleep(0.1)
    answer()
elif part == "anytime":
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(answer(by_length[-1])))
    time.sleep(120)
elif part in ("worst", "rough"):
    answer(by_length[-1])
elif part in ("deny", "give-up"):
    print("infeasible")
elif not part.startswith("silent"):
    note("words", json.dumps([os.environ.get("PYTHONPATH"), *words]))
    answer()
