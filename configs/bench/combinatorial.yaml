description: Every problem with its default combinatorial algorithm, at a small and a large size.
problems:
  - {type: tsp, n: [8, 20]}
  - {type: maxcut, n: [12, 30]}
  - {type: clique, n: [12, 200], k: 4}
  - {type: steiner, n: [10, 2000], graph: regular, terminals: 8}
  - {type: minplus-conv, n: [64, 32768], layout: hard}
  - {type: subset-conv, n: [5, 17], layout: hard}
  - {type: minplus-product, n: [8, 512], layout: hard}
  - {type: apsp, n: [8, 400], graph: regular, connected: true}
  - {type: spanning-tree, n: [8, 300]}
  - {type: subset-sum, n: [8, 2000]}
weights: [{type: gap, bound: 2, bits: 200}]
solvers: [naive, shrink]
