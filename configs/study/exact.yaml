name: exact
description: >
  Finding a solution of a given value, with weights from a 4 × 4 GAP of 200 bits. Each target is a
  sum of randomly chosen weights of its instance.
plugins: ../../study/rivals.py
seeds: 3
rounds: 2
min_time: 20ms
limits: {cpu: 3s, memory: 8 GiB}
report: {measure: cpu_seconds}
prune: true
problems:
  - {type: tsp, question: exact, n: [12, 14, 16]}
  - {type: spanning-tree, question: exact, n: [10, 20, 40]}
weights:
  - {type: gap, dimension: 2, bound: 3, bits: 200}
solvers:
  - {type: naive, algorithm: random-search}
  - {type: gap, algorithm: auto}
