name: quickstart
description: >
  The paper's method, gap, beside the textbook algorithm (naive) and the polynomial embedding. First
  they find shortest tours, on weights with much, some and no additive structure. Then they count
  spanning trees by their weight.
seeds: 2
rounds: 3
limits: {time: 5s, memory: 2 GiB}
min_time: 5ms
prune: [n]
problems:
  - {type: tsp, n: 8}
  - {type: spanning-tree, question: count, n: [7, 9, 11, 12]}
weights:
  - {type: gap, dimension: 2, bound: 3, bits: [6, 8, 10, 256]}
  - {type: doubling, size: 16, constant: [3, 6], bits: 64}
  - {type: sidon, construction: powers, size: 16, bits: 64}
solvers: [naive, embedding, gap]
exclude:
  - {problem: spanning-tree, weights: [doubling, sidon]}
  - {problem: spanning-tree, bits: [6, 8, 10]}
