"""The comparisons, by name."""

from benchmarks.ratios import (
    baselines,
    beyond,
    counting,
    doubles,
    peers,
    picks,
    rates,
    released,
    spins,
    weights,
    wins,
)
from benchmarks.ratios.timing import Row, Unavailable

COMPARISONS = {
    "python-tsp": peers.python_tsp,
    "fri26": peers.fri26,
    "dimod": peers.dimod,
    "steinerpy": peers.steinerpy,
    "tropical-gemm": peers.tropical_gemm,
    "tours": baselines.tours,
    "cliques": baselines.cliques,
    "cuts": baselines.cuts,
    "auto": picks.auto,
    "scales": picks.scales,
    "narrow": picks.narrow,
    "pace": baselines.pace,
    "dijkstra": baselines.dijkstra,
    "highs": baselines.highs,
    "highs-bound": doubles.highs_bound,
    "filters": weights.filters,
    "long-words": weights.long_words,
    "long-generators": weights.long_generators,
    "embedding": weights.embedding,
    "self-convolution": wins.self_convolution,
    "product": wins.product,
    "bjorklund": wins.bjorklund,
    "shrink": wins.shrink,
    "sumset": beyond.sumset,
    "scaled": beyond.scaled,
    "objective": beyond.objective,
    "counters": counting.counters,
    "burma14": counting.burma14,
    "trees": counting.trees,
    "flint": counting.flint,
    "graphillion": counting.graphillion,
    "subset-sums": counting.subset_sums,
    "released": released.released,
    "replies": released.replies,
    "spin-glasses": spins.spin_glasses,
    "beale": spins.beale,
    "williams": rates.williams,
    "inclusion-exclusion": rates.inclusion_exclusion,
    "start-up": rates.start_up,
}


def rows(name: str, quick: bool) -> list[Row]:
    found = []
    try:
        for row in COMPARISONS[name](quick):
            found.append(row)
    except Unavailable as reason:
        found.append(Row(name, f"not run: {reason}"))
    return found
