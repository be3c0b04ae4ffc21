"""The knapsack example, whose items have further numbers."""

import pytest

from tests.runner.conftest import ROOT

pytestmark = pytest.mark.slow

EXAMPLE = ROOT / "examples/knapsack"
CHECKS = """
import itertools, collections, doubling, generators, knapsack
for seed in range(20):
    shape, weights = {"type": "knapsack", "n": 7}, {"type": "gap", "bits": 200}
    problem = generators.generate(shape, weights, seed).problem
    subsets = (s for k in range(8) for s in itertools.combinations(range(7), k))
    fitting = (s for s in subsets if sum(problem.sizes[i] for i in s) <= problem.capacity)
    expected = collections.Counter(sum(problem.weights[i] for i in s) for s in fitting)
    assert doubling.solve(problem, "gap", question="count").polynomial == expected
    assert doubling.formats.loads(doubling.formats.dumps(problem)) == problem
first, second = (knapsack.Knapsack([1], sizes=[size], capacity=1) for size in (1, 2))
assert first != second
"""


def test_counts_agree_with_brute_force_and_sizes_survive_a_file(lab):
    assert lab.finish(lab.spawn("-c", CHECKS, cwd=EXAMPLE)) == ""


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("Sizes;Weight\n3;5\n2;4\n1;2\n", 0, "value: 7"),
        ("5 3\n4 2\n", 2, "a header that names the columns weight, sizes"),
        ("weight,size\n5,3\n4\n", 2, "items.csv:3: expected 2 cells"),
        ("weight,size\n5,big\n", 2, "items.csv:2: 'big' is not a number"),
    ],
)
def test_a_table_has_a_column_for_each_further_number(lab, text, code, words):
    (lab.folder / "items.csv").write_text(text)
    options = ["--capacity", "4", "--solver", "gap", "--plugin", EXAMPLE / "knapsack.py"]
    assert words in lab.doubling("solve", "knapsack", "items.csv", *options, code=code)
