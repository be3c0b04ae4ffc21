description: The algebraic algorithms that are not a default.
problems:
  - {type: tsp, n: [6, 8]}
  - {type: tsp, n: [6, 16], graph: bipartite}
  - {type: steiner, n: [6, 16], graph: regular}
  - {type: minplus-product, n: [8, 256]}
weights: [{type: gap, bound: 2, bits: 200}]
solvers:
  - {type: gap, algorithm: [bjorklund, lokshtanov-nederlof]}
  - {type: gap, product: strassen, label: strassen}
exclude: [{label: strassen, problem: [tsp, steiner]}]
