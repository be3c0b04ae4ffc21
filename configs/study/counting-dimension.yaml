name: counting-dimension
description: >
  How does the dimension of the GAP move the size from which gap counts the spanning trees of a
  complete graph faster than the frontier DP?
seeds: 3
rounds: 3
settle: 1m
min_time: 20ms
limits: {time: 10s, memory: 8 GiB}
prune: [n, dimension]
problems:
  - {type: spanning-tree, question: count, n: [7..12]}
weights:
  - {type: gap, dimension: [1, 2, 3, 4, 5], bound: 3, bits: 200}
solvers: [naive, gap]
