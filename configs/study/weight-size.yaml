name: weight-size
description: Is gap flat in the size of the weights, where embedding is not?
seeds: 3
rounds: 6
limits: {time: 2s}
problems:
  - {type: tsp, n: 10}
  - {type: maxcut, n: 12}
  - {type: clique, n: 60, k: 3}
  - {type: steiner, graph: gnp, p: 0.3, n: 16, terminals: 6}
  - {type: minplus-conv, n: 1024}
  - {type: subset-conv, n: 9}
  - {type: minplus-product, n: 40}
  - {type: apsp, graph: gnp, p: 0.5, n: 16, connected: true}
weights:
  - {type: gap, dimension: 2, bound: 3, bits: [4, 6, 8, 10, 12, 16, 64, 1024]}
solvers: [naive, embedding, gap]
exclude:
  - {solver: naive, bits: [6, 8, 10, 12]}
  - {solver: gap, bits: [6, 10]}
prune: [bits]
