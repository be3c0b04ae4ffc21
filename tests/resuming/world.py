"""A user's folder with a config, plug-ins, programs and data, and random edits to all of them."""

import json
from pathlib import Path

from doubling import Answer
from harness.model.values import identity
from tests.resuming.inline import InlinePool

PROBLEM = """
import doubling, generators
@doubling.problem
class Spaced(doubling.Problem):
    name, sense = "spaced", "max"
    def sums(self):
        return doubling.Sums.of_any(0, self.n)
    def score(self, witness):
        items = self.indices(witness)
        if {strict} and any(i + 1 in items for i in items):
            raise doubling.InvalidWitness("two chosen items are neighbours")
        return sum(self.weights[i] for i in items)
@generators.shape("spaced")
def row(rng, *, n: int):
    return Spaced([0] * n)
"""
ALGORITHMS = """
import doubling
for problem in ("spaced", "subset-sum"):
    @doubling.algorithm(problem, "every", "combinatorial")
    def every(problem, context):
        return doubling.Answer(sum(problem.weights[::{step}]), [*range(problem.n)][::{step}])
    @doubling.algorithm(problem, "unproved", "combinatorial")
    def unproved(problem, context):
        return doubling.Answer(sum(problem.weights[::2]))
"""
FAMILIES = """
import generators, pathlib
def read(name):
    return [{factor} * int(w) for w in pathlib.Path(name).read_text().split()]
generators.weight_family("declared", depends="declared.txt")(lambda rng: read("declared.txt"))
generators.weight_family("secret")(lambda rng: read("secret.txt"))
"""
NUMBERS = ["4 9 7", "4  9  7\n", "5 1 6"]
VERSIONS = {
    "problem.py": [PROBLEM.format(strict=strict) for strict in (False, True)],
    "algorithms.py": [ALGORITHMS.format(step=step) for step in (1, 2)],
    "families.py": [FAMILIES.format(factor=factor) for factor in (1, 10, "1 * 1")],
    "program": ["1", "2", "3"],
    "declared.txt": NUMBERS,
    "secret.txt": NUMBERS,
    "a.txt": NUMBERS,
    "b.txt": NUMBERS,
    "optima.txt": ["a 11\nb 11", "a 20\nb 12", "a 11 (best known)\nb 4"],
}
ENTRIES = {
    "problems": [{"type": kind, "n": n} for kind in ("spaced", "subset-sum") for n in (3, [2, 3])],
    "weights": ["declared", "secret", {"type": "ap", "size": 3}],
    "files": [
        {"type": "spaced", "path": "a.txt", "optima": "optima.txt"},
        {"type": "spaced", "path": ["a.txt", "b.txt"]},
        {"type": "spaced", "path": ["a.txt", "b.txt"], "optima": "optima.txt", "seeds": [1]},
        {"type": "spaced", "path": "a.txt", "target": 11},
    ],
    "solvers": [
        {"type": "naive", "algorithm": "every"},
        {"type": "naive", "algorithm": "unproved"},
        {"command": "./program plain"},
        {"command": "./program slow"},
        {"command": "./program hungry"},
        {"command": "./program told {time_limit}", "heuristic": True},
        {"command": "./program env", "heuristic": True, "env": {"BUDGET": "{time_limit}"}},
        {"command": "./program tuned {step}", "parameters": {"step": [1, 2]}},
    ],
}
SETTINGS = {
    "seeds": [1, 2],
    "prune": [False, True],
    "order_seed": [0, 1],
    "limits": [{"time": t, "memory": f"{m} MiB"} for t in (1, 2, 5) for m in (2, 5)],
}


