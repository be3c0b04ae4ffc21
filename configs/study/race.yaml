name: race
description: >
  The optimum: gap, and shrink with an algorithm that prunes, against the baselines. The weights are
  in progression, which is the best case for gap and shrink. The adversarial layout is built to
  mislead the baselines that prune.
seeds: 3
rounds: 2
settle: 2m
min_time: 20ms
limits: {time: 10s, memory: 8 GiB}
prune: [n, terminals]
problems:
  - {type: tsp, layout: adversarial, n: [12, 14, 16, 18, 20, 24, 28, 32, 40, 50]}
  - {type: tsp, graph: bipartite, n: [16, 20, 24, 28, 32, 50, 100, 200]}
  - {type: maxcut, n: [19, 22, 25, 28, 31, 34, 40, 60, 80, 100]}
  - {type: clique, layout: adversarial, k: 3, n: [128, 256, 512, 1024, 2048]}
  - {type: steiner, layout: adversarial, graph: regular, n: 60, terminals: [6, 8, 10, 12, 14, 16, 24, 32, 48]}
  - {type: subset-conv, layout: adversarial, n: [13, 15, 17, 19, 21]}
  - {type: minplus-product, layout: adversarial, n: [128, 256, 512, 1024, 2048]}
  - {type: minplus-conv, self: true, layout: adversarial, n: [2^12, 2^14, 2^16, 2^18, 2^20]}
  - {type: apsp, graph: regular, degree: 8, n: [128, 256, 512, 1024, 2048]}
weights:
  - {type: ap, size: 4, bits: 200}
  - {type: ap, size: 250, bits: 48}
solvers:
  - {type: naive, algorithm: [held-karp, gray-code]}
  - {type: [naive, shrink], algorithm: [branch-and-bound, triangle-scan, pruned-dp, scan, narrow-direct, dijkstra]}
  - gap
  - {type: gap, algorithm: bjorklund}
exclude:
  - {size: 4, problem: minplus-conv}  # The sweep `convolution` has few values.
  - {size: 250, problem: [tsp, maxcut, clique, steiner, subset-conv, minplus-product, apsp]}
  - {problem: clique, algorithm: branch-and-bound}
  - {problem: minplus-conv, algorithm: scan}
  - {algorithm: [inclusion-exclusion, held-karp], graph: bipartite}
  - {algorithm: bjorklund, graph: complete}
