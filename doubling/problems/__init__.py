"""The problems, one a file, each with all of its facts."""

from doubling.discovery import import_all
from doubling.problems.apsp import APSP
from doubling.problems.base import Problem
from doubling.problems.clique import Clique
from doubling.problems.graph import EdgeList, GraphProblem
from doubling.problems.maxcut import MaxCut
from doubling.problems.minplus_convolution import MinPlusConvolution
from doubling.problems.minplus_product import MinPlusProduct
from doubling.problems.pairwise import PairwiseProblem
from doubling.problems.registry import PROBLEMS, problem_class
from doubling.problems.spanning_tree import SpanningTree
from doubling.problems.steiner import SteinerTree
from doubling.problems.subset_convolution import MinSumSubsetConvolution
from doubling.problems.subset_sum import SubsetSum
from doubling.problems.tsp import TSP

__all__ = [
    "APSP",
    "PROBLEMS",
    "TSP",
    "Clique",
    "EdgeList",
    "GraphProblem",
    "MaxCut",
    "MinPlusConvolution",
    "MinPlusProduct",
    "MinSumSubsetConvolution",
    "PairwiseProblem",
    "Problem",
    "SpanningTree",
    "SteinerTree",
    "SubsetSum",
    "problem_class",
]


import_all(__name__)
