name: counting-rivals
description: >
  Does gap win on spanning trees only because it takes a determinant? These rivals take the same
  determinant, and need no GAP.
plugins: ../../study/rivals.py
seeds: 3
rounds: 2
settle: 30s
min_time: 20ms
limits: {time: 10s, memory: 8 GiB}
prune: true
problems:
  - {type: spanning-tree, question: count, n: [6, 8, 10, 12, 14, 20, 30]}
  - {type: spanning-tree, question: count, graph: grid, n: [16, 25, 49]}
weights:
  - {type: gap, dimension: 2, bound: 3, bits: 200}
solvers: [gap, sumset, {type: naive, algorithm: sparse-determinant}]
