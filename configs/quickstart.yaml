name: quickstart
description: >
  Tours whose weights lie in a 2-dimensional progression with ever larger generators, under the
  textbook algorithm, the polynomial embedding and the paper's meta-algorithm.
seeds: 2
limits: {time: 1s, memory: 2 GiB}
min_time: 5ms
problems:
  - {type: tsp, graph: complete, n: [7, 8, 9, 10]}
weights:
  - {type: gap, dimension: 2, bound: 3, bits: [4, 6, 8, 10, 12, 64, 256]}
solvers: [naive, embedding, gap]
