"""The semidefinite relaxation of Max-Cut, with triangle inequalities.

For x in {−1, 1}ⁿ, the matrix X = xxᵀ is positive semidefinite and has ones on its diagonal. For any
three vertices and signs a and b, it satisfies 1 + a·Xᵢⱼ + b·Xᵢₖ + ab·Xⱼₖ ≥ 0. The largest ⟨G, X⟩
over all such matrices therefore bounds xᵀGx. It is approached by the alternating direction method
of multipliers, in floats. `certified` then proves a bound in integers.
"""

from dataclasses import dataclass

import numpy as np

from doubling.algebra.jit import kernel
from doubling.algebra.vectors import get, put
from doubling.arrays import Array

_ROOT_BITS = 22
UNIT_BITS = 2 * _ROOT_BITS
"""In a proof, the number 1 is two to this power."""
_SWEEPS = 3
_VIOLATED = 1e-3
_OVERSTEP = 1.6


@dataclass
class Relaxation:
    """The state of the method, for ``gains`` G that lie between −1 and 1.

    ``primal`` approaches the best X, and ``dual`` the slack matrix of the dual program. A row of
    ``triangles`` is i, j, k and the signs of Xᵢⱼ and Xᵢₖ; each has one of the ``multipliers``.
    """

    gains: Array
    primal: Array
    dual: Array
    triangles: Array
    multipliers: Array
    penalty: float

    @classmethod
    def start(cls, gains: Array) -> "Relaxation":
        n = len(gains)
        penalty = float(np.linalg.norm(gains)) / n / 2
        return cls(gains, np.eye(n), np.zeros((n, n)), np.empty((0, 5), int), np.empty(0), penalty)

    def iterate(self, steps: int) -> None:
        """Project in turn on the inequalities and on the positive semidefinite matrices."""
        for _ in range(steps):
            matrix = self.primal + self._with_triangles(self.gains + self.dual) / self.penalty
            _project(matrix, self.triangles, self.multipliers, self.penalty)
            np.fill_diagonal(matrix, 1)
            matrix = _OVERSTEP * matrix + (1 - _OVERSTEP) * self.primal - self.dual / self.penalty
            self._values, self._vectors = np.linalg.eigh(matrix)
            self.primal = (factor := self.factor) @ factor.T
            self.dual = self.penalty * (self.primal - matrix)

    @property
    def factor(self) -> Array:
        """A vector for each vertex, whose inner products are ``primal``."""
        positive = self._values > 0
        factor: Array = self._vectors[:, positive] * np.sqrt(self._values[positive])
        return factor

    def separate(self, count: int) -> None:
        """Drop the inequalities that are slack, and add up to ``count`` of the most violated."""
        found, amounts = np.empty((20 * count, 5), int), np.empty(20 * count)
        filled = _violated(self.primal, found, amounts)
        new, kept = np.argsort(-amounts[:filled])[:count], self.multipliers > 0
        self.triangles = np.concatenate([self.triangles[kept], found[new]])
        self.multipliers = np.concatenate([self.multipliers[kept], np.zeros(len(new))])

    def bound(self) -> float:
        """The bound that `certified` would prove, but for rounding."""
        slack = self._slack()
        least = np.linalg.eigvalsh(slack)[0]
        return float(np.trace(slack) - len(slack) * least + 2 * self.multipliers.sum())

    def certified(self, gains: Array) -> int:
        """An upper bound on xᵀGx for these integer ``gains``, in units of 2^−`UNIT_BITS`.

        For any multipliers ≥ 0 and any matrix L, xᵀGx ≤ xᵀRx + 2·Σ multipliers, where R is G plus
        the triangles' terms plus LLᵀ. Floats only choose these, so that R is nearly diagonal.
        """
        values, vectors = np.linalg.eigh(self._slack())
        root = vectors * np.sqrt(values - values[0])
        if max((root**2).sum(), self.multipliers.sum()) >= 2.0 ** (60 - UNIT_BITS):
            return int(np.abs(gains.astype(object)).sum())  # The proof would overflow a word.
        root = np.ldexp(root, _ROOT_BITS).round().astype(np.int64)
        multipliers = np.ldexp(self.multipliers, UNIT_BITS).astype(np.int64).clip(min=0)
        rest = gains + root @ root.T
        _add_triangles(rest, self.triangles, multipliers)
        return int(np.abs(rest).astype(object).sum()) + 2 * sum(multipliers.tolist())

    def merged(self, u: int, v: int, sign: int, gains: Array, scale: float) -> "Relaxation":
        """A start for the graph with xᵥ = sign·xᵤ, whose ``gains`` are ``scale`` times as large."""
        ends, signs = self.triangles[:, :3], self.triangles[:, 3:].copy()
        turned = np.where(ends == v, sign, 1)
        signs *= turned[:, :1] * turned[:, 1:]
        kept = np.isin(ends, (u, v)).sum(axis=1) < 2
        ends = np.where(ends == v, u, ends)
        triangles = np.column_stack([ends - (ends > v), signs])[kept]
        primal = np.delete(np.delete(self.primal, v, 0), v, 1)
        dual, multipliers = folded(self.dual, u, v, sign), self.multipliers[kept]
        return Relaxation(
            gains, primal, scale * dual, triangles, scale * multipliers, scale * self.penalty
        )

    def _with_triangles(self, matrix: Array) -> Array:
        _add_triangles(matrix, self.triangles, self.multipliers)
        return matrix

    def _slack(self) -> Array:
        """A diagonal less the gains and the triangles' terms; semidefinite at the optimum."""
        slack = -self._with_triangles(self.gains.copy())
        np.fill_diagonal(
            slack, -(slack * self.primal).sum(axis=1) / self.primal.diagonal().clip(0.5)
        )
        return slack


