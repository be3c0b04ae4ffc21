description: Combinatorial algorithms by name, on instances that suit them.
problems:
  - {type: tsp, n: [8, 40]}
  - {type: clique, n: [12, 80], k: 6, layout: adversarial}
  - {type: steiner, n: [25, 900], graph: grid, terminals: 16}
  - {type: apsp, n: [9, 900], graph: grid}
  - {type: minplus-conv, n: [64, 32768], layout: adversarial}
  - {type: subset-conv, n: [5, 17], layout: adversarial}
  - {type: minplus-product, n: [8, 512], layout: adversarial}
weights: [{type: gap, bound: 2, bits: 200}]
solvers: [{type: naive, algorithm: [branch-and-bound, pruned-dp, dijkstra, scan]}]
