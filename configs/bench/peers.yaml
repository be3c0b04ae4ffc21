description: HiGHS and CP-SAT, on shrunk weights. CP-SAT needs the extra `peers`.
problems:
  - {type: tsp, n: [6, 40]}
  - {type: maxcut, n: [6, 13]}
  - {type: clique, n: [6, 30], k: 4}
  - {type: steiner, n: [6, 40], graph: regular}
weights: [{type: gap, bound: 2, bits: 200}]
solvers: [{type: shrink, algorithm: [highs, cpsat]}]
exclude: [{algorithm: highs, problem: [maxcut, clique, steiner]}]
