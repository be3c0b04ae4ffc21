name: matched
description: >
  One recurrence for each problem, on plain sums and under each encoding. What changes with the
  structure of the weights, and with their size?
plugins: ../../study/rivals.py
seeds: 3
rounds: 4
settle: 20s
min_time: 20ms
limits: {cpu: 3s, memory: 8 GiB}
report: {measure: cpu_seconds}
prune: [constant, bits]
problems:
  - {type: tsp, question: count, n: 12}
  - {type: maxcut, question: count, n: 13}
  - {type: clique, question: count, k: 3, n: 128}
  - {type: steiner, graph: regular, n: 16, terminals: 7}
  - {type: spanning-tree, question: count, n: 10}
  - {type: subset-sum, question: count, n: 36}
weights:
  - unit
  - {type: doubling, size: 12, constant: [2, 3, 4, 5, 6], bits: [10, 64]}
  - {type: sidon, size: 12, bits: [10, 64]}
  - {type: gap, dimension: 2, bound: 3, bits: [4, 8, 12, 16, 64, 1024]}
solvers:
  - type: naive
    algorithm: [held-karp-count, gray-code-count, enumeration-count, dreyfus-wagner, sparse-determinant, bellman]
    witness: false
  - type: [embedding, gap, sumset]
    algorithm: [held-karp-points, williams, nesetril-poljak, subset-convolution, kirchhoff, binomials]
    witness: false
exclude:
  - {solver: sumset, problem: steiner}  # It cannot run subset-convolution.
