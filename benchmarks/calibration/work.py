"""Algorithms that take a known number of steps: 2ⁿ times a constant, on n cities.

All weights are 1, so every tour is optimal. Each step waits for the one before, so the steps take
the same time when another thread shares the core.
"""

import numba

import doubling

STEPS = {"work": 1000, "twin": 1000, "more": 1500}


@numba.njit
def work(steps):
    state = steps
    for _ in range(steps):
        state = state * state + 12345
    return state


def register(name, steps):
    @doubling.algorithm("tsp", name, "combinatorial")
    def run(problem, context):
        work(steps << problem.n)
        return doubling.Answer(problem.n, list(problem.labels))


for name, steps in STEPS.items():
    register(name, steps)
