name: structure
description: >
  The paper's question on its four problems: how does the time change as the weights go from a
  progression to a Sidon set? Most weights are small, so that the embedding can take part. Those of
  64 bits show which solvers depend on the size of the weights.
seeds: 3
rounds: 3
limits: {time: 2s, memory: 2 GiB}
problems:
  - {type: tsp, n: 8}
  - {type: maxcut, n: 9}
  - {type: clique, n: 12, k: 3}
  - {type: steiner, n: 10, terminals: 4}
weights:
  - {type: doubling, size: 12, constant: [2, 3, 4, 5, 6], bits: 10}
  - {type: gap, dimension: 2, bound: [[2, 3]], bits: 64}
  - {type: sidon, size: 12, bits: [10, 64]}
solvers: [naive, embedding, gap, sumset]
