name: shrink
description: >
  Does shrink speed up an algorithm that prunes? Both kinds of weights are built to favour it. With
  lexicographic generators, many solutions tie in their top bits. A clustered tour pays about 10^9
  for each change of zone.
seeds: 5
rounds: 2
settle: 1m
min_time: 20ms
limits: {time: 10s}
prune: [n, terminals]
problems:
  - {type: tsp, layout: [random, clustered], n: [20, 30, 40, 60, 80, 120]}
  - {type: maxcut, n: [20, 30, 40, 50, 60]}
  - {type: clique, k: 4, n: [32, 64, 128, 256, 512]}
  - {type: steiner, graph: regular, n: 60, terminals: [8, 16, 24, 32, 48]}
weights:
  - {type: gap, generators: lexicographic, bound: 3, bits: 1024}
  - {type: gap, generators: lexicographic, bound: [[141, 1]], bits: 31}
solvers:
  - {type: [naive, shrink], algorithm: [branch-and-bound, pruned-dp]}
  - {type: naive, algorithm: [held-karp, gray-code]}
exclude:
  - {bits: 1024, layout: clustered}
  - {bits: 31, layout: random}
  - {bits: 31, problem: maxcut}
  - {algorithm: held-karp, n: {from: 30}}
  - {algorithm: gray-code, n: {from: 40}}
