name: finders
description: What the finders return, against the progression that was planted.
seeds: 3
rounds: 1
min_time: 0
limits: {time: 3s}
problems:
  - {type: clique, n: 12, k: 3}
weights:
  - {type: gap, dimension: 1, bound: 15, size: [4, 6, 8, 10], bits: 256}
  - {type: gap, dimension: 2, bound: 3, size: [4, 6, 8, 10], bits: 256}
solvers:
  - {type: gap, finder: [lattice, planted, bohr]}
