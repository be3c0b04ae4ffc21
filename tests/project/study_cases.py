"""The study's baselines against brute force, in a process of their own, as they are a plug-in."""

import random
from itertools import combinations
from pathlib import Path

import doubling
from harness.config.plugins import load_plugins

load_plugins([Path(__file__).parents[2] / "study/baselines.py"])

for seed in range(150):
    rng = random.Random(seed)
    palette = [rng.getrandbits(90) - 2**89 for _ in range(rng.choice([1, 3, 20, 40]))]
    a = rng.choices([*palette, *[None] * (seed % 3 * 9)], k=rng.choice([1, 2, 17, 64, 65, 200]))
    sums = [
        [x + y for x, y in zip(a, a[k::-1], strict=False) if None not in (x, y)]
        for k in range(len(a))
    ]
    found = doubling.solve(doubling.MinPlusConvolution(a), "naive", "filtered-scan")
    assert found.value == [min(each, default=None) for each in sums], seed

    n, sense = rng.choice([3, 8, 70]), rng.choice([min, max])
    edges = {
        pair: rng.choice(palette) for pair in combinations(range(n), 2) if rng.random() < 4 / n
    }
    sides = (
        [edges.get(pair) for pair in combinations(three, 2)] for three in combinations(range(n), 3)
    )
    graph = doubling.EdgeList(range(n), [(*pair, weight) for pair, weight in edges.items()])
    found = doubling.solve(doubling.Clique(graph, 3, sense.__name__), "naive", "triangle-scan")
    assert found.value == sense((sum(each) for each in sides if None not in each), default=None), (
        seed
    )
