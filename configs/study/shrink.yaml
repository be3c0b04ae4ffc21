name: shrink
description: >
  Does shrink speed up the baselines? The weights are built to favour it: each is M·a + b, with a big
  M of 61 bits and small a and b.
plugins: ../../study/rivals_shrink.py
seeds: 3
rounds: 2
settle: 20s
min_time: 20ms
limits: {cpu: 3s, memory: 8 GiB}
report: {measure: cpu_seconds}
prune: [n, terminals]
problems:
  - {type: tsp, layout: parity, n: [15, 19, 23, 27, 31]}
  - {type: tsp, n: [20, 40, 80]}
  - {type: maxcut, n: [30, 40, 50]}
  - {type: steiner, graph: regular, n: 60, terminals: [16, 32]}
weights:
  - {type: gap, generators: lexicographic, bound: [1, 3], bits: 61}
solvers:
  - {type: [naive, shrink], algorithm: [auto, branch-and-bound, pruned-dp]}
  - {type: naive, algorithm: held-karp}
  - {type: [shrink, squeezed], algorithm: highs}
  - {type: squeezed, algorithm: [branch-and-bound, pruned-dp]}
exclude:
  - {bound: 3, layout: parity}
  - {bound: 1, layout: random}
  - {bound: 1, problem: maxcut}
  - {algorithm: [held-karp, highs], layout: random}
  - {algorithm: highs, problem: maxcut}
  - {algorithm: held-karp, n: {from: 27}}
  - {solver: squeezed, algorithm: branch-and-bound, layout: parity}
  - {algorithm: auto, problem: [maxcut, steiner]}