class World:
    def __init__(self, rng):
        self._rng, self._names = rng, iter(range(1000))
        self.config = {"plugins": [name for name in VERSIONS if name.endswith(".py")], "rounds": 1}
        for key, entries in ENTRIES.items():
            self.config[key] = rng.sample(entries, 3 if key == "solvers" else 1)
        self.config |= {key: rng.choice(values) for key, values in SETTINGS.items()}
        self.config = json.loads(json.dumps(self.config))
        for name, versions in VERSIONS.items():
            Path(name).write_text(rng.choice(versions))
        Path("program").chmod(0o755)

    def edit(self):
        """Make one edit, and say which."""
        edits = [self.add, self.drop, self.reorder, self.rename, self.setting, self.setting]
        edits += [self.add, self.drop, self.tune, self.comment, *[self.rewrite] * 4]
        edit = self._rng.choice(edits)
        return edit.__name__, edit()

    def _section(self):
        return self._rng.choice([*ENTRIES, "solvers", "solvers"])

    def add(self):
        entry = self._rng.choice(ENTRIES[key := self._section()])
        if key != "solvers" or _name(entry) not in map(_name, self.config[key]):
            self.config[key].append(json.loads(json.dumps(entry)))
        return entry

    def drop(self):
        entries = self.config[self._section()]
        return len(entries) > 1 and entries.pop(self._rng.randrange(len(entries)))

    def reorder(self):
        for key in ENTRIES:
            self._rng.shuffle(self.config[key])

    def rename(self):
        entry = self._rng.choice(self.config["solvers"])
        entry["label"] = f"name{next(self._names)}"
        return dict(entry)

    def tune(self):
        entry = self._rng.choice(self.config["solvers"])
        if "env" in entry:
            entry["env"]["BUDGET"] = self._rng.choice(["{time_limit}", "1", "5"])
        elif "parameters" in entry:
            entry["parameters"]["step"] = self._rng.sample([1, 2, 3], 2)
        elif "told" not in _name(entry):
            entry["heuristic"] = not entry.get("heuristic")
        return json.dumps(entry)

    def setting(self):
        key = self._rng.choice([*SETTINGS, "limits", "limits"])
        self.config[key] = self._rng.choice(SETTINGS[key])
        return key, self.config[key]

    def rewrite(self):
        name = self._rng.choice([*VERSIONS])
        Path(name).write_text(VERSIONS[name][number := self._rng.randrange(len(VERSIONS[name]))])
        return name, number

    def comment(self):
        with Path(name := self._rng.choice(self.config["plugins"])).open("a") as file:
            file.write("# A remark.\n")
        return name


def _name(solver):
    return solver.get("command") or solver["algorithm"]


class WorldPool(InlinePool):
    """Acts the part of the program. ``detail.causes`` is a digest of all that a run really used."""

    def result(self, task, problem):
        method, limits = task.method, task.limits
        used = ["program" if method.format else "algorithms.py"]
        used += ["problem.py"] if problem.name == "spaced" else []
        code = [Path(name).read_text().replace("# A remark.\n", "") for name in used]
        causes = identity(code, problem.weights, method.heuristic, _budget(task))
        manner = method.program.words[1] if method.format else ""
        seconds = problem.n - 0.5 if manner == "slow" else 0.01
        peak = problem.n << 20 if manner == "hungry" else 0
        if seconds > limits.time:
            columns = {"status": "timeout"}
        elif peak > limits.memory:
            columns = {"status": "memout"}
        else:
            columns = super().result(task, problem) | {"seconds": seconds, "peak_bytes": peak}
        return columns | {"detail.causes": causes}

    def call(self, task, problem):
        step, budget = int(Path("program").read_text()), _budget(task)
        if budget:
            step = 2 if budget > 1 else 3
        if task.method.program.tuned:
            step = int(task.method.program.words[2])
        items = [*range(0, problem.n, step)]
        return Answer(sum(problem.weights[i] for i in items), items)


def _budget(task):
    """The seconds that a program is told to take."""
    if not task.method.format:
        return None
    program = task.method.program
    told = program.words[2] if program.words[1] == "told" else dict(program.env).get("BUDGET")
    return task.limits.time if told == "{time_limit}" else told and int(told)
