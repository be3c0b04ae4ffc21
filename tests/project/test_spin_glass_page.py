"""The conventions of docs/spin-glasses.md, against a sum over all spins."""

from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import doubling
from tests.project.test_docs import BLOCK, ROOT

BLOCKS = {
    kind: text
    for kind, _, text in BLOCK.findall((ROOT / "docs/spin-glasses.md").read_text("utf-8"))
}
BONDS = [(int(i), int(j), Fraction(c)) for i, j, c in map(str.split, BLOCKS["text"].splitlines())]


def energies(fields):
    """The energy of each state of the spins, which are numbered from 1."""
    for spins in product((1, -1), repeat=9):
        of_bonds = sum(c * spins[i - 1] * spins[j - 1] for i, j, c in BONDS)
        yield -of_bonds - sum(h * spins[i - 1] for i, h in fields.items())


def test_the_script_gives_the_states_and_the_specific_heat(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "couplings.txt").write_text(BLOCKS["text"])
    script = {}
    exec(BLOCKS["python"], script)
    script["plt"].close()
    assert script["states"] == Counter(energies({}))
    each = np.array([*energies({})], float)
    variance = np.cov(each, aweights=np.exp(-each / 1.5), bias=True)
    assert script["specific_heat"](1.5) == pytest.approx(variance / (9 * 1.5**2))


def test_fields_are_bonds_to_an_extra_spin():
    fields = {1: 2, 5: -1, 6: 3}
    bonds = [*BONDS, *((0, i, h) for i, h in fields.items())]
    glass = doubling.MaxCut(doubling.EdgeList(range(10), bonds))
    cuts = doubling.solve(glass, "naive", "frontier-dp", question="count").polynomial
    total = sum(coupling for _, _, coupling in bonds)
    assert {2 * c - total: count for c, count in cuts.items()} == Counter(energies(fields))
