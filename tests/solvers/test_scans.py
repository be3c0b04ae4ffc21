"""`scan` on each of its paths, and the witnesses of the convolution that it races."""

import random

import numpy as np
import pytest

import doubling
from doubling.algorithms.minplus_conv import ntt, witnesses
from generators import generate
from tests.solvers import oracles
from tests.solvers.cases import big, entries, random_graph

# Few values go by bit sets, or by lists if they are rare; many go by walks.
PALETTES = {
    "few": lambda rng: [big(rng) for _ in range(5)],
    "rare": lambda rng: [-3, 0, 4, *[50] * 300],
    "many": lambda rng: range(-500, 500),
    "many, tying at the top": lambda rng: [(rng.randrange(3) << 200) + i for i in range(400)],
}


@pytest.fixture(params=PALETTES)
def draw(request):
    rng = random.Random(request.param)
    palette = PALETTES[request.param](rng)
    return lambda count: entries(rng, count, palette)


def scanned(problem):
    return doubling.solve(problem, "naive", "scan").value


def test_convolutions(draw):
    a, b = draw(600), draw(570)
    assert scanned(doubling.MinPlusConvolution(a, b)) == oracles.convolution(a, b)
    assert scanned(doubling.MinPlusConvolution(a)) == oracles.convolution(a, a)


def test_products(draw):
    a, b = [draw(40) for _ in range(5)], [draw(530) for _ in range(40)]
    assert scanned(doubling.MinPlusProduct(a, b)) == oracles.matrix_product(a, b)


def test_subset_convolutions(draw):
    f, g = draw(512), draw(512)
    assert scanned(doubling.MinSumSubsetConvolution(f, g)) == oracles.subset_convolution(f, g)


@pytest.mark.parametrize("same", [False, True])
@pytest.mark.parametrize("layout", ["random", "hard", "adversarial"])
def test_convolutions_of_several_blocks_agree_with_the_direct_ones(layout, same):
    shape = {"type": "minplus-conv", "n": 13_001, "layout": layout, "self": same}
    problem = generate(shape, {"type": "ap", "size": 9, "bits": 70}, 0).problem
    assert scanned(problem) == doubling.solve(problem).value == doubling.solve(problem, "gap").value


@pytest.fixture
def products(monkeypatch):
    """The number of open outputs at each product that the search for witnesses makes."""
    counts, isolate = [], ntt._Product.isolate

    def counted(self, kept, outputs, goals):
        counts.append(len(outputs))
        return isolate(self, kept, outputs, goals)

    monkeypatch.setattr(ntt._Product, "isolate", counted)
    return counts


@pytest.mark.parametrize("same", [False, True])
def test_isolation_alone_finds_all_witnesses_in_few_products(monkeypatch, products, same):
    monkeypatch.setattr(witnesses, "_STEPS_A_PRODUCT", 0)
    rng = random.Random(0)
    a, b = (entries(rng, 500, [-7, 2**80 - 7, 2**81 - 7]) for _ in range(2))
    problem = doubling.MinPlusConvolution(a, a if same else b)
    solution = doubling.solve(problem, "gap", verify=False)
    assert problem.evaluate(solution.witness) == oracles.convolution(a, a if same else b)
    assert 0 < len(products) <= 2 * 9**2


def test_one_entry_that_serves_half_of_the_outputs_is_shared(monkeypatch, products):
    """Scanning for each output would take n²/128 steps, eight times what is allowed here."""
    monkeypatch.setattr(witnesses, "_STEPS_A_PRODUCT", 1)
    a = np.tile([0, 2], 2**15)
    b = np.concatenate([[0, 1], a[2:]])
    solution = doubling.solve(doubling.MinPlusConvolution(a, b), "gap")
    assert solution.witness[1::2] == list(range(0, len(a), 2)) and not products


@pytest.mark.parametrize("seed", range(24))
def test_the_scans_for_very_few_values(seed):
    rng = random.Random(seed)
    palette = [big(rng) for _ in range([1, 3, 20, 40][seed % 4])]
    a = rng.choices([*palette, *[None] * (seed % 3 * 9)], k=[1, 2, 17, 64, 65, 200][seed // 4])
    found = doubling.solve(doubling.MinPlusConvolution(a), "naive", "filtered-scan")
    assert found.value == oracles.convolution(a, a)

    n, sense = rng.choice([3, 8, 70]), rng.choice([min, max])
    graph = random_graph(rng, n, palette, density=min(1, 4 / n))
    found = doubling.solve(doubling.Clique(graph, 3, sense.__name__), "naive", "triangle-scan")
    assert found.value == sense(oracles.cliques(graph, 3).values(), default=None)


@pytest.mark.parametrize("steps", [63, 64, 2**14 - 1, 2**14, 2**30 - 1])
def test_narrow_lanes_hold_their_greatest_sums(steps):
    rng = random.Random(steps)
    first, step = -big(rng), big(rng)
    palette = [first + step * at for at in (0, 1, steps - 1, *[steps] * 400)]
    a, b = entries(rng, 2500, palette), entries(rng, 2100, palette)
    a[-3:] = palette[:3]
    for problem in doubling.MinPlusConvolution(a, b), doubling.MinPlusConvolution(a):
        narrow = doubling.solve(problem, "naive", "narrow-direct")
        assert narrow.value == doubling.solve(problem, "naive", "direct").value
    with pytest.raises(doubling.Refused, match="steps of one arithmetic progression"):
        doubling.solve(doubling.MinPlusConvolution([0, 1, 2**30]), "naive", "narrow-direct")
