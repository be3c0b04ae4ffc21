"""Weight families, shapes, and their composition into instances."""

from generators.instance import Instance, generate
from generators.plugins import shape, weight_family
from generators.shapes import SHAPES
from generators.shapes.interface import Shape
from generators.weights import WEIGHT_FAMILIES
from generators.weights.family import Family

__all__ = [
    "SHAPES",
    "WEIGHT_FAMILIES",
    "Family",
    "Instance",
    "Shape",
    "generate",
    "shape",
    "weight_family",
]
