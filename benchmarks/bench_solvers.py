"""Every problem under every solver, and the algorithms that are not a default."""

from typing import Any

from threadpoolctl import threadpool_limits

import doubling
from doubling.solvers import SOLVERS
from generators import generate
from generators.targets import seeded_target

SIZES = ("small", "large")

# A shape, its small and large n for combinatorial algorithms, and the same for algebraic ones.
_SHAPES: dict[str, tuple[dict[str, Any], tuple[int, int], tuple[int, int]]] = {
    "tsp": ({}, (8, 20), (6, 10)),
    "maxcut": ({}, (12, 30), (7, 13)),
    "clique": ({"k": 4}, (12, 200), (8, 30)),
    "steiner": ({"graph": "regular", "terminals": 8}, (10, 2000), (8, 12)),
    "minplus-conv": ({"layout": "hard"}, (64, 2**15), (64, 2**13)),
    "subset-conv": ({"layout": "hard"}, (5, 17), (5, 12)),
    "minplus-product": ({"layout": "hard"}, (8, 512), (8, 96)),
    "apsp": ({"graph": "regular", "connected": True}, (8, 400), (8, 24)),
    "spanning-tree": ({}, (8, 300), (8, 16)),
    "subset-sum": ({}, (8, 2000), (8, 24)),
}


class _Solve:
    """Times one solve.

    `embedding` gets 6-bit generators; the others get the same coordinates with 200 bits.
    """

    rounds = 1
    repeat = (3, 10, 2.0)

    def prepare(self, shape: dict[str, Any], solver: str, **method: Any) -> None:
        threadpool_limits(1)
        weights = {"type": "gap", "bound": 2, "bits": 6 if solver == "embedding" else 200}
        self.problem = generate(shape, weights, seed=0).problem
        self.method = {"solver": solver, **method}
        doubling.warm_up(self.problem.name, **self.method)

    def solve(self) -> doubling.Solution:
        return doubling.solve(self.problem, verify=False, **self.method)

    def time_solve(self, *_: str) -> None:
        self.solve()

    def peakmem_solve(self, *_: str) -> None:
        self.solve()


class Combinatorial(_Solve):
    params = (tuple(_SHAPES), ("naive", "shrink"), SIZES)
    param_names = ("problem", "solver", "size")

    def setup(self, problem: str, solver: str, size: str) -> None:
        shape, sizes, _ = _SHAPES[problem]
        self.prepare({"type": problem, "n": sizes[SIZES.index(size)], **shape}, solver)


class Algebraic(_Solve):
    params = (tuple(_SHAPES), ("embedding", "gap"), SIZES)
    param_names = ("problem", "solver", "size")

    def setup(self, problem: str, solver: str, size: str) -> None:
        shape, _, sizes = _SHAPES[problem]
        self.prepare({"type": problem, "n": sizes[SIZES.index(size)], **shape}, solver)

    def track_encoded_range(self, *_: str) -> int | None:
        return self.solve().encoded_range

    track_encoded_range.unit = "exponents"


class Sumset(_Solve):
    params = (tuple(name for name in _SHAPES if SOLVERS["sumset"].algorithms(name)), SIZES)
    param_names = ("problem", "size")

    def setup(self, problem: str, size: str) -> None:
        shape, _, sizes = _SHAPES[problem]
        self.prepare({"type": problem, "n": sizes[SIZES.index(size)], **shape}, "sumset")

    def track_points(self, *_: str) -> int | None:
        return self.solve().encoded_range

    track_points.unit = "sums"


class Scaled(_Solve):
    params = (
        tuple(name for name in _SHAPES if SOLVERS["scaled"].algorithms(name)),
        (0.5, 0.05),
        SIZES,
    )
    param_names = ("problem", "epsilon", "size")

    def setup(self, problem: str, epsilon: float, size: str) -> None:
        shape, _, sizes = _SHAPES[problem]
        shape = {"type": problem, "n": sizes[SIZES.index(size)], **shape}
        self.prepare(shape, "scaled", epsilon=epsilon)


class Questions(_Solve):
    """Counting, and a solution of a given value, by the plain counters and by `gap`."""

    sizes = {"tsp": 12, "maxcut": 15, "clique": 40, "spanning-tree": 10, "subset-sum": 40}  # noqa: RUF012
    params = (tuple(sizes), ("naive", "gap"), ("count", "exact"), SIZES)
    param_names = ("problem", "solver", "question", "size")

    def setup(self, problem: str, solver: str, question: str, size: str) -> None:
        n = 6 if size == SIZES[0] else self.sizes[problem]
        self.prepare({"type": problem, "n": n, **_SHAPES[problem][0]}, solver, question=question)
        if question == "exact":
            self.method["target"] = seeded_target(self.problem, seed=0)


def _by(solver: str, algorithm: str) -> dict[str, str]:
    return {"solver": solver, "algorithm": algorithm}


_OTHERS: dict[str, tuple[dict[str, Any], tuple[int, int], dict[str, str]]] = {
    "tsp bjorklund": ({"type": "tsp"}, (6, 8), _by("gap", "bjorklund")),
    "bipartite tsp bjorklund": (
        {"type": "tsp", "graph": "bipartite"},
        (6, 16),
        _by("gap", "bjorklund"),
    ),
    "product strassen": (
        {"type": "minplus-product"},
        (8, 256),
        {"solver": "gap", "product": "strassen"},
    ),
    "steiner lokshtanov-nederlof": (
        {"type": "steiner", "graph": "regular"},
        (6, 16),
        _by("gap", "lokshtanov-nederlof"),
    ),
    "tsp branch-and-bound": ({"type": "tsp"}, (8, 40), _by("naive", "branch-and-bound")),
    "clique branch-and-bound": (
        {"type": "clique", "k": 6, "layout": "adversarial"},
        (12, 80),
        _by("naive", "branch-and-bound"),
    ),
    "steiner pruned-dp": (
        {"type": "steiner", "graph": "grid", "terminals": 16},
        (25, 900),
        _by("naive", "pruned-dp"),
    ),
    "apsp dijkstra": ({"type": "apsp", "graph": "grid"}, (9, 900), _by("naive", "dijkstra")),
    **{
        f"{name} scan": ({"type": name, "layout": "adversarial"}, sizes, _by("naive", "scan"))
        for name, (shape, sizes, _) in _SHAPES.items()
        if "layout" in shape
    },
    "tsp highs": ({"type": "tsp"}, (6, 40), _by("shrink", "highs")),
    "tsp cpsat": ({"type": "tsp"}, (6, 40), _by("shrink", "cpsat")),
    "maxcut cpsat": ({"type": "maxcut"}, (6, 13), _by("shrink", "cpsat")),
    "clique cpsat": ({"type": "clique", "k": 4}, (6, 30), _by("shrink", "cpsat")),
    "steiner cpsat": ({"type": "steiner", "graph": "regular"}, (6, 40), _by("shrink", "cpsat")),
}


class OtherAlgorithms(_Solve):
    params = (tuple(_OTHERS), SIZES)
    param_names = ("method", "size")

    def setup(self, name: str, size: str) -> None:
        shape, sizes, method = _OTHERS[name]
        self.prepare({"n": sizes[SIZES.index(size)], **shape}, **method)
