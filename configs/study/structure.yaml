name: structure
description: >
  What predicts the cost of gap and of sumset? Weights from a progression to Sidon sets.
seeds: 3
rounds: 6
limits: {time: 2s}
problems:
  - {type: tsp, n: 8}
  - {type: clique, n: 60, k: 3}
weights:
  - {type: doubling, size: 16, constant: [2, 3, 4, 5, 6, 8], bits: 64}
  - {type: sidon, construction: [erdos-turan, powers, random], size: 16, bits: 64}
  - {type: gap, dimension: 2, bound: 3, bits: 64, outliers: [1, 3]}
  - {type: gap, dimension: 2, bound: 3, bits: 64, noise: [1, 63]}
  - {type: uniform, size: [4, 6, 8], bits: 64}
solvers: [naive, gap, sumset]