def folded(matrix: Array, u: int, v: int, sign: int) -> Array:
    """The matrix of the same quadratic form when xᵥ = sign·xᵤ, without v."""
    matrix = matrix.copy()
    matrix[u] += sign * matrix[v]
    matrix[:, u] += sign * matrix[:, v]
    return np.delete(np.delete(matrix, v, 0), v, 1)


@kernel
def _add_triangles(matrix: Array, triangles: Array, multipliers: Array) -> None:
    """Add each inequality's three terms, on both sides of the diagonal."""
    for t in range(len(triangles)):
        i, j, k, a, b = triangles[t]
        for u, v, sign in ((i, j, a), (i, k, b), (j, k, a * b)):
            matrix[u, v] += sign * multipliers[t]
            matrix[v, u] = matrix[u, v]


@kernel
def _project(matrix: Array, triangles: Array, multipliers: Array, penalty: float) -> None:
    """Hildreth's method: move to each inequality in turn, or back as far as it had been moved."""
    for _ in range(_SWEEPS):
        for t in range(len(triangles)):
            i, j, k, a, b = triangles[t]
            slack = 1 + a * get(matrix, i, j) + b * get(matrix, i, k) + a * b * get(matrix, j, k)
            move = max(-slack / 3, -multipliers[t] / penalty)
            multipliers[t] = max(0.0, multipliers[t] - slack * penalty / 3)
            for u, v, sign in ((i, j, a), (i, k, b), (j, k, a * b)):
                put(matrix, u, v, get(matrix, u, v) + sign * move)
                put(matrix, v, u, get(matrix, u, v))


@kernel
def _violated(matrix: Array, found: Array, amounts: Array) -> int:
    """List violated inequalities. Whenever the list is full, those below the mean are dropped."""
    count, least = 0, _VIOLATED
    for i in range(len(matrix)):
        for j in range(i):
            for k in range(j):
                x, y, z = get(matrix, i, j), get(matrix, i, k), get(matrix, j, k)
                alike, unlike = abs(x + y) - z - 1, abs(x - y) + z - 1
                if max(alike, unlike) <= least:
                    continue
                product = 1 if alike > unlike else -1
                a = -1 if x + product * y > 0 else 1
                for place, entry in enumerate((i, j, k, a, a * product)):
                    found[count, place] = entry
                amounts[count], count = max(alike, unlike), count + 1
                if count == len(amounts):
                    least, count = 0.999 * amounts.mean(), 0
                    for old in range(len(amounts)):
                        if amounts[old] > least and count < len(amounts) * 3 // 4:
                            for place in range(5):
                                found[count, place] = found[old, place]
                            amounts[count], count = amounts[old], count + 1
    return count
