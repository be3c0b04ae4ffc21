name: repeatability
description: >
  Forty runs of 20 to 100 ms. Run it into two folders, and `doubling compare` them, to see how well
  a machine repeats its timings.
seeds: 4
problems:
  - {type: tsp, n: [10, 11, 20, 21]}
  - {type: maxcut, n: [29, 30]}
  - {type: steiner, n: 60, terminals: [13, 14]}
  - {type: apsp, n: [300, 400]}
weights: [{type: gap, dimension: 2, bound: 3, bits: 20}]
solvers: [naive, {type: gap, algorithm: inclusion-exclusion}]
exclude:
  - {solver: naive, n: {to: 11}}
  - {solver: gap, n: {from: 12}}
