name: race
description: >
  The optimum. The weights are in progression, which is the best case for gap. The adversarial layout
  is built to mislead the baselines that prune.
seeds: 3
rounds: 2
settle: 20s
min_time: 20ms
limits: {cpu: 3s, memory: 8 GiB}
report: {measure: cpu_seconds}
prune: [n, terminals]
problems:
  - {type: tsp, layout: adversarial, n: [14, 16, 18, 20, 22, 24, 32]}
  - {type: tsp, graph: bipartite, n: [16, 20, 24, 28, 50]}
  - {type: maxcut, n: [22, 25, 28, 31, 34, 37, 60]}
  - {type: clique, layout: adversarial, k: 3, n: [256, 512, 1024]}
  - {type: steiner, layout: adversarial, graph: regular, n: 60, terminals: [8, 10, 12, 14, 16, 32]}
  - {type: subset-conv, layout: adversarial, n: [13, 15, 17, 19]}
  - {type: minplus-product, layout: adversarial, n: [256, 512, 1024]}
  - {type: minplus-conv, self: true, layout: adversarial, n: [2^13, 2^15, 2^17, 2^19]}
  - {type: apsp, graph: regular, degree: 8, n: [128, 256, 512, 1024]}
weights:
  - {type: ap, size: 4, bits: 200}
  - {type: ap, size: 250, bits: 48}
solvers:
  - {type: naive, algorithm: [held-karp, gray-code, branch-and-bound, triangle-scan, pruned-dp, scan, narrow-direct, dijkstra]}
  - {type: gap, algorithm: [auto, bjorklund]}
exclude:
  - {size: 4, problem: minplus-conv}
  - {size: 250, problem: [tsp, maxcut, clique, steiner, subset-conv, minplus-product, apsp]}
  - {problem: clique, algorithm: branch-and-bound}
  - {problem: minplus-conv, algorithm: scan}
  - {algorithm: held-karp, graph: bipartite}
  - {algorithm: [held-karp, auto], problem: tsp, n: {from: 28}}
  - {algorithm: gray-code, n: {from: 37}}
  - {algorithm: bjorklund, graph: complete}
