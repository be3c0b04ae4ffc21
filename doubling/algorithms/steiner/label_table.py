"""The growing table of `pruned-dp`: it keeps the memory, and calls the kernels in short bursts."""

from collections.abc import Iterator, Sequence

import numpy as np

from doubling.algebra.heap import empty_heap
from doubling.algebra.words import Words
from doubling.algorithms.arcs import arcs
from doubling.algorithms.interface import Context
from doubling.algorithms.steiner import labels as kernels
from doubling.algorithms.steiner.label_pairs import fill_index, find_pairs
from doubling.algorithms.steiner.labels import NONE, Labels, Network, Search
from doubling.arrays import Array
from doubling.problems import SteinerTree

_BURST = 1 << 18
"""About how many labels, or pairs, one call of a kernel may add."""
_INDEX_BITS = 1 << 29


class LabelTable:
    """The sets of ``size`` terminals are those from ``levels[size]`` up to ``levels[size + 1]``."""

    def __init__(
        self, problem: SteinerTree, words: Words, weights: Sequence[int], context: Context
    ) -> None:
        n, count, graph = problem.n, len(problem.terminals), arcs(problem.ends, problem.n)
        self._words, self._context, self._n, self._count = words, context, n, count
        terminals = np.array(problem.terminal_numbers)
        self._network = Network(
            graph.starts, graph.heads, words.gather(weights, graph.edges), terminals
        )
        self._search = Search(
            distances=words.empty(n),
            origins=np.empty((n, 2), np.int64),
            inside=np.zeros(n, np.bool_),
            state=np.zeros(n, np.int8),
            held=np.full(n, NONE),
            heap=empty_heap(n),
            order=np.empty(n, np.int64),
            stack=np.empty(n + count + 2, np.int64),
        )
        # Label 0 belongs to no set, and holds the weight 0.
        masks, links = np.zeros((1, -(-count // 64)), np.int64), np.zeros((1, 3), np.int64)
        self._labels = Labels(masks, np.ones(1, np.int64), links, words.zeros(1))
        self._sums, self._roots = words.infinite(2), np.full(3, NONE)
        self._sorted: dict[int, tuple[Array, Array]] = {}
        self.levels = [0, 0]
        self._add(np.column_stack([np.arange(count), np.full(count, NONE)]), np.arange(count + 1))

    @property
    def counts(self) -> dict[str, int]:
        return {"sets": self.levels[-1], "labels": int(self._labels.first[self.levels[-1]]) - 1}

    def pairs(self, small: int, large: int) -> Iterator[Array]:
        """In batches: the disjoint sets of these two sizes that have labels at a common vertex."""
        rows = self._count + self._n + 1
        step, stop = max(64, min(_INDEX_BITS // rows, _BURST // 4)), self.levels[small + 1]
        yield np.empty((0, 2), np.int64)
        for low in range(self.levels[large], self.levels[large + 1], step):
            high, start = min(low + step, self.levels[large + 1]), self.levels[small]
            index = np.zeros((rows, -(-(high - low) // 64)), np.int64)
            fill_index(self._labels, self._count, index, low, high)
            while start < stop:
                found = np.empty((_BURST, 2), np.int64)
                count = find_pairs(self._labels, self._count, index, low, start, stop, found)
                self._context.spend(
                    1000 * count + 100 * (int(found[-1, 0]) - start) * index.shape[1]
                )
                start = int(found[-1, 0])
                yield found[:count].copy()

    def add_level(self, batches: Iterator[Array]) -> None:
        """Add the sets of the next size, given all pairs that make one."""
        found, count, width = [], 0, self._labels.masks.shape[1]
        for batch in batches:
            found.append(batch)
            count += len(batch)
            self._context.reserve(
                self._bytes + count * (64 + 24 * width), f"{count:,} pairs of trees"
            )
        pairs = np.concatenate(found)
        unions = self._unions(pairs)
        order = np.lexsort(unions.T)
        changes = np.flatnonzero(np.diff(unions[order], axis=0).any(axis=1)) + 1
        self._add(pairs[order], np.unique([0, *changes.tolist(), len(pairs)]))

    def complete(self, pairs: Array) -> None:
        """Try each pair with the set of all remaining terminals, where that has been kept."""
        if not len(pairs):
            return
        everyone = np.bitwise_or.reduce(self._labels.masks[: self.levels[2]])
        rests = self._unions(pairs) ^ everyone
        keys, sets = self._level_by_mask(int(np.bitwise_count(rests[0].view(np.uint64)).sum()))
        if len(keys):
            places = np.searchsorted(keys, _as_keys(rests)).clip(max=len(keys) - 1)
            triples = np.column_stack([pairs, sets[places]])[keys[places] == _as_keys(rests)]
            kernels.meet(
                self._labels, np.full((2, self._n), NONE), triples, self._sums, self._roots
            )

    def best_roots(self) -> list[int]:
        """The three labels of the lightest tree that `complete` has seen."""
        roots: list[int] = self._roots.tolist()
        return roots

    def path_between_two(self) -> list[int]:
        """The label of the first terminal at the second."""
        vertices = self._labels.links[1 : self._labels.first[1], 0]
        return [1 + int(np.flatnonzero(vertices == self._network.terminals[1])[0])]

    def edges_below(self, roots: list[int]) -> Iterator[tuple[int, int]]:
        links = self._labels.links
        while roots:
            vertex, left, right = links[roots.pop()].tolist()
            roots += [label for label in (left, right) if label != NONE]
            if left != NONE and right == NONE:
                yield vertex, int(links[left, 0])

    @property
    def _bytes(self) -> int:
        return sum(column.nbytes for column in self._labels)

    def _unions(self, pairs: Array) -> Array:
        unions: Array = self._labels.masks[pairs[:, 0]] | self._labels.masks[pairs[:, 1]]
        return unions

    def _level_by_mask(self, size: int) -> tuple[Array, Array]:
        if size not in self._sorted:
            keys = _as_keys(self._labels.masks[self.levels[size] : self.levels[size + 1]])
            order = np.argsort(keys)
            self._sorted[size] = keys[order], self.levels[size] + order
        return self._sorted[size]

    def _add(self, pairs: Array, groups: Array) -> None:
        sets, step = self.levels[-1], 1 + _BURST // self._n
        for start in range(0, len(groups) - 1, step):
            burst = groups[start : start + step + 1]
            self._make_room(sets + len(burst), int(self._labels.first[sets]) + len(burst) * self._n)
            self._context.spend(len(burst) * (10**4 + 200 * self._n))
            sets = kernels.add_sets(self._network, self._labels, self._search, sets, pairs, burst)
        self.levels.append(sets)

    def _make_room(self, sets: int, count: int) -> None:
        masks, first, links, weights = self._labels
        if sets > len(first):
            masks, first = _longer(masks, 2 * sets, 0), _longer(first, 2 * sets, 0)
        if count > len(links):
            size = self._bytes + 2 * count * (24 + self._words.itemsize)
            self._context.reserve(size, f"{2 * count:,} partial trees")
            links, weights = _longer(links, 2 * count, 0), _longer(weights, 2 * count, -1)
        self._labels = Labels(masks, first, links, weights)


def _longer(array: Array, length: int, axis: int) -> Array:
    """A copy with more room along an axis. The new part is not touched, so takes no memory yet."""
    shape = list(array.shape)
    shape[axis] = length
    longer = np.empty(shape, array.dtype)
    longer[tuple(map(slice, array.shape))] = array
    return longer


def _as_keys(masks: Array) -> Array:
    """Each row as one value that can be sorted and searched for."""
    if masks.shape[1] == 1:
        return masks[:, 0]
    return np.ascontiguousarray(masks).view(f"S{8 * masks.shape[1]}")[:, 0]
