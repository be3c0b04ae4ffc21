"""The JSON Schema and the reader agree on what a config is."""

import json

import jsonschema
import pytest
import yaml

from doubling import InputError
from harness.config.sweep_keys import Sweep, schema
from tests.runner.conftest import ROOT

EVERY_KEY = """
name: all
description: Each key, once.
problems:
  - {type: tsp, n: [5, 6..7, {from: 8, to: 16, times: 2}], directed: [true, false]}
  - {type: [maxcut, clique], graph: gnp, p: 0.5, n: 2^3}
weights:
  - unit
  - {type: gap, bound: [[2, 30]], bits: 1e2, offset: [auto, 2**64]}
files: {type: clique, path: [sweep.yaml], k: 3..4, sense: min, seeds: 2, skip_unreadable: true}
solvers:
  - naive
  - {type: gap, algorithm: williams, product: strassen, finder: [lattice, planted], label: mine}
  - {type: embedding, bounds: paper, error: 1e-9, witness: false, threads: 2}
  - {type: shrink, command: [a, "{seed}"], format: edges, stdin: b, depends: "*", heuristic: true}
  - {command: "a {k}", parameters: {k: [1, b]}, env: {A: 1}, workdir: fresh, metrics: {m: (1)}}
seeds: [1, 2]
limits: {time: 10s, memory: 2 GiB, setup: 60, count: 2m}
rounds: 3
settle: 5m
count: instructions
min_time: 0
order_seed: 4
keep: [logs]
exclude: [{solver: embedding, bits: {from: 20}}]
prune: [n, bits]
plugins: []
report: {figures: cactus, measure: seconds, baseline: naive, where: {n: 5}, width: column}
"""


@pytest.fixture(scope="module")
def validator():
    jsonschema.Draft7Validator.check_schema(schema())
    return jsonschema.Draft7Validator(schema())


def test_both_accept_every_key(validator, plan):
    document = yaml.safe_load(EVERY_KEY)
    assert document.keys() == Sweep.model_fields.keys()
    validator.validate(document)
    assert plan(EVERY_KEY)


@pytest.mark.parametrize("path", sorted(ROOT.glob("configs/**/*.yaml")), ids=lambda path: path.name)
def test_the_schema_accepts_the_shipped_configs(validator, lab, path):
    document = yaml.safe_load(path.read_text(encoding="utf-8"))
    plugins = document.get("plugins", [])
    plugins = [plugins] if isinstance(plugins, str) else plugins
    if words := [word for name in plugins for word in ("--plugin", str(path.parent / name))]:
        validator = jsonschema.Draft7Validator(json.loads(lab.doubling("schema", *words)))
    validator.validate(document)


@pytest.mark.parametrize(
    "old, new",
    [
        ("order_seed", "order"),
        ("directed", "directd"),
        ("- unit", "- units"),
        ("bits: 1e2", "bits: many"),
        ("times: 2", "by: 2"),
        (", n: 2^3", ""),
        ("strassen", "fast"),
        ("threads: 2", "threads: 0"),
        ("path: [sweep.yaml], ", ""),
        ("setup", "total"),
    ],
)
def test_both_reject_a_mistake(validator, read, old, new):
    text = EVERY_KEY.replace(old, new)
    assert not validator.is_valid(yaml.safe_load(text))
    with pytest.raises(InputError):
        read(text)


def test_the_command_includes_what_a_plugin_adds(lab, validator):
    printed = json.loads(lab.doubling("schema", "--plugin", "misbehaving.py"))
    config = {"solvers": [{"type": "naive", "algorithm": "brute"}]}
    assert jsonschema.Draft7Validator(printed).is_valid(config) and not validator.is_valid(config)
