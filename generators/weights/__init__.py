"""The weight families, by their names in configs."""

from typing import Any

from generators.weights import couplings, given_doubling, planted_gap, progression, sidon, uniform
from generators.weights.family import Family

WEIGHT_FAMILIES: dict[str, Family[Any]] = {
    "gap": Family(planted_gap.GapWeights, planted_gap.draw),
    "doubling": Family(given_doubling.DoublingWeights, given_doubling.draw),
    "sidon": Family(sidon.SidonWeights, sidon.draw_sidon),
    "bh": Family(sidon.BhWeights, sidon.draw_bh),
    "uniform": Family(uniform.UniformWeights, uniform.draw),
    "ap": Family(progression.ApWeights, progression.draw_ap),
    "unit": Family(progression.UnitWeights, progression.draw_unit),
    "couplings": Family(couplings.CouplingWeights, couplings.draw),
}
