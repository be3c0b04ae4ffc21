"""What a program or a config can rely on.

`released/COMMIT.json` is what this file prints at each release, for the names that it had then.
"""

import inspect
import json
import re
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

PACKAGES = ["doubling", "generators", "harness", "doubling.formats"]
DOCUMENTED = {
    "doubling.additive.finders.bohr": "follow_proof",
    "doubling.additive.sumsets": "sumset iterated_sumset sumset_size doubling_constant "
    "additive_energy is_sidon sum_counts",
    "doubling.algebra.fields": "Field",
    "doubling.arrays": "Array",
    "doubling.exact": "parse_number",
    "harness.cli": "main",
    "harness.store": "read_sweeps",
}
COMMANDS = "init run report compare merge solve check analyze shrink generate schema list"
SWEEP = """
problems:
  - {type: [tsp, maxcut, apsp, minplus-conv, subset-conv, minplus-product], n: 5}
  - {type: clique, n: 7, k: 4, sense: min, graph: gnp, planted: true}
  - {type: steiner, n: 9, graph: grid}
weights: [{type: gap, bits: 70}, {type: sidon, size: 4}]
solvers: [{type: shrink, finder: planted, witness: false, error: 0.5}]
min_time: 0
"""


def signature(thing):
    """Each parameter's kind and, if it is a plain value, its default."""
    try:
        parameters = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return []
    return [[p.name, p.kind.name, shown(p.default)] for p in parameters]


def shown(default):
    if default is inspect.Parameter.empty:
        return "required"
    return repr(default) if isinstance(default, str | int | float | None) else "optional"


def names():
    exported = {name: " ".join(import_module(name).__all__) for name in PACKAGES}
    found = {}
    for module, listed in (exported | DOCUMENTED).items():
        for name in listed.split():
            thing = getattr(import_module(module), name)
            found[f"{module}.{name}"] = signature(thing)
            if inspect.isclass(thing) and not issubclass(thing, Exception):
                members = [member for member in dir(thing) if not member.startswith("_")]
                found |= {f"{module}.{name}.{m}": signature(getattr(thing, m)) for m in members}
    return found


def doubling(*words):
    command = [sys.executable, "-m", "harness", *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def flags():
    helps = {command: doubling(command, "--help") for command in COMMANDS.split()}
    return {name: sorted(set(re.findall(r"--[a-z-]+", text))) for name, text in helps.items()}


def runs():
    """By `run_id`, the digest of the instance and the optimum."""
    with tempfile.TemporaryDirectory() as name:
        (config := Path(name, "sweep.yaml")).write_text(SWEEP)
        doubling("run", config, "--out", name, "--no-report")
        records = map(json.loads, Path(name, "runs.jsonl").read_text().splitlines())
        return {r["run_id"]: [r["instance_digest"], r["value"]] for r in records}


if __name__ == "__main__":
    parts = {"names": names(), "flags": flags(), "runs": runs()}
    lines = (
        ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in sorted(part.items()))
        for part in parts.values()
    )
    members = (f'"{name}": {{\n{text}\n}}' for name, text in zip(parts, lines, strict=True))
    print("{\n" + ",\n".join(members) + "\n}")
