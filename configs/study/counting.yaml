name: counting
description: >
  Counting the solutions at every value, with weights from a 4 × 4 GAP of 200 bits. A grid of 3p
  vertices, for a prime p, is three vertices wide.
seeds: 3
rounds: 2
settle: 2m
min_time: 20ms
limits: {time: 10s, memory: 8 GiB}
prune: true
problems:
  - {type: tsp, question: count, n: [10, 12, 13, 14, 15, 16]}
  - {type: maxcut, question: count, n: [13, 16, 19, 22, 25]}
  - {type: clique, question: count, k: 3, n: [64, 128, 256, 512, 1024]}
  - {type: subset-sum, question: count, n: [25, 50, 100, 200, 400]}
  - {type: spanning-tree, question: count, n: [6..14, 20, 30, 40, 50, 60]}
  - {type: spanning-tree, question: count, graph: grid, n: [16, 25, 36, 49, 64, 81, 100, 121]}
  - {type: spanning-tree, question: count, graph: grid, n: [15, 21, 39, 69]}
weights:
  - {type: gap, dimension: 2, bound: 3, bits: 200}
solvers: [naive, embedding, gap, {type: gap, algorithm: [williams, nesetril-poljak], product: strassen}]
