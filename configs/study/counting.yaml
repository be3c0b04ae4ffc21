name: counting
description: >
  Counting the solutions of every value, with weights from a 4 × 4 GAP of 200 bits. Both sides get
  the rivals of the plug-ins.
plugins: [../../study/rivals_gap.py, ../../study/rivals_plain.py]
seeds: 3
rounds: 2
settle: 20s
min_time: 20ms
limits: {cpu: 3s, memory: 8 GiB}
report: {measure: cpu_seconds}
prune: true
problems:
  - {type: tsp, question: count, n: [10, 12, 14, 16, 18, 20]}
  - {type: maxcut, question: count, n: [16, 19, 22, 25, 28, 31, 34]}
  - {type: clique, question: count, k: 3, n: [128, 256, 512, 1024]}
  - {type: subset-sum, question: count, n: [50, 100, 200, 400]}
  - {type: spanning-tree, question: count, n: [10, 20, 30, 40, 50, 60]}
  - {type: spanning-tree, question: count, graph: grid, n: [16, 36, 64, 100, 144]}
weights:
  - {type: gap, dimension: 2, bound: 3, bits: 200}
solvers:
  - {type: naive, algorithm: [held-karp-count, gray-code-count, histogram, bellman], witness: false}
  - {type: naive, algorithm: [half-tour-rows, gray-code-residues, triangle-classes, numbered-table], witness: false}
  - {type: [gap, sumset], algorithm: auto, witness: false}
  - {type: gap, algorithm: [gray-code-array, triangle-array, shift-and-add], witness: false}
  - {type: naive, algorithm: frontier-dp, witness: false}
exclude:
  - {algorithm: frontier-dp, problem: maxcut}
  - {algorithm: auto, problem: maxcut, n: {from: 22}}
  - {algorithm: half-tour-rows, n: 20}  # Its counts would not be exact.
