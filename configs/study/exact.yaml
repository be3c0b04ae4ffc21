name: exact
description: >
  Finding a solution of a given value, with weights from a 4 × 4 GAP of 200 bits. Each target is a
  sum of randomly chosen weights of its instance.
plugins: ../../study/rivals.py
seeds: 3
rounds: 2
settle: 1m
min_time: 20ms
limits: {time: 10s, memory: 8 GiB}
prune: true
problems:
  - {type: tsp, question: exact, n: [10..14]}
  - {type: tsp, question: exact, graph: bipartite, n: [12, 14, 16, 18, 20, 22]}
  - {type: maxcut, question: exact, n: [10, 13, 16, 19, 22]}
  - {type: clique, question: exact, k: 3, n: [32, 64, 128, 256, 512]}
  - {type: subset-sum, question: exact, n: [25, 50, 100, 200, 400]}
  - {type: spanning-tree, question: exact, n: [8, 10, 12, 14, 20, 30, 50]}
weights:
  - {type: gap, dimension: 2, bound: 3, bits: 200}
solvers:
  - naive
  - {type: naive, algorithm: random-search}
  - embedding
  - gap
  - {type: gap, algorithm: bjorklund}
exclude:
  - {algorithm: inclusion-exclusion, graph: bipartite}
  - {algorithm: bjorklund, graph: complete}
