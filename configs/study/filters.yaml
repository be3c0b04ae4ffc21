name: filters
description: >
  What does shrink gain over the kernels that look at the top bits first? Lexicographic generators
  make weights tie in those bits, and so favour shrink.
seeds: 5
rounds: 6
limits: {time: 10s}
problems:
  - {type: tsp, n: 20}
  - {type: maxcut, n: 28}
  - {type: clique, n: 150, k: 4}
  - {type: steiner, graph: regular, n: 60, terminals: 13}
weights:
  - {type: gap, dimension: 2, bound: 3, generators: [random, lexicographic], bits: 1024}
solvers:
  - naive
  - {type: naive, algorithm: [branch-and-bound, pruned-dp]}
  - shrink
