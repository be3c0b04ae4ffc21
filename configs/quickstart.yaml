name: quickstart
description: >
  First, one recurrence counts tours on plain sums (naive) and under three encodings, as the weights
  lose their additive structure. Then gap, the paper's method, counts cuts against the best baselines
  that we have.
plugins: [../study/rivals_gap.py, ../study/rivals_plain.py]
seeds: 3
rounds: 2
limits: {time: 5s, memory: 2 GiB}
min_time: 5ms
problems:
  - {type: tsp, question: count, n: 11}
  - {type: maxcut, question: count, n: [20, 22, 24]}
weights:
  - {type: doubling, size: 12, constant: [2, 3, 4, 6], bits: 10}
  - {type: gap, dimension: 2, bound: 3, bits: 200}
solvers:
  - {type: naive, algorithm: [held-karp-count, gray-code-count], witness: false, label: naive}
  - {type: naive, algorithm: gray-code-residues, witness: false, label: naive with residues}
  - {type: embedding, algorithm: held-karp-points, witness: false, label: embedding}
  - {type: gap, algorithm: [held-karp-points, gray-code-array], witness: false, label: gap}
  - {type: sumset, algorithm: held-karp-points, witness: false, label: sumset}
exclude:
  - {problem: tsp, weights: gap}
  - {problem: maxcut, weights: doubling}
