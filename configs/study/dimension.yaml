name: dimension
description: >
  How far is gap from the same algorithm on the unweighted instance, and what do tight bounds save?
seeds: 3
rounds: 6
limits: {time: 3s}
problems:
  - {type: tsp, n: [8, 10, 12]}
  - {type: maxcut, graph: regular, degree: 4, n: [13, 16, 19]}
  - {type: clique, n: 16, k: [3, 4, 5]}
  - {type: steiner, graph: regular, degree: 4, terminals: 7, n: [10, 14, 20]}
weights:
  - unit
  - {type: gap, dimension: [1, 2, 3], bound: 1, bits: 64}
solvers:
  - {type: gap, bounds: [tight, paper], witness: false}
exclude:
  - {weights: unit, bounds: paper}
prune: true
