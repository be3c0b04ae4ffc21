"""The shapes of the problems on graphs."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from doubling.arrays import Array
from doubling.errors import InputError
from doubling.problems import (
    APSP,
    TSP,
    Clique,
    EdgeList,
    MaxCut,
    Problem,
    SpanningTree,
    SteinerTree,
)
from generators.shapes import graphs, layouts, traps
from generators.shapes.interface import Skeleton, built_in
from generators.shapes.regular import regular
from generators.specs import MAX_EDGES, Parameters, check_limit
from generators.stream import Stream

GRAPHS = {
    "complete": graphs.gnp,
    "gnp": graphs.gnp,
    "regular": regular,
    "bipartite": graphs.bipartite,
    "grid": graphs.grid,
    "torus": graphs.torus,
}

_DEFAULT_P = 0.5
_DEFAULT_DEGREE = 4
_MOST_TOSSES = 1 << 26
_MOST_SWITCHED = 1 << 18
_CONNECTED_HELP = "Make the graph connected; if directed, strongly."


_Layout = Annotated[
    Literal["random", "adversarial"],
    Field(
        description="With 'adversarial', the best weight goes where it misleads a search's bounds."
    ),
]
_Trap = Callable[[Array, Stream], Array]


class _Graph(Parameters):
    n: int = Field(ge=1, le=1 << 20, description="The number of vertices.")
    graph: Literal["complete", "gnp", "regular", "bipartite", "grid", "torus"] = Field(
        "complete", description="The family of the graph."
    )
    p: float | None = Field(
        None,
        ge=0,
        le=1,
        description=f"The probability of each edge: {_DEFAULT_P} for gnp and 1 for bipartite, "
        "if not given.",
    )
    degree: int | None = Field(
        None, ge=0, description=f"Of a regular graph; {_DEFAULT_DEGREE} if not given."
    )
    connected: bool = Field(False, description=_CONNECTED_HELP)

    def request(self) -> graphs.Request:
        usual_p = _DEFAULT_P if self.graph == "gnp" else 1
        return graphs.Request(
            n=self.n,
            p=usual_p if self.p is None else self.p,
            degree=_DEFAULT_DEGREE if self.degree is None else self.degree,
            directed=False,
            connected=self.connected,
        )

    @model_validator(mode="after")
    def _fits_the_family(self) -> Self:
        if self.p is not None and self.graph not in ("gnp", "bipartite"):
            raise InputError(f"p is for graph: gnp or bipartite, but this graph is {self.graph}")
        if self.degree is not None and self.graph != "regular":
            raise InputError(f"degree is for graph: regular, but this graph is {self.graph}")
        request = self.request()
        n, degree, ways = self.n, request.degree, 2 if request.directed else 1
        if self.graph == "regular":
            if degree >= n:
                raise InputError(f"a regular graph needs degree < n, but degree is {degree}")
            if n * degree * ways % 2:
                raise InputError(
                    f"no graph on {n} vertices is {degree}-regular; n or degree must be even"
                )
            check_limit(n * degree * ways // 2, _MOST_SWITCHED, "edges of a regular graph")
        elif self.graph not in ("grid", "torus"):
            pairs = ways * (n * n // 4 if self.graph == "bipartite" else n * (n - 1) // 2)
            check_limit(round(pairs * request.p) + request.clique**2 // 2, MAX_EDGES, "edges")
            check_limit(pairs, _MOST_TOSSES, "pairs of vertices")
        return self


class _Digraph(_Graph):
    directed: bool = Field(False, description="Draw and weigh the two arcs of a pair apart.")

    def request(self) -> graphs.Request:
        return replace(super().request(), directed=self.directed)


class TspShape(_Digraph):
    """A graph, directed or not, with a planted tour if wanted."""

    planted: bool = Field(False, description="Make sure that there is a tour.")
    layout: Literal["random", "adversarial", "clustered", "parity"] = Field(
        "random",
        description="With 'adversarial', the best weight goes where it misleads a search's bounds. "
        "With 'clustered', the cities are points in four zones, and the weights follow their "
        "distances, with the heavier ones between zones. With 'parity', the heavier half goes "
        "between cities whose numbers are both odd or both even.",
    )

    @model_validator(mode="after")
    def _room_for_the_trap(self) -> Self:
        if self.layout == "adversarial" and (self.graph != "complete" or self.n < traps.PETERSEN):
            raise InputError(
                f"layout: adversarial needs a complete graph of {traps.PETERSEN} or more cities"
            )
        return self

    def request(self) -> graphs.Request:
        return replace(super().request(), tour=self.planted)


class MaxCutShape(_Graph):
    """An undirected graph."""


class CliqueShape(_Graph):
    """An undirected graph, with a planted clique if wanted."""

    k: int = Field(3, ge=1, le=1 << 20, description="The number of vertices of the clique.")
    sense: Literal["max", "min"] = Field("max", description="Seek the heaviest or the lightest.")
    planted: bool = Field(False, description="Make sure that there is a clique of k vertices.")
    layout: _Layout = "random"

    def request(self) -> graphs.Request:
        if self.planted and self.k > self.n:
            raise InputError(f"cannot plant a clique of {self.k} among {self.n} vertices")
        return replace(super().request(), clique=self.k if self.planted else 0)


class SteinerShape(_Graph):
    """An undirected graph with random terminals."""

    connected: bool = Field(True, description=_CONNECTED_HELP)
    terminals: int = Field(4, ge=0, description="The number of terminals.")
    layout: _Layout = "random"

    @model_validator(mode="after")
    def _enough_vertices(self) -> Self:
        if self.terminals > self.n:
            raise InputError(f"cannot choose {self.terminals} terminals among {self.n} vertices")
        return self


class SpanningTreeShape(_Graph):
    """An undirected graph."""

    connected: bool = Field(True, description=_CONNECTED_HELP)


class ApspShape(_Digraph):
    """A graph, directed or not."""


@built_in("tsp", TspShape)
def tsp(spec: TspShape, stream: Stream) -> Skeleton:
    return _skeleton(TSP, spec, stream, lambda ends, own: traps.no_light_tour(ends, spec.n, own))


@built_in("maxcut", MaxCutShape)
def maxcut(spec: MaxCutShape, stream: Stream) -> Skeleton:
    return _skeleton(MaxCut, spec, stream)


@built_in("clique", CliqueShape)
def clique(spec: CliqueShape, stream: Stream) -> Skeleton:
    build = partial(Clique, k=spec.k, sense=spec.sense)
    return _skeleton(
        build, spec, stream, lambda ends, own: traps.no_best_clique(ends, spec.n, spec.k, own)
    )


@built_in("steiner", SteinerShape)
def steiner(spec: SteinerShape, stream: Stream) -> Skeleton:
    terminals = stream.child("terminals").shuffled(range(1, spec.n + 1))[: spec.terminals]
    build = partial(SteinerTree, terminals=terminals)
    return _skeleton(
        build,
        spec,
        stream,
        lambda ends, _: traps.far_terminals(ends + 1, terminals),
        negative=False,
    )


@built_in("spanning-tree", SpanningTreeShape)
def spanning_tree(spec: SpanningTreeShape, stream: Stream) -> Skeleton:
    return _skeleton(SpanningTree, spec, stream)


@built_in("apsp", ApspShape)
def apsp(spec: ApspShape, stream: Stream) -> Skeleton:
    return _skeleton(APSP, spec, stream, negative=spec.directed)


_PLACINGS = {"clustered": layouts.by_zones, "parity": layouts.by_parity}


def _skeleton(
    build: Callable[[EdgeList], Problem],
    spec: _Graph,
    stream: Stream,
    trap: _Trap | None = None,
    negative: bool = True,
) -> Skeleton:
    """Vertices are named from 1, as in the file formats of these problems."""
    request = spec.request()
    ends = sorted(GRAPHS[spec.graph](request, stream.child("graph")))

    def fill(values: Sequence[int], stream: Stream) -> Problem:
        if not negative and min(values, default=0) < 0:
            raise InputError(
                "this problem allows no negative weight on an undirected edge, but one was drawn; "
                "raise the offset, or leave it out"
            )
        if trap and getattr(spec, "layout", None) == "adversarial":
            favoured = trap(np.array(ends, np.int64).reshape(-1, 2), stream.child("trap"))
            least = getattr(spec, "sense", "min") == "min"
            chosen = layouts.favouring(values, favoured, least, stream).tolist()
        elif place := _PLACINGS.get(getattr(spec, "layout", "")):
            chosen = place(values, np.array(ends, np.int64).reshape(-1, 2), stream).tolist()
        else:
            chosen = layouts.at_random(values, len(ends), stream).tolist()
        edges = ((u + 1, v + 1, values[j]) for (u, v), j in zip(ends, chosen, strict=True))
        return build(EdgeList(range(1, spec.n + 1), edges, request.directed))

    return Skeleton(len(ends), fill)
