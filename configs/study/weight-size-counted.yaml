name: weight-size-counted
description: The instances of weight-size, in counted instructions.
rounds: 1
min_time: 0
count: instructions
report: {measure: instructions}
problems:
  - {type: tsp, n: 10}
  - {type: maxcut, n: 12}
  - {type: clique, n: 60, k: 3}
  - {type: steiner, graph: gnp, p: 0.3, n: 16, terminals: 6}
  - {type: minplus-conv, n: 1024}
  - {type: subset-conv, n: 9}
  - {type: minplus-product, n: 40}
  - {type: apsp, graph: gnp, p: 0.5, n: 16, connected: true}
weights:
  - {type: gap, dimension: 2, bound: 3, bits: [16, 64, 1024]}
solvers: [naive, gap]
