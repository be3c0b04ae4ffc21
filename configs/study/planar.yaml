name: planar
description: >
  Counting the cuts of a square grid with one, two or three couplings, each with both signs. A single
  coupling is 1, and several are random numbers of 60 bits.
seeds: 3
rounds: 2
settle: 20s
min_time: 20ms
limits: {cpu: 10s, memory: 8 GiB}
report: {measure: cpu_seconds}
prune: true
problems:
  - {type: maxcut, question: count, graph: grid, n: [36, 49, 64, 81, 100, 144, 196, 256, 324, 576]}
weights:
  - {type: couplings, size: 1, bits: 1}
  - {type: couplings, size: [2, 3], bits: 60}
solvers:
  - {type: naive, algorithm: frontier-dp, witness: false}
  - {type: [embedding, gap, sumset], algorithm: pfaffian, witness: false}
exclude:
  - {size: 1, n: [36, 49, 81]}
  - {size: 2, n: [49, 81, 256, 324, 576]}
  - {size: 3, n: {from: 144}}
  - {size: [2, 3], solver: embedding}  # The sweep `matched` shows that it refuses such weights.
