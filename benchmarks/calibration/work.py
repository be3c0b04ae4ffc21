"""Algorithms that take a known number of steps: 2ⁿ times a constant, on n cities.

All weights are 1, so every tour is optimal.
"""

import doubling

STEPS = {"work": 4, "twin": 4, "more": 6}


def register(name, steps):
    @doubling.algorithm("tsp", name, "combinatorial")
    def run(problem, context):
        for _ in range(steps << problem.n):
            for _ in range(8):
                pass
        return doubling.Answer(problem.n, list(problem.labels))


for name, steps in STEPS.items():
    register(name, steps)
