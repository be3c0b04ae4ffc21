name: scaled
description: What does scaled lose in value and gain in time, on weights without structure?
seeds: 3
rounds: 6
limits: {time: 2s}
problems:
  - {type: tsp, n: 10}
  - {type: maxcut, n: 13}
  - {type: clique, n: 60, k: 3}
  - {type: steiner, graph: gnp, p: 0.3, n: 16, terminals: 6}
weights:
  - {type: uniform, bits: [4, 8, 12, 200]}
solvers:
  - {type: naive, algorithm: auto}
  - embedding
  - {type: scaled, epsilon: [1, 0.25, 0.05]}
