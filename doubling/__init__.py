"""Weighted problems whose weights have small doubling: instances, solvers, additive structure."""

from doubling.additive.finders import find_gap
from doubling.additive.gap import GAP
from doubling.additive.pairing import build_permutation, kappa, kappa_inverse
from doubling.additive.sumsets import additive_energy, doubling_constant, is_sidon, sumset
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Answer, Context, Least, Limit, Polynomial
from doubling.encoding import Encoding
from doubling.encoding.objective import shrink_objective
from doubling.encoding.shrunk import shrink
from doubling.errors import DoublingError, InputError, InvalidWitness, Refused, WrongAnswer
from doubling.formats import read, write
from doubling.parameters import Parameter
from doubling.problems import (
    APSP,
    TSP,
    Clique,
    EdgeList,
    GraphProblem,
    MaxCut,
    MinPlusConvolution,
    MinPlusProduct,
    MinSumSubsetConvolution,
    Problem,
    SpanningTree,
    SteinerTree,
    SubsetSum,
)
from doubling.problems.base import Sums, Witness
from doubling.problems.registry import problem
from doubling.solvers.dispatch import solve, warm_up
from doubling.solvers.job import Job
from doubling.solvers.registry import solver
from doubling.solvers.solution import Solution, verify

__version__ = "0.4.0"

__all__ = [
    "APSP",
    "GAP",
    "TSP",
    "Answer",
    "Clique",
    "Context",
    "Cost",
    "DoublingError",
    "EdgeList",
    "Encoding",
    "GraphProblem",
    "InputError",
    "InvalidWitness",
    "Job",
    "Least",
    "Limit",
    "MaxCut",
    "MinPlusConvolution",
    "MinPlusProduct",
    "MinSumSubsetConvolution",
    "Parameter",
    "Polynomial",
    "Problem",
    "Refused",
    "Solution",
    "SpanningTree",
    "SteinerTree",
    "SubsetSum",
    "Sums",
    "Witness",
    "WrongAnswer",
    "additive_energy",
    "algorithm",
    "build_permutation",
    "doubling_constant",
    "find_gap",
    "is_sidon",
    "kappa",
    "kappa_inverse",
    "problem",
    "read",
    "shrink",
    "shrink_objective",
    "solve",
    "solver",
    "sumset",
    "verify",
    "warm_up",
    "write",
]
