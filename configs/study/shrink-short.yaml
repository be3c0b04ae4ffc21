name: shrink-short
description: >
  Does shrink gain only because arithmetic on long numbers is slow? These weights have the same
  structure as those of the sweep `shrink`, but every sum of them fits a machine word.
seeds: 5
rounds: 2
settle: 30s
min_time: 20ms
limits: {time: 10s}
problems:
  - {type: maxcut, n: [40, 50, 60]}
  - {type: steiner, graph: regular, n: 60, terminals: [32, 48]}
weights:
  - {type: gap, generators: lexicographic, bound: 3, bits: 40}
solvers:
  - {type: [naive, shrink], algorithm: [branch-and-bound, pruned-dp]}
