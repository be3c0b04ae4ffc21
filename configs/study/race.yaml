name: race
description: >
  gap and shrink against every baseline, on four 200-bit weights in progression: the best case for
  both. The adversarial layout is built to mislead the baselines that prune.
seeds: 5
rounds: 6
limits: {time: 3s}
problems:
  - {type: tsp, layout: [random, adversarial], n: [11, 14, 20]}
  - {type: tsp, graph: bipartite, n: [12, 16, 22]}
  - {type: maxcut, n: [13, 19, 25]}
  - {type: clique, layout: [random, adversarial], k: 3, n: [64, 128, 512]}
  - {type: steiner, layout: [random, adversarial], graph: regular, n: 30, terminals: [6, 10, 14]}
  - {type: subset-conv, layout: [random, adversarial], n: [10, 13, 17]}
  - {type: minplus-product, layout: [random, adversarial], n: [64, 128, 512]}
  - {type: apsp, graph: regular, degree: 8, n: [32, 64, 256]}
weights:
  - {type: ap, size: 4, bits: 200}
solvers:
  - naive
  - {type: naive, algorithm: [branch-and-bound, pruned-dp, scan, dijkstra, triangle-scan]}
  - gap
  - {type: gap, algorithm: bjorklund}
  - shrink
exclude:
  - {label: gap, graph: bipartite}
  - {algorithm: bjorklund, graph: complete}
