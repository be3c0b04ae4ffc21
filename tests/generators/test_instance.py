import hashlib
import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from doubling import InputError
from generators import SHAPES, WEIGHT_FAMILIES, generate
from generators.stream import Stream

ROOT = Path(__file__).parents[2]
TSP = {"type": "tsp", "n": 8}

PINNED = [
    (TSP, {"type": "gap"}, "32c457c979b9"),
    (TSP, {"type": "doubling", "size": 20, "constant": 4.5}, "12ecf3c0d425"),
    (TSP | {"graph": "gnp", "directed": True, "planted": True}, {"type": "sidon"}, "c1a2127f86eb"),
    (
        {"type": "maxcut", "n": 12, "graph": "regular"},
        {"type": "uniform", "bits": 100},
        "249990c0c11a",
    ),
    ({"type": "steiner", "n": 12, "graph": "bipartite", "p": 0.1}, {"type": "ap"}, "9388cf815a11"),
    ({"type": "clique", "n": 7}, {"type": "bh", "construction": "bose-chowla"}, "2ea371765d6b"),
    (
        {"type": "subset-conv", "n": 6, "layout": "hard"},
        {"type": "gap", "outliers": 2},
        "2db755948e27",
    ),
]


def digest(problem):
    ends = getattr(problem, "ends", np.empty(0)).tolist()
    text = repr((problem.weights, ends, getattr(problem, "terminals", None)))
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def digests():
    return [digest(generate(shape, weights, 7).problem) for shape, weights, _ in PINNED]


def test_instances_never_change():
    assert digests() == [pinned for *_, pinned in PINNED]


def test_nor_do_they_depend_on_the_process_or_its_hash_seed():
    code = f"import runpy; print(*runpy.run_path({__file__!r})['digests']())"
    env = os.environ | {"PYTHONHASHSEED": "12345"}
    output = subprocess.check_output([sys.executable, "-c", code], env=env, cwd=ROOT, text=True)
    assert output.split() == digests()


@pytest.mark.parametrize("family", ["gap", "doubling", "sidon", "bh", "uniform", "ap", "unit"])
@pytest.mark.parametrize("problem", SHAPES)
def test_each_problem_with_each_family(problem, family):
    shape, weights = {"type": problem, "n": 7}, {"type": family}
    instance = generate(shape, weights, 1)
    assert (instance.problem.name, instance.problem.n) == (problem, 7)
    assert instance.problem.values[0] > 0
    assert set(instance.planted.placed) == set(instance.problem.values)
    assert pickle.loads(pickle.dumps(instance)).problem == instance.problem
    if family != "unit":
        assert generate(shape, weights, 2).problem != instance.problem
    if family not in ("unit", "uniform"):
        assert len(instance.problem.values) == min(16, len(instance.problem.slots))


@pytest.mark.parametrize("family", ["gap", "doubling", "sidon", "bh", "uniform", "ap", "unit"])
def test_a_graph_without_edges(family):
    instance = generate({"type": "tsp", "n": 1}, {"type": family}, 0)
    assert instance.problem.values == () and not instance.planted.placed


def test_spelling_out_the_defaults_changes_nothing():
    shape = SHAPES["tsp"].parameters(n=8).model_dump() | {"type": "tsp"}
    weights = WEIGHT_FAMILIES["gap"].parameters().model_dump() | {"type": "gap"}
    assert generate(shape, weights, np.int64(3)) == generate(TSP, {"type": "gap"}, 3)


@pytest.mark.parametrize(
    "weights",
    [
        {"type": "gap", "bound": 5, "density": 0.5, "signed": True},
        {"type": "gap", "bound": 100, "outliers": 2, "noise": 3},
        {"type": "doubling", "constant": 4.5},
        {"type": "sidon", "construction": "bose-chowla"},
        {"type": "ap"},
    ],
    ids=str,
)
def test_the_graph_and_coordinates_stay_along_the_bits_axis(weights):
    def structure(bits):
        instance = generate(TSP | {"graph": "gnp", "p": 0.8}, weights | {"bits": bits}, 5)
        points = [instance.planted.coordinates(w) for w in instance.problem.weights]
        return instance.problem.ends.tolist(), points

    assert structure(10) == structure(64) == structure(1000)


@pytest.mark.parametrize("family", ["uniform", "sidon"])
def test_unstructured_weights_keep_their_leading_bits(family):
    short, long = (generate(TSP, {"type": family, "bits": b}, 0).problem for b in (40, 200))
    assert short.weights == [w >> 160 for w in long.weights]


@pytest.mark.parametrize("problem", ["steiner", "apsp"])
def test_negative_weights_where_they_are_not_allowed(problem):
    weights = {"type": "gap", "signed": True, "offset": 0}
    assert generate(TSP, weights, 0).problem.values[0] < 0
    with pytest.raises(InputError, match=f"{problem} with gap weights: .*negative.*offset"):
        generate({"type": problem, "n": 8}, weights, 0)


@pytest.mark.parametrize(
    ("problem", "weights", "seed", "message"),
    [
        ({"type": "tps"}, {"type": "gap"}, 0, "did you mean 'tsp'"),
        ({"n": 4}, {"type": "gap"}, 0, "with a 'type'"),
        ({"type": "tsp"}, {"type": "gap"}, 0, "tsp needs `n`"),
        (TSP, {"type": "gap", "bit": 3}, 0, "did you mean 'bits'"),
        (TSP, {"type": "gap", "bits": True}, 0, "bits: expected a number"),
        (TSP, {"type": "gap", "bits": 10**9}, 0, "gap: bits: "),
        (TSP, {"type": "doubling", "constant": float("nan")}, 0, "finite"),
        (TSP, {"type": "gap"}, 0.5, "seed"),
        (TSP | {"n": 200}, {"type": "uniform", "bits": 10**6}, 0, "bits for 19,900 weights"),
    ],
)
def test_bad_requests(problem, weights, seed, message):
    with pytest.raises(InputError, match=message):
        generate(problem, weights, seed)


@pytest.mark.parametrize("name", [*SHAPES, *WEIGHT_FAMILIES])
def test_each_parameter_is_described_and_in_the_manual(name):
    entry = (SHAPES | WEIGHT_FAMILIES)[name]
    manual = (ROOT / "docs" / "generators.md").read_text(encoding="utf-8")
    assert entry.summary and f"`{name}`" in manual
    for key, schema in entry.parameters.model_json_schema()["properties"].items():
        assert schema["description"] and f"`{key}`" in manual


@pytest.mark.parametrize("count", [0, 1, 2, 5, 64, 1000])
def test_shuffles_are_permutations(count):
    assert sorted(Stream("a").distinct(count)) == list(range(count))
    assert sorted(Stream("a").permutation(count)) == list(range(count))


@pytest.mark.parametrize("limit", [5000, 2**22, 10**40])
def test_a_larger_sample_extends_a_smaller_one(limit):
    large = Stream("a").sample(limit, 4000)
    assert len(set(large)) == 4000 and 0.9 * limit < max(large) < limit
    assert Stream("a").sample(limit, 10) == large[:10]
