"""Random regular graphs, by switching pairs of edges of a circulant graph."""

from itertools import combinations

from doubling.errors import InputError
from generators.shapes.graphs import Edge, Request
from generators.stream import Stream

_SWITCHES_PER_EDGE = 10
_ATTEMPTS = 100


def regular(request: Request, stream: Stream) -> set[Edge]:
    """Each vertex has ``degree`` edges; if directed, that many each way."""
    _check(request)
    n, least = request.n, 1 if request.directed else 2
    start = _with_clique(request) if request.clique > 2 else _circulant(request)
    kept = set(combinations(range(request.clique), 2)) if request.clique > 2 else set()
    # At the least degree, the only connected graph is the cycle.
    if request.tour or (request.connected and request.degree == least):
        kept |= request.cycle(list(range(n)))
    for attempt in map(stream.child, range(_ATTEMPTS if start is not None else 0)):
        edges = _switched(request, start or set(), kept, attempt)
        if not request.connected or len(request.components(edges)) == 1:
            name = attempt.shuffled(range(n))
            return {request.edge(name[u], name[v]) for u, v in edges}
    wanted = (
        f"{'connected ' if request.connected else ''}{request.degree}-regular graph on {n} vertices"
    )
    clique = f" with a clique of {request.clique}" if request.clique else ""
    raise InputError(f"found no {wanted}{clique}")


def _check(request: Request) -> None:
    n, degree = request.n, request.degree
    needed = max(request.clique - 1, 0)
    if request.tour or request.connected:
        needed = max(needed, min(n - 1, 1 if request.directed else 2))
    if degree < needed:
        raise InputError(f"`planted` or `connected` needs degree {needed} or more, not {degree}")
    if request.connected and degree == request.clique - 1 and request.clique < n:
        raise InputError(f"at degree {degree}, no edge can connect the planted clique to the rest")


def _circulant(request: Request) -> set[Edge]:
    n, degree = request.n, request.degree
    steps = list(range(1, (degree if request.directed else degree // 2) + 1))
    if degree % 2 and not request.directed:
        steps.append(n // 2)
    return {request.edge(v, (v + step) % n) for v in range(n) for step in steps}


def _with_clique(request: Request) -> set[Edge] | None:
    """A regular graph in which the first vertices form a clique, or None if there is none.

    The clique's other edges go round the remaining vertices in turn. What those still lack is then
    nearly even, and the Havel–Hakimi rule joins them if anything can.
    """
    n, k, degree = request.n, request.clique, request.degree
    outward = degree - k + 1
    edges = set(combinations(range(k), 2))
    edges.update((i // outward, k + i % (n - k)) for i in range(k * outward))
    lacking: list[list[int]] = [[] for _ in range(degree + 1)]
    for i in range(n - k):
        if (lack := degree - len(range(i, k * outward, n - k))) < 0:
            return None
        lacking[lack].append(k + i)
    for most in range(degree, 0, -1):
        while lacking[most]:
            v, partners = lacking[most].pop(), list[tuple[int, int]]()
            for lack in range(most, 0, -1):
                while lacking[lack] and len(partners) < most:
                    partners.append((lacking[lack].pop(), lack))
            if len(partners) < most:
                return None
            for u, lack in partners:
                edges.add(request.edge(u, v))
                lacking[lack - 1].append(u)
    return edges


def _switched(request: Request, edges: set[Edge], kept: set[Edge], stream: Stream) -> set[Edge]:
    """Replace ab and cd by ad and cb, again and again. That leaves all degrees as they are."""
    free, present = sorted(edges - kept), set(edges)
    if not free:
        return present
    for _ in range(_SWITCHES_PER_EDGE):
        for i, draw in enumerate(stream.integers(2 * len(free), len(free)).tolist()):
            j, turn = divmod(draw, 2)
            (a, b), (c, d) = free[i], free[j]
            if turn and not request.directed:
                c, d = d, c
            first, second = request.edge(a, d), request.edge(c, b)
            if a != d and c != b and first not in present and second not in present:
                present.difference_update((free[i], free[j]))
                present.update((first, second))
                free[i], free[j] = first, second
    return present
