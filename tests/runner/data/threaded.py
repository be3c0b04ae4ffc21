"""Algorithms with pools of threads, which a fork does not inherit."""

import ctypes
from concurrent.futures import ThreadPoolExecutor

from misbehaving import NOTES, honest

import doubling
from doubling import Answer

LIBRARY = ctypes.CDLL(str(NOTES / "team.so"))
LIBRARY.team()
POOL = ThreadPoolExecutor(1)


@doubling.algorithm("tsp", "openmp", "combinatorial")
def openmp(problem, context):
    answer = honest(problem)
    return Answer(answer.value, answer.witness, details={"team": LIBRARY.team()})


@doubling.algorithm("tsp", "pool", "combinatorial")
def pool(problem, context):
    return POOL.submit(honest, problem).result()
