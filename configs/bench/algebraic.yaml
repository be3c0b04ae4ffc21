description: Every problem with its default algebraic algorithm, at a small and a large size.
problems:
  - {type: tsp, n: [6, 10]}
  - {type: maxcut, n: [7, 13]}
  - {type: clique, n: [8, 30], k: 4}
  - {type: steiner, n: [8, 12], graph: regular, terminals: 8}
  - {type: minplus-conv, n: [64, 8192], layout: hard}
  - {type: subset-conv, n: [5, 12], layout: hard}
  - {type: minplus-product, n: [8, 96], layout: hard}
  - {type: apsp, n: [8, 24], graph: regular, connected: true}
  - {type: spanning-tree, n: [8, 16]}
  - {type: subset-sum, n: [8, 24]}
weights: [{type: gap, bound: 2, bits: [6, 200]}]
solvers: [embedding, gap, sumset, {type: scaled, epsilon: [0.5, 0.05]}]
exclude:
  # `embedding` gets 6-bit generators, and the others get the same coordinates with 200 bits.
  - {solver: embedding, bits: 200}
  - {solver: [gap, sumset, scaled], bits: 6}
  # These would be refused.
  - {solver: sumset, problem: apsp}
  - {solver: scaled, problem: [minplus-conv, subset-conv, minplus-product, apsp]}
