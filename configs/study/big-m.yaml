name: big-m
description: >
  From which M does HiGHS, without its guard, return wrong optima on the weights aM² + bM + c, and
  does shrink cure that? M is 2 to the power (bits − 1)/2. With a and b at most 1, many solutions tie in
  both, which is built to mislead it.
seeds: 10
rounds: 1
min_time: 0
problems:
  - {type: tsp, n: 12}
  - {type: maxcut, n: 9}
  - {type: steiner, graph: gnp, p: 0.3, n: 20, terminals: 8}
weights:
  - {type: gap, dimension: 3, generators: lexicographic, bound: [3, [15, 1, 1]], bits: [21, 33, 41, 49, 57, 61]}
solvers:
  - naive
  - {type: naive, algorithm: highs, guard: "off"}
  - {type: shrink, algorithm: highs}
